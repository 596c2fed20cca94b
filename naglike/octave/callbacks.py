"""Stands in for a solve's callbacks, and settles whether they get rows or columns.

A row x reaches them as a row. A script may count on columns all the same, so the first call of each
function, and its first for derivatives, is a trial. If the outputs do not fit exactly it is called
again with columns, and if they then fit better the solve uses columns.
"""

import math
import re
import sys
from collections.abc import Callable
from functools import partial
from itertools import count
from typing import Any, NamedTuple

import numpy as np

from .answers import Answers, Task
from .wire import Foreign

FUNCTIONS = "confun", "objfun", "fcn"
UNUSABLE = sys.float_info.max
SIZE_ERROR = re.compile("nonconformant|dim", re.IGNORECASE)
"""Matches identifiers such as Octave:nonconformant-args and MATLAB:innerdim."""


class StartAgain(BaseException):
    """Columns are needed, but the solve has already used what a function made of a row."""


class Failure(BaseException):
    """A trial raised an error, which Octave holds."""

    def __init__(self, error: Foreign) -> None:
        self.error = error


class Reply(NamedTuple):
    kept: Foreign
    """`user`, or the error if there is an `identifier`."""
    flag: Any = 0
    values: Any = None
    derivatives: Any = None
    identifier: str | None = None


class Callbacks:
    """`user` never leaves Octave, which holds it in the places after the arguments.

    The first keeps it as it came in, the second as it is now, and each try has one of its own.
    """

    def __init__(
        self,
        answers: Answers,
        wait: Callable[[], list[Any]],
        parameters: list[str],
        arguments: list[Any],
    ) -> None:
        self.answers, self.wait = answers, wait
        self.given, self.named = arguments, dict(zip(parameters, arguments, strict=False))
        self.places = map(Foreign, count(len(arguments) + 1))
        self.first_user, self.usual_user = next(self.places), next(self.places)
        self.user = self.first_user
        self.output_count = 4 if "objfun" in parameters else 3 if "user" in parameters else 2
        x = self.named.get("x")
        self.as_rows = isinstance(x, np.ndarray) and x.shape == (1, x.size)
        self.tried: set[tuple[int, bool]] = set()
        self.is_repeating = False

    def arguments(self) -> list[Any]:
        proxied = self.given.copy()
        for index, (name, value) in enumerate(self.named.items()):
            if name in FUNCTIONS and is_function(value):
                proxied[index] = partial(self.call, index + 1)
        return proxied

    def call(self, position: int, *inputs: Any) -> tuple[Any, ...]:
        if self.is_repeating:  # The script has seen the opening of the printout.
            self.answers.notices, self.is_repeating = [], False
        trial = position, self.output_count == 4 and inputs[0] > 0
        if self.as_rows and trial not in self.tried:
            reply = self.try_out(position, inputs)
            self.tried |= {trial, (position, False)}
        else:
            reply = self.ask(position, inputs, self.as_rows, self.usual_user)
        if reply.identifier is not None:
            raise Failure(reply.kept)
        self.user = reply.kept
        if self.output_count == 4:
            _, flag, values, derivatives, _ = reply
            if inputs[-3].ndim == 1:
                derivatives = flattened(derivatives)
            return flag, flattened(values), derivatives, None
        return (reply.values, *[None] * (self.output_count - 2), reply.flag)

    def try_out(self, position: int, inputs: tuple[Any, ...]) -> Reply:
        with_rows = self.ask(position, inputs, True, next(self.places), is_trial=True)
        if not (misfit := self.misfit(inputs, with_rows)):
            return with_rows
        with_columns = self.ask(position, inputs, False, next(self.places), is_trial=True)
        if self.misfit(inputs, with_columns) >= misfit:
            return with_rows
        self.as_rows = False
        if self.tried:
            self.user, self.is_repeating = self.first_user, True
            raise StartAgain
        return with_columns

    def ask(
        self, position: int, inputs: Any, as_rows: bool, place: Foreign, is_trial: bool = False
    ) -> Reply:
        inputs = [*inputs]
        if self.output_count > 2:
            inputs[-1 if self.output_count == 4 else -2] = self.user
        is_name = type(self.given[position - 1]) is str
        task = Task(self.output_count, position, is_name, place.position, is_trial)
        self.answers.send(inputs, task, as_rows)
        outputs = self.wait()
        if len(outputs) == 1:
            return Reply(place, identifier=outputs[0])
        flag, values, derivatives = outputs
        if type(flag) is float and flag.is_integer():
            flag = int(flag)
        return Reply(place, flag, values, derivatives)

    def misfit(self, inputs: tuple[Any, ...], reply: Reply) -> float:
        """How many elements are to spare. An error that is about sizes is the worst sign of all."""
        if reply.identifier is not None:
            return math.inf if SIZE_ERROR.search(reply.identifier) else UNUSABLE
        if isinstance(reply.flag, int) and reply.flag < 0:
            return 0
        if self.output_count < 4:
            return surplus(reply.values, (inputs[0],), is_needed=True)
        mode, shape = inputs[0], inputs[-3].shape
        values = surplus(reply.values, shape[:-1], is_needed=mode != 1)
        is_needed = mode != 0 and np.size(reply.derivatives) > 0
        return min(values + surplus(reply.derivatives, shape, is_needed), UNUSABLE)


def surplus(output: Any, shape: tuple[int, ...], is_needed: bool) -> float:
    array = np.atleast_2d(output)
    spare = array.size - math.prod(shape)
    if len(shape) == 2:
        fits = array.shape[0] >= shape[0] and array.shape[1] >= shape[1]
    else:
        fits = spare >= 0 if shape else spare == 0
    if is_needed and not (fits and array.dtype.kind in "fiubc"):
        return UNUSABLE
    return max(spare, 0)


def flattened(output: Any) -> Any:
    """The routines are quickest with 1-D vectors."""
    return output.ravel("F") if type(output) is np.ndarray else output


def is_function(value: Any) -> bool:
    """Anything else is left for the routine to refuse, or to ignore."""
    return isinstance(value, str) or type(value).__name__ in ("function_handle", "inline")
