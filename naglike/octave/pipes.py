"""The transport over two POSIX named pipes, whose other end is m/private/over_pipes.m.

They are named, in a private folder, so that Octave can open them again after `fclose all`.
"""

import os
import shutil
import signal
import sys
import tempfile
import time
from contextlib import suppress
from typing import NoReturn

from .channel import PULSE, Channel, in_background
from .wire import WORD

assert sys.platform != "win32"

BLOCK = 127 * WORD.size  # Enough for most callbacks, which then cost Octave one read and not two.


class Pipes(Channel):
    def __init__(self, octave_pid: int) -> None:
        self.octave_pid = octave_pid
        self.folder = tempfile.mkdtemp(prefix="naglike-")
        signal.signal(signal.SIGTERM, self.quit)
        signal.signal(signal.SIGHUP, self.quit)
        signal.pthread_sigmask(signal.SIG_SETMASK, [])  # Octave starts its children deaf.
        requests, replies = self.make_pipe("requests"), self.make_pipe("replies")
        super().__init__(os.fdopen(requests, "rb"), os.fdopen(replies, "wb"))
        in_background(self.watch)
        self.announce()

    def frame(self, words: bytes) -> bytes:
        """A block of the first words, then the count of the rest, then the rest."""
        rest = words[BLOCK:]
        return words[:BLOCK].ljust(BLOCK, b"\0") + WORD.pack(len(rest) // WORD.size) + rest

    def quit(self, *_: object) -> NoReturn:
        shutil.rmtree(self.folder, ignore_errors=True)
        super().quit()

    def make_pipe(self, name: str) -> int:
        """Holding both ends keeps the pipe alive while Octave has it closed."""
        path = os.path.join(self.folder, name)
        os.mkfifo(path)
        return os.open(path, os.O_RDWR)

    def announce(self) -> None:
        """Tell Octave where the pipes are. It reads nothing else from standard output."""
        with suppress(BrokenPipeError):  # Octave has gone, which the watch will see.
            os.write(1, b"\nnaglike pipes " + os.fsencode(self.folder) + b"\n")

    def watch(self) -> None:
        while os.getppid() == self.octave_pid:
            time.sleep(PULSE)
        self.quit()
