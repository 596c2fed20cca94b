"""The process that m/private/bridge.m starts.

Its arguments are Octave's process id (for named pipes) or "streams", then "octave" or "matlab",
and then any settings.
"""

import sys
import traceback

from .pipes import Pipes
from .server import Server
from .settings import Settings
from .streams import Streams
from .wire import ALPHABETS

if __name__ == "__main__":
    transport, language, *saved_settings = sys.argv[1:]
    channel = Streams() if transport == "streams" else Pipes(int(transport))
    try:
        Server(channel, ALPHABETS[language], Settings(*saved_settings)).run()
    except Exception:
        traceback.print_exc()
        channel.quit()
