"""A Dask cluster as workers. Dask runs a task again if its worker dies."""

from collections.abc import Iterator
from concurrent.futures import CancelledError, Future
from functools import partial
from typing import Any

from ..errors import InputError
from .questions import Question
from .shipping import Reply, Task
from .throttle import Throttle
from .workers import Workers

PART_BYTES = 2**22  # Dask's scheduler takes 10 MB at once without complaint.
CANCELLED = "workers is a Dask Client that has cancelled a task, as it does when it closes"
BACKLOG = 2  # tasks for each thread, which show a cluster that scales with its load to grow


class Cluster(Workers):
    """Dask does not tell which tasks have begun, so none that it has been given is cancelled."""

    is_remote = True

    def __init__(self, client: Any, options: dict[str, Any] | None = None) -> None:
        """`options` are those of `Client.submit`."""
        self.client, self.options = client, (options or {}) | {"pure": False}
        self.throttle = Throttle(0)
        self.parts: list[Any] = []
        self.keep_up()

    def keep_up(self) -> None:
        if self.client.status != "running" or self.client.asynchronous:
            raise InputError("workers is a Dask Client, which must be running and not asynchronous")
        # A cluster that scales with its load may have no worker yet.
        self.width = max(sum(self.client.nthreads().values()), 1)
        self.throttle.limit = BACKLOG * self.width
        self.throttle.release()

    def start(self, task: Task, questions: list[Question]) -> Iterator[Future[Reply]]:
        self.keep_up()
        parts = self.parts = self.parts or self.upload(task.pickled_model())
        for question in questions:
            yield self.throttle.submit(partial(self.submit, question, parts))

    def submit(self, question: Question, parts: list[Any]) -> Future[Reply]:
        """Dask's own executor would log an error if the client closed before a task had ended."""
        task = self.client.submit(answer, question, *parts, **self.options)
        future: Future[Reply] = Future()

        async def relay() -> None:
            try:
                reply = await self.client.gather(task, asynchronous=True)
            except CancelledError:
                future.set_exception(InputError(CANCELLED))
            except BaseException as error:
                future.set_exception(error)
            else:
                future.set_result(reply)

        self.client.loop.add_callback(relay)
        return future

    def upload(self, model: bytes) -> list[Any]:
        """As tasks. Scattered data would need a worker at once, and would be lost with it."""
        parts = (model[first : first + PART_BYTES] for first in range(0, len(model), PART_BYTES))
        return [self.client.submit(bytes, part, pure=False) for part in parts]

    def close(self) -> None:
        self.throttle.close()
        self.parts = []


def answer(question: Question, *parts: bytes) -> Reply:
    return Task(b"".join(parts))(question)
