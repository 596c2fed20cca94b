"""The process that m/private/bridge.m starts.

Its arguments are Octave's process id (for named pipes) or "streams", then "octave" or "matlab",
and then any settings.
"""

import sys
import traceback

from .channel import Channel
from .server import Server
from .settings import Settings
from .streams import Streams
from .wire import ALPHABETS


def open_channel(transport: str) -> Channel:
    if transport != "streams" and sys.platform != "win32":
        from .pipes import Pipes

        return Pipes(int(transport))
    return Streams()


if __name__ == "__main__":
    transport, language, *saved_settings = sys.argv[1:]
    channel = open_channel(transport)
    try:
        Server(channel, ALPHABETS[language], Settings(*saved_settings)).run()
    except Exception:
        traceback.print_exc()
        channel.quit()
