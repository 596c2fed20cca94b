"""What every kind of `workers` can do, and those kinds that are the user's own pools."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, ThreadPoolExecutor
from contextlib import suppress
from multiprocessing.pool import Pool, ThreadPool
from typing import Any

from ..errors import InputError
from .questions import Question
from .shipping import Reply, Task

WAKING = 0.5  # seconds. On Windows, Ctrl-C does not interrupt a wait.


class Workers:
    is_remote = False
    """Whether they are known to be other processes."""
    width = 0
    """How many tasks run at once while this process goes on. 0 if it waits for them."""

    def start(self, task: Task, questions: list[Question]) -> Iterator[Future[Reply]]:
        """A future for each question, in their order."""
        raise NotImplementedError

    def wait_for(self, future: Future[Reply]) -> Reply:
        while True:
            with suppress(TimeoutError):
                future.exception(WAKING)
                break
            self.keep_up()
        return future.result()

    def keep_up(self) -> None:
        """Learn of workers that have come or gone."""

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
