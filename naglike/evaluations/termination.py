"""Tidies up when SIGTERM or SIGHUP is about to end the process, and then lets it.

Python runs a handler only when the main thread is back in Python, which it may not be for hours
in `os.system` or a compiled model. So the work is done by a thread that the signal wakes.
"""

import ctypes
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

import psutil

PATIENCE = 3.0  # seconds for a step that may need a lock which the interrupted code holds


@contextmanager
def on_termination(*steps: Callable[[], None]) -> Iterator[None]:
    """Take these steps, and end the programs started meanwhile. A program's own handler stays."""
    if sys.platform == "win32" or threading.current_thread() is not threading.main_thread():
        yield
    else:
        with Watch(steps):
            yield


def end_descendants(spared: frozenset[psutil.Process] = frozenset()) -> None:
    """Parents first, so that none starts another. A resource tracker still has work to do."""
    for child in psutil.Process().children():
        with suppress(psutil.Error):
            if child not in spared and "resource_tracker" not in " ".join(child.cmdline()):
                for process in [child, *child.children(recursive=True)]:
                    with suppress(psutil.Error):
                        process.kill()


if sys.platform != "win32":
    SIGNALS = signal.SIGTERM, signal.SIGHUP

    class Watch:
        active: "Watch | None" = None
        forking = threading.local()

        def __init__(self, steps: tuple[Callable[[], None], ...]) -> None:
            self.steps, self.has_wakeup = steps, False
            self.numbers = [each for each in SIGNALS if signal.getsignal(each) == signal.SIG_DFL]

        def __enter__(self) -> None:
            if not self.numbers:
                return
            self.earlier = frozenset(psutil.Process().children())
            self.reader, self.writer = os.pipe()
            os.set_blocking(self.writer, False)
            self.thread = threading.Thread(target=self.watch, daemon=True)
            self.thread.start()
            Watch.active = self
            self.has_wakeup = (theirs := signal.set_wakeup_fd(self.writer)) == -1
            if not self.has_wakeup:  # It is an event loop's.
                signal.set_wakeup_fd(theirs)
            for number in self.numbers:
                signal.signal(number, self.halt)

        def __exit__(self, *_: Any) -> None:
            if Watch.active is self:
                self.give_back_signals()
                os.write(self.writer, bytes(1))
                self.thread.join()
                os.close(self.writer)
                os.close(self.reader)

        def give_back_signals(self) -> None:
            for number in self.numbers:
                if signal.getsignal(number) == self.halt:
                    signal.signal(number, signal.SIG_DFL)
            if self.has_wakeup and (theirs := signal.set_wakeup_fd(-1)) != self.writer:
                signal.set_wakeup_fd(theirs)
            Watch.active = None

        def halt(self, number: int, _: Any) -> None:
            """The solve goes no further."""
            os.write(self.writer, bytes([number]))
            self.thread.join()

        def watch(self) -> None:
            while number := os.read(self.reader, 1)[0]:
                if number in self.numbers and signal.getsignal(number) == self.halt:
                    try:
                        for step in self.steps:
                            (thread := threading.Thread(target=step, daemon=True)).start()
                            thread.join(PATIENCE)
                        end_descendants(self.earlier)
                    finally:
                        die_of(number)

    def die_of(number: int) -> None:
        ctypes.pythonapi.PyOS_setsig(number, None)  # `signal.signal` is only for the main thread.
        os.kill(os.getpid(), number)
        time.sleep(PATIENCE)
        os._exit(128 + number)  # A container's first process survives that.

    # A forked child shares the pipe, so a signal meant for it would end this process instead.
    def hold_signals() -> None:
        numbers = watch.numbers if (watch := Watch.active) else ()
        Watch.forking.mask = signal.pthread_sigmask(signal.SIG_BLOCK, numbers)

    def release_signals() -> None:
        signal.pthread_sigmask(signal.SIG_SETMASK, Watch.forking.mask)

    def leave_watch() -> None:
        if Watch.active:
            Watch.active.give_back_signals()
        release_signals()

    os.register_at_fork(
        before=hold_signals, after_in_parent=release_signals, after_in_child=leave_watch
    )
