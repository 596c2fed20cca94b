"""Stands in for a solve's callbacks, and settles whether they get rows or columns.

A row x reaches them as a row. A script may count on columns all the same, so the first call of each
function, and its first for derivatives, is a trial. If the outputs do not fit exactly it is called
again with columns, and if they then fit better the solve uses columns.
"""

import math
import re
import sys
from collections.abc import Callable, Sequence
from functools import cache, partial
from itertools import count
from typing import Any, NamedTuple

import numpy as np

from ..catalogue import Argument, Form, Intent, Kind, Row
from .answers import CALL, DERIVATIVES, FLAG, QUICK_CALLS, TRY, USER, VALUES, Answers, Task
from .wire import Foreign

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


class Function:
    """A callback's form, as the bridge needs it. Besides a flag and `user`, it may have two
    outputs, which are called its values and its derivatives."""

    def __init__(self, position: int, form: Form, given: Sequence[Argument]) -> None:
        self.position, (inputs, _, outputs, _) = position, form.toolbox
        self.built_in = form.built_in or None
        self.names = [argument.name for argument in inputs]
        self.held = {
            i: Foreign(given.index(a) + 1)
            for i, a in enumerate(inputs)
            if a.intent is Intent.IN and len(a.dimensions) == 2 and a in given
        }
        """The matrices that it gets just as the routine did, and which so need not be sent back."""
        self.selector = self.names.index(form.selector) if form.selector else None
        self.user = next((i for i, a in enumerate(inputs) if a.kind is Kind.USER), None)
        others = iter((VALUES, DERIVATIVES))
        self.order = tuple(
            USER if a.kind is Kind.USER else FLAG if a.is_scalar and a.kind is Kind.INTEGER
            else next(others)
            for a in outputs
        )  # fmt: skip
        self.action = QUICK_CALLS.get(self.order, CALL)
        self.declared = dict(zip(self.order, outputs, strict=True))
        self.vectors = [p for p, a in self.declared.items() if len(a.dimensions) == 1]

    def mode(self, inputs: tuple[Any, ...]) -> int:
        return 2 if self.selector is None else int(inputs[self.selector])

    def outputs(self, reply: Reply) -> tuple[Any, ...]:
        """As the Toolbox layer expects them. It is quickest with 1-D vectors."""
        places = [None, *reply[1:4], None]
        for place in self.vectors:
            if type(output := places[place]) is np.ndarray and 1 in output.shape:
                places[place] = output.ravel()
        return tuple([places[place] for place in self.order])

    def misfit(self, inputs: tuple[Any, ...], reply: Reply) -> float:
        """How many elements are to spare. An error that is about sizes is the worst sign of all."""
        if reply.identifier is not None:
            return math.inf if SIZE_ERROR.search(reply.identifier) else UNUSABLE
        if isinstance(reply.flag, int) and reply.flag < 0:
            return 0
        mode, sizes = self.mode(inputs), dict(zip(self.names, inputs, strict=True))
        needs = {VALUES: mode != 1, DERIVATIVES: mode != 0 and np.size(reply.derivatives) > 0}
        spare = sum(
            surplus(reply[place], self.declared[place].shape(sizes), needs[place])
            for place in needs.keys() & self.declared.keys()
        )
        return min(spare, UNUSABLE)


@cache
def functions_of(row: Row) -> list[Function]:
    given = row.toolbox.inputs
    return [Function(i, a.form, given) for i, a in enumerate(given, start=1) if a.form]


class Callbacks:
    """`user` never leaves Octave, which holds it in the places after the arguments.

    The first keeps it as it came in, the second as it is now, and each try has one of its own.
    """

    def __init__(
        self, answers: Answers, wait: Callable[[], list[Any]], row: Row, arguments: list[Any]
    ) -> None:
        self.answers, self.wait, self.row, self.given = answers, wait, row, arguments
        self.places = map(Foreign, count(len(arguments) + 1))
        self.first_user, self.usual_user = next(self.places), next(self.places)
        self.user = self.first_user
        named = zip(row.toolbox.inputs, arguments, strict=False)
        x = next((value for argument, value in named if argument.name == "x"), None)
        self.as_rows = isinstance(x, np.ndarray) and x.shape == (1, x.size)
        self.tried: set[tuple[Function, bool]] = set()
        self.is_repeating = False

    def arguments(self) -> list[Any]:
        proxied = self.given.copy()
        for function in functions_of(self.row):
            index = function.position - 1
            given = proxied[index] if index < len(proxied) else None
            is_built_in = type(given) is str and given.lower() == function.built_in
            if is_function(given) and not is_built_in:
                proxied[index] = partial(self.call, function)
        return proxied

    def call(self, function: Function, *inputs: Any) -> tuple[Any, ...]:
        if self.is_repeating:  # The script has seen the opening of the printout.
            self.answers.notices, self.is_repeating = [], False
        if self.as_rows and (trial := (function, function.mode(inputs) > 0)) not in self.tried:
            reply = self.try_out(function, inputs)
            self.tried |= {trial, (function, False)}
        else:
            reply = self.ask(function, inputs, self.as_rows, self.usual_user, function.action)
        if reply.identifier is not None:
            raise Failure(reply.kept)
        self.user = reply.kept
        return function.outputs(reply)

    def try_out(self, function: Function, inputs: tuple[Any, ...]) -> Reply:
        with_rows = self.ask(function, inputs, True, next(self.places), TRY)
        if not (misfit := function.misfit(inputs, with_rows)):
            return with_rows
        with_columns = self.ask(function, inputs, False, next(self.places), TRY)
        if function.misfit(inputs, with_columns) >= misfit:
            return with_rows
        self.as_rows = False
        if self.tried:
            self.user, self.is_repeating = self.first_user, True
            raise StartAgain
        return with_columns

    def ask(
        self, function: Function, inputs: Any, as_rows: bool, place: Foreign, action: int
    ) -> Reply:
        inputs = list(map(as_double, inputs) if self.row.has_only_doubles else inputs)
        for index, matrix in function.held.items():
            if matrix.position <= len(self.given):
                inputs[index] = matrix
        if function.user is not None:
            inputs[function.user] = self.user
        is_name = type(self.given[function.position - 1]) is str
        task = Task(action, function.position, is_name, place.position, function.order)
        self.answers.send(inputs, task, as_rows)
        outputs = self.wait()
        if len(outputs) == 1:
            return Reply(place, identifier=outputs[0])
        flag, values, derivatives = outputs
        if type(flag) is float and flag.is_integer():
            flag = int(flag)
        return Reply(place, flag, values, derivatives)


def surplus(output: Any, shape: list[int], is_needed: bool) -> float:
    array = np.atleast_2d(output)
    spare = array.size - math.prod(shape)
    if len(shape) == 2:
        fits = array.shape[0] >= shape[0] and array.shape[1] >= shape[1]
    else:
        fits = spare >= 0 if shape else spare == 0
    if is_needed and not (fits and array.dtype.kind in "fiubc"):
        return UNUSABLE
    return max(spare, 0)


def as_double(value: Any) -> Any:
    if type(value) is np.ndarray:
        return value.astype(float, copy=False)
    return float(value) if type(value) is int else value


def is_function(value: Any) -> bool:
    """Anything else is left for the routine to refuse, or to ignore."""
    return isinstance(value, str) or type(value).__name__ in ("function_handle", "inline")
