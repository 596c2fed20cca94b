"""Each kind of `workers`, behind one interface. The pools are loky's, Dask's or the user's."""

import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, ThreadPoolExecutor
from contextlib import suppress
from multiprocessing import current_process
from multiprocessing.pool import Pool, ThreadPool
from numbers import Real
from typing import Any

from ..errors import InputError
from .questions import Question
from .shipping import Reply, Task

MOST_PROCESSES = 1024
PARENT_POLL = 0.5  # seconds
KINDS = "a count of processes, -1 for all, a map-like function, an Executor or a Dask Client"


class Workers:
    is_remote = False
    """Whether they are known to be other processes."""
    width = 0
    """How many tasks run at once while this process goes on. 0 if it waits for them."""

    def start(self, task: Task, questions: list[Question]) -> Iterator[Future[Reply]]:
        """A future for each question, in their order."""
        raise NotImplementedError

    def restart(self) -> bool:
        """Replace a pool that a worker's death has broken, if the pool is ours."""
        return False

    def close(self) -> None:
        """End whatever was started here."""


class Mapping(Workers):
    def __init__(self, function: Callable[..., Iterable[Any]]) -> None:
        self.function, owner = function, getattr(function, "__self__", None)
        self.is_remote = isinstance(owner, Pool) and not isinstance(owner, ThreadPool)

    def start(self, task: Task, questions: list[Question]) -> Iterator[Future[Reply]]:
        results = self.function(task, questions)
        results = iter(results if isinstance(results, Iterable) else ())
        for question in questions:
            result = next(results, None)
            if not isinstance(result, Reply) or result.key != question.key:
                raise InputError(
                    "workers(function, items) must return function(item) for each item, in order"
                )
            future: Future[Reply] = Future()
            future.set_result(result)
            yield future


class Executing(Workers):
    def __init__(self, executor: Executor) -> None:
        self.executor = executor
        self.is_remote = not isinstance(executor, ThreadPoolExecutor)
        # Executor has no public count. One worker may mean that the model must run alone.
        count = getattr(executor, "_max_workers", 0)
        self.width = count if isinstance(count, int) and count > 1 else 0

    def start(self, task: Task, questions: list[Question]) -> Iterator[Future[Reply]]:
        if self.is_remote:
            task = task.packed()
        for question in questions:
            try:
                yield self.executor.submit(task, question)
            except BrokenExecutor:
                raise
            except RuntimeError as error:
                raise InputError(f"workers cannot take a task: {error}") from None


class Cluster(Executing):
    """Dask runs a task again if its worker dies."""

    def __init__(self, client: Any) -> None:
        if client.status != "running" or client.asynchronous:
            raise InputError("workers is a Dask Client, which must be running and not asynchronous")
        super().__init__(client.get_executor(pure=False))
        # A cluster that scales with its load may have no worker yet.
        self.width = max(sum(client.nthreads().values()), 1)

    def close(self) -> None:
        self.executor.shutdown(wait=False)


class Processes(Executing):
    """loky's need no `if __name__ == "__main__"`, and start with the first task."""

    def __init__(self, count: int) -> None:
        self.is_remote, self.width = True, count
        self.open()

    def open(self) -> None:
        import loky

        self.executor = self.pool = loky.ProcessPoolExecutor(
            self.width, initializer=follow_parent, initargs=(os.getpid(),)
        )

    def restart(self) -> bool:
        self.close()
        self.open()
        return True

    def close(self) -> None:
        self.pool.shutdown(kill_workers=True)


def follow_parent(parent: int) -> None:
    """Leave Ctrl-C to the solver, which ends its workers, and do not outlive it if it is killed."""

    def watch() -> None:
        await_end_of(parent)
        os._exit(1)

    signal.signal(signal.SIGINT, lambda *_: None)  # Unlike SIG_IGN, a simulator won't inherit it.
    threading.Thread(target=watch, daemon=True).start()


def await_end_of(parent: int) -> None:
    if sys.platform == "win32":  # There an orphan keeps its parent's number.
        import _winapi

        with suppress(OSError):  # It has already ended.
            handle = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, parent)
            _winapi.WaitForSingleObject(handle, _winapi.INFINITE)
    else:
        while os.getppid() == parent:
            time.sleep(PARENT_POLL)


def open_workers(given: Any) -> Workers | None:
    """None means that this process does all the work."""
    if given is None:
        return None
    if isinstance(given, Real) and not isinstance(given, bool):
        return open_processes(given)
    # Behind a pool's own `map`, tasks can be started and finished one by one.
    owner = getattr(given, "__self__", given) if getattr(given, "__name__", "") == "map" else given
    if (dask := sys.modules.get("distributed")) and isinstance(owner, dask.Client):
        return Cluster(owner)
    if isinstance(owner, Executor):
        return Executing(owner)
    if given is map or (callable(given) and not isinstance(given, type)):
        return Mapping(given)
    raise InputError(f"workers must be {KINDS}, not {given!r:.60}")


def open_processes(count: Any) -> Workers | None:
    if count == -1:
        import loky

        count = loky.cpu_count()
    if not 1 <= count <= MOST_PROCESSES or count % 1:
        raise InputError(
            f"workers = {count}, but must be a whole number from 1 to {MOST_PROCESSES}, or -1"
        )
    # A multiprocessing.Pool's worker may not have processes of its own.
    return Processes(int(count)) if count > 1 and not current_process().daemon else None
