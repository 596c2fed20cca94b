"""Control of the processes in which measurements run."""

import multiprocessing
import os
import sys
import time
import traceback
from collections import deque
from collections.abc import Callable, Iterator, Mapping
from multiprocessing.connection import Connection, wait
from typing import Generic, NamedTuple, TypeVar

K = TypeVar("K")
T = TypeVar("T")

THREAD_VARIABLES = (
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
)


class Failure(NamedTuple):
    """Why a task gave no result."""

    reason: str


def use_one_blas_thread() -> None:
    """Restart this command if need be: a BLAS reads its thread count only when it is loaded."""
    if any(os.environ.get(name) != "1" for name in THREAD_VARIABLES):
        os.environ.update(dict.fromkeys(THREAD_VARIABLES, "1"))
        os.execv(sys.executable, [sys.executable, *sys.orig_argv[1:]])


def run_isolated(
    tasks: Mapping[K, Callable[[], T]], jobs: int, time_limit: float
) -> Iterator[tuple[K, T | Failure]]:
    """Run each task in a process of its own, and yield the results as they arrive."""
    waiting = deque(tasks)
    running: dict[K, _Worker[T]] = {}
    try:
        while waiting or running:
            while waiting and len(running) < jobs:
                key = waiting.popleft()
                running[key] = _Worker(tasks[key], time_limit)
            deadline = min(worker.deadline for worker in running.values())
            wait([worker.pipe for worker in running.values()], deadline - time.monotonic())
            for key in [key for key, worker in running.items() if worker.is_due()]:
                yield key, running.pop(key).collect()
    finally:
        for worker in running.values():
            worker.stop()


class _Worker(Generic[T]):
    def __init__(self, task: Callable[[], T], time_limit: float) -> None:
        context = multiprocessing.get_context("fork")  # so that imports are paid for once
        self.pipe, sender = context.Pipe(duplex=False)
        self.process = context.Process(target=_serve, args=(task, sender))
        self.process.start()
        sender.close()
        self.deadline = time.monotonic() + time_limit

    def is_due(self) -> bool:
        return self.pipe.poll() or time.monotonic() >= self.deadline

    def collect(self) -> T | Failure:
        try:
            return self.pipe.recv() if self.pipe.poll() else Failure("time limit")
        except EOFError:
            return Failure("crash")
        finally:
            self.stop()

    def stop(self) -> None:
        self.process.kill()
        self.process.join()
        self.pipe.close()


def _serve(task: Callable[[], object], sender: Connection) -> None:
    try:
        result = task()
    except Exception as error:
        traceback.print_exc()
        result = Failure(type(error).__name__)
    sys.stdout.flush()
    sender.send(result)
