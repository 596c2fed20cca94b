"""The process that m/private/transport.m starts, given Octave's process id and any settings."""

import sys

from .channel import Channel
from .server import Server
from .settings import Settings

if __name__ == "__main__":
    octave_pid, saved_settings = sys.argv[1:]
    with Channel(int(octave_pid)) as channel:
        Server(channel, Settings(saved_settings)).run()
