"""The two pipes to Octave, and the watch that ends this process when Octave ends.

A frame is its number of words and then the words. The pipes are named, in a private folder, so
that Octave can open them again after a script's `fclose all`.
"""

import os
import shutil
import signal
import tempfile
import threading
import time
from contextlib import suppress
from typing import IO, Any, NoReturn, Self

import numpy as np

from . import wire

WORD = 8  # bytes
PULSE = 0.1  # seconds


class Channel:
    def __init__(self, octave_pid: int) -> None:
        self.octave_pid = octave_pid
        self.is_awaited = False
        self.writing = threading.Lock()

    def __enter__(self) -> Self:
        self.folder = tempfile.mkdtemp(prefix="naglike-")
        self.set_signals()
        self.requests = self.make_pipe("requests", "rb")
        self.replies = self.make_pipe("replies", "wb")
        threading.Thread(target=self.watch, daemon=True).start()
        self.announce()
        return self

    def __exit__(self, *_: object) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)

    def quit(self, *_: object) -> NoReturn:
        """Works from any thread. No output is lost, since units flush each write."""
        self.__exit__()
        os._exit(0)

    def set_signals(self) -> None:
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # A terminal sends Ctrl-C to both processes.
        signal.signal(signal.SIGTERM, self.quit)
        signal.signal(signal.SIGHUP, self.quit)
        signal.pthread_sigmask(signal.SIG_SETMASK, [])  # Octave starts its children deaf.

    def make_pipe(self, name: str, mode: str) -> IO[bytes]:
        """Holding both ends keeps the pipe alive while Octave has it closed."""
        path = os.path.join(self.folder, name)
        os.mkfifo(path)
        return os.fdopen(os.open(path, os.O_RDWR), mode)

    def announce(self) -> None:
        """Tell Octave where the pipes are. It reads nothing else from standard output."""
        with suppress(BrokenPipeError):  # Octave has gone, which the watch will see.
            os.write(1, b"\nnaglike pipes " + os.fsencode(self.folder) + b"\n")

    def receive(self) -> list[Any]:
        self.is_awaited = False
        (length,) = self.read(1)
        values = wire.decode(self.read(int(length)))
        self.is_awaited = True
        return values

    def send(self, values: list[Any]) -> None:
        words = wire.encode(values)
        with self.writing:
            self.write(words)

    def read(self, length: int) -> np.ndarray:
        return np.frombuffer(self.requests.read(WORD * length))

    def write(self, words: np.ndarray) -> None:
        self.replies.write(np.float64(words.size).tobytes() + words.tobytes())
        self.replies.flush()

    def watch(self) -> None:
        """Octave heeds Ctrl-C only between reads, so it gets empty frames during a long wait."""
        while os.getppid() == self.octave_pid:
            time.sleep(PULSE)
            if self.is_awaited and self.writing.acquire(blocking=False):
                self.write(np.empty(0))
                self.writing.release()
        self.quit()
