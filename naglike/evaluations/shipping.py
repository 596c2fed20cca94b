"""Carries a model to another process, and its exceptions back.

Both travel by cloudpickle inside an ordinary pickle, so lambdas and closures suit any pool.
"""

import os
import pickle
import traceback
from contextlib import suppress
from typing import Any, NamedTuple

from cloudpickle import dumps

from ..errors import InputError
from .questions import Answer, Key, Model, Question


class Failure:
    """An exception, held back until the solver asks for its point, as it may never do."""

    def __init__(self, error: BaseException) -> None:
        self.error = error

    def __reduce__(self) -> tuple[Any, ...]:
        """Many exceptions cannot be unpickled, since their `args` are not their constructor's."""
        error = self.error
        trace = "".join(traceback.format_exception(error)).rstrip()
        forms: tuple[object, ...] = (
            error,
            (type(error), error.args, vars(error)),
            (type(error), (str(error),), {}),
        )
        for form in forms:
            with suppress(Exception):
                if str(revive(pickled := dumps(form), "").error) == str(error):
                    return revive, (pickled, trace)
        return revive, (dumps(RuntimeError(f"{type(error).__name__}: {error}")), trace)


class WorkerTraceback(Exception):
    """Shows, as an exception's cause, where in a worker it was raised."""


def revive(pickled: bytes, trace: str) -> Failure:
    error = pickle.loads(pickled)
    if isinstance(error, tuple):
        kind, args, attributes = error
        error = kind.__new__(kind)
        error.args = args
        vars(error).update(attributes)
    error.__cause__ = WorkerTraceback(f"\n{trace}")
    return Failure(error)


class Reply(NamedTuple):
    key: Key
    """The question's, which shows up a map that does not keep the order."""
    result: Answer | Failure
    is_remote: bool
    """Whether it is from a copy of the model, which may have had other data."""


class Task:
    """What a worker calls. Once it is packed, later changes to the model do not reach it."""

    def __init__(self, model: Model | bytes) -> None:
        self.model, self.home = model, os.getpid()

    def __call__(self, question: Question) -> Reply:
        is_remote = isinstance(self.model, bytes) or os.getpid() != self.home  # as after a fork
        try:
            model = pickle.loads(self.model) if isinstance(self.model, bytes) else self.model
            return Reply(question.key, model.for_worker()(question), is_remote)
        except (Exception, SystemExit) as error:
            return Reply(question.key, Failure(error), is_remote)

    def __reduce__(self) -> tuple[Any, ...]:
        return Task, (self.pickled_model(),)

    def packed(self) -> "Task":
        return Task(self.pickled_model())

    def pickled_model(self) -> bytes:
        try:
            return self.model if isinstance(self.model, bytes) else bytes(dumps(self.model))
        except Exception as error:
            raise InputError(
                "workers are other processes, but the functions or their data cannot be pickled"
                f" ({error}). Create such an object inside the function, or use a"
                " ThreadPoolExecutor"
            ) from None
