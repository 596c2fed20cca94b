"""Holds tasks back from a pool that cannot cancel them cleanly, until it has room for them."""

import threading
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future
from functools import partial

from .shipping import Reply


class Throttle:
    """Its futures can be cancelled only while they are held back. The pool's never are."""

    def __init__(self, limit: int) -> None:
        self.limit, self.running, self.lock = limit, 0, threading.RLock()
        self.held: deque[tuple[Future[Reply], Callable[[], Future[Reply]]]] = deque()

    def submit(self, begin: Callable[[], Future[Reply]]) -> Future[Reply]:
        future: Future[Reply] = Future()
        self.held.append((future, begin))
        self.release()
        return future

    def close(self) -> None:
        with self.lock:
            self.limit = 0
            while self.held:
                self.held.popleft()[0].cancel()

    def release(self) -> None:
        while task := self.next_task(self.limit):
            future, begin = task
            try:
                begin().add_done_callback(partial(self.finish, future))
            except Exception as error:
                self.fail(future, error)

    def next_task(self, limit: float) -> tuple[Future[Reply], Callable[[], Future[Reply]]] | None:
        with self.lock:
            while self.held and self.running < limit:
                task = self.held.popleft()
                if task[0].set_running_or_notify_cancel():
                    self.running += 1
                    return task
        return None

    def finish(self, future: Future[Reply], done: Future[Reply]) -> None:
        if error := done.exception():
            self.fail(future, error)
        else:
            with self.lock:
                self.running -= 1
            self.release()
            future.set_result(done.result())

    def fail(self, future: Future[Reply], error: BaseException) -> None:
        """A model's exception comes as a reply. So this is the pool's, and it is given no more."""
        failed = [future]
        while task := self.next_task(float("inf")):
            failed.append(task[0])
        with self.lock:
            self.running -= len(failed)
        for each in failed:
            each.set_exception(error)
