"""Processes that are started for one solve. loky's need no `if __name__ == "__main__"`."""

import os
import signal
import sys
import threading
from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import suppress
from functools import partial
from multiprocessing import resource_tracker
from typing import Any

import loky

from .lifetime import bind_worker
from .questions import Question
from .shipping import Reply, Task
from .throttle import Throttle
from .workers import WAKING, Workers


class Processes(Workers):
    """loky cannot kill its workers while it holds a cancelled task, so it is given none to hold."""

    is_remote = True

    def __init__(self, count: int) -> None:
        self.width, self.throttle = count, Throttle(count)
        self.pool: loky.ProcessPoolExecutor | None = None

    def start(self, task: Task, questions: list[Question]) -> Iterator[Future[Reply]]:
        submit, task = (self.pool or self.open()).submit, task.packed()
        return (self.throttle.submit(partial(submit, task, question)) for question in questions)

    def open(self) -> loky.ProcessPoolExecutor:
        self.pool = loky.ProcessPoolExecutor(
            self.width, initializer=bind_worker, initargs=(os.getpid(),)
        )
        starter = threading.Thread(target=start_processes, args=(self.pool,))
        starter.start()
        starter.join()
        return self.pool

    def restart(self) -> bool:
        self.close()
        self.throttle = Throttle(self.width)
        return True

    def close(self) -> None:
        self.throttle.close()
        if pool := self.pool:
            self.pool = None
            tasks = getattr(pool, "_call_queue", None)
            pool.shutdown(kill_workers=True)
            stop_feeding(tasks)


def stop_feeding(tasks: Any) -> None:
    """loky's thread would wait for ever to send the rest of a large task to the dead workers."""
    with suppress(AttributeError, OSError):
        tasks._reader.close()
        tasks._thread.join(WAKING)


def start_processes(pool: loky.ProcessPoolExecutor) -> None:
    """On a thread of its own. So Ctrl-C neither leaves one half made, nor stops its imports."""
    with suppress(Exception):  # The first real task meets the same error.
        if sys.platform != "win32":
            resource_tracker.ensure_running()  # As it starts, it would unblock the signal.
            signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
        pool.submit(int)
