"""What both transports share: frames of words, and a pulse while the answer is awaited."""

import os
import signal
import threading
import time
from abc import ABC, abstractmethod
from collections.abc import Callable
from io import BufferedIOBase
from typing import NoReturn

from .wire import WORD

PULSE = 0.1  # seconds
AT_WORK = WORD.pack(-1)


class Channel(ABC):
    def __init__(self, requests: BufferedIOBase, replies: BufferedIOBase) -> None:
        self.requests, self.replies = requests, replies
        self.awaited: object = None
        self.writing = threading.Lock()
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # A terminal sends Ctrl-C to both processes.
        in_background(self.pulse)

    @abstractmethod
    def frame(self, words: bytes) -> bytes:
        """An answer in the form that the other end reads."""

    def stray_output(self) -> str:
        """What has been printed since last time, other than through sys.stdout and sys.stderr."""
        return ""

    def quit(self, *_: object) -> NoReturn:
        """Works from any thread. No output is lost, since units flush each write."""
        os._exit(0)

    def receive(self) -> bytes:
        (length,) = WORD.unpack(self.read(WORD.size))
        self.awaited = words = self.read(WORD.size * int(length))
        return words

    def send(self, words: bytes) -> None:
        with self.writing:
            self.awaited = None
            self.write(self.frame(words))

    def read(self, size: int) -> bytes:
        data = self.requests.read(size)
        if len(data) < size:
            self.quit()
        return data

    def write(self, data: bytes) -> None:
        try:
            self.replies.write(data)
            self.replies.flush()
        except OSError:
            self.quit()

    def pulse(self) -> None:
        """Ctrl-C is heeded only between reads, so a long wait is broken up."""
        while True:
            before = self.awaited
            time.sleep(PULSE)
            with self.writing:
                if before is self.awaited is not None:
                    self.write(self.frame(AT_WORK))


def in_background(work: Callable[[], None]) -> None:
    threading.Thread(target=work, daemon=True).start()
