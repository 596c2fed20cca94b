"""The root finders c05qb, c05nb and c05qc: their input checks, callbacks and exit codes."""

import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..catalogue import TOOLBOX, Form
from ..evaluations.questions import Aids, Misled
from ..options.table import EPS
from ..roots.hybrid import STALLED, Controls, Hybrid, Stopped, UndefinedStart
from ..roots.newton import confirm_root
from ..sqp.protocol import Reals
from .coercion import (
    computed_vector,
    integer_scalar,
    leading,
    numeric,
    real_copy,
    real_scalar,
)
from .errors import SUCCESS, Exit, InputError
from .replies import check_count

MONITOR, EVALUATE = 0, 1
AUTOMATIC_SCALES, GIVEN_SCALES = 1, 2

EXITS = {
    STALLED: Exit(4, "No good progress: the steps have shrunk, but fvec is far from zero.", True),
    1: SUCCESS,
    2: Exit(2, "Too many evaluations of fcn.", True),
    3: Exit(3, "xtol is too small: x cannot be improved.", True),
    4: Exit(4, "No good progress over the last five Jacobians.", True),
    5: Exit(5, "No good progress over the last ten iterations.", True),
}
"""By the `info` of `Hybrid.run`."""
EASY_EXITS = EXITS | {5: EXITS[5]._replace(ifail=4)}
UNDEFINED = Exit(4, "fvec is undefined (NaN or infinite) at the starting point.", True)
CODES = {"xtol": 12, "mode": 13, "factor": 14, "diag": 15, "ml": 16, "mu": 17, "maxfev": 18}


class ArgumentError(InputError):
    """An error that may have an ifail of its own."""

    def __init__(self, name: str, message: str) -> None:
        super().__init__(message)
        self.name = name


@dataclass(frozen=True)
class Finder:
    name: str
    exits: Mapping[int, Exit]
    stopped: int | None
    """None makes ifail the iflag that fcn returned."""
    bad_input: int
    codes: Mapping[str, int]

    @cached_property
    def fcn(self) -> Form:
        return TOOLBOX[self.name].callbacks["fcn"]

    @cached_property
    def inputs(self) -> list[str]:
        return [argument.name for argument in self.fcn.toolbox.inputs]

    @cached_property
    def outputs(self) -> list[str]:
        return [argument.name for argument in self.fcn.toolbox.outputs]

    @property
    def form(self) -> str:
        return self.fcn.in_python("fcn")

    def refusal(self, error: InputError) -> Exit:
        name = error.name if isinstance(error, ArgumentError) else ""
        return Exit(self.codes.get(name, self.bad_input), str(error))


C05NB = Finder("c05nb", EASY_EXITS, None, 1, {})
C05QB = Finder("c05qb", EASY_EXITS, 5, 11, CODES)
C05QC = Finder("c05qc", EXITS, 6, 11, CODES)


def read_controls(n: int, given: Mapping[str, Any]) -> Controls:
    """Whatever is absent or None has the value that c05qb uses."""

    def read(name: str, default: Any, rule: str, is_valid: Callable[[Any], bool]) -> Any:
        if given.get(name) is None:
            return default
        try:
            value = (integer_scalar if isinstance(default, int) else real_scalar)(name, given[name])
        except InputError as error:
            raise ArgumentError(name, str(error)) from None
        if not is_valid(value):
            raise ArgumentError(name, f"{name} = {value}, but must be {rule}")
        return value

    mode = read("mode", GIVEN_SCALES, "1 or 2", lambda v: v in (AUTOMATIC_SCALES, GIVEN_SCALES))
    return Controls(
        read("xtol", math.sqrt(EPS), "at least 0", lambda v: v >= 0),
        read("maxfev", 200 * (n + 1), "at least 1", lambda v: v >= 1),
        read("ml", n - 1, "at least 0", lambda v: v >= 0),
        read("mu", n - 1, "at least 0", lambda v: v >= 0),
        read("epsfcn", 0.0, "finite", math.isfinite),
        read("factor", 100.0, "positive and finite", lambda v: 0 < v < math.inf),
        read_scales(n, given.get("diag", np.ones(n))) if mode == GIVEN_SCALES else None,
        read("nprint", 0, "an integer", lambda _: True),
    )


def read_scales(n: int, diag: Any) -> Reals:
    try:
        scales = real_copy(leading("diag", numeric("diag", diag), n, "n"))
    except InputError as error:
        raise ArgumentError("diag", str(error)) from None
    for j, scale in enumerate(scales.tolist(), start=1):
        if not 0 < scale < math.inf:
            raise ArgumentError("diag", f"diag({j}) = {scale}, but must be positive and finite")
    return scales


class Equations:
    """Every array handed to fcn is new, so it may keep it or write into it."""

    def __init__(self, finder: Finder, fcn: Any, user: Any) -> None:
        if not callable(fcn):
            raise InputError(f"fcn must be a function: {finder.form}")
        self.finder, self.fcn, self.user = finder, fcn, user

    def evaluate(self, x: Reals, f: Reals) -> Reals:
        return self.call(x, f, EVALUATE)

    def monitor(self, x: Reals, f: Reals) -> None:
        self.call(x, f, MONITOR)

    def call(self, x: Reals, f: Reals, iflag: int) -> Reals:
        inputs = {"n": x.size, "x": x.copy(), "fvec": f.copy(), "user": self.user, "iflag": iflag}
        reply = self.fcn(*map(inputs.get, self.finder.inputs))
        try:
            fvec = self.unpack(reply)
            return f if iflag == MONITOR else computed_vector("fvec", fvec, x.size, "n")
        except InputError as error:
            form = self.finder.form
            raise InputError(f"in what fcn returned, {error}. Its form is {form}") from None

    def unpack(self, reply: Any) -> Any:
        check_count(reply, len(self.finder.outputs))
        if "user" in self.finder.outputs:
            self.user = reply[1]
        if (iflag := integer_scalar("iflag", reply[-1])) < 0:
            raise Stopped(iflag)
        return reply[0]


class Root(NamedTuple):
    ending: Exit
    search: Hybrid
    user: Any


def find_root(
    finder: Finder, fcn: Any, x: Reals, controls: Controls, user: Any, aids: Aids | None = None
) -> Root:
    """Raises InputError if fcn is no function; a bad reply from it ends the solve instead."""
    equations = Equations(finder, fcn, user)
    search = Hybrid(x, controls, equations.evaluate, equations.monitor)
    if aids is None:
        return Root(run(finder, search), search, equations.user)

    from .evaluations.equations import RootSolver  # It would slow every import of naglike.

    solver = RootSolver(finder.name, search, equations, aids)
    with suppress(Misled), solver.store:
        return Root(run(finder, search, solver.confirm), search, equations.user)
    return find_root(finder, fcn, x, controls, user, aids.without_workers())


def run(finder: Finder, search: Hybrid, confirm_answers: Callable[[], None] = lambda: None) -> Exit:
    try:
        info = search.run(confirm_root)
        confirm_answers()
        return finder.exits[info]
    except UndefinedStart:
        return UNDEFINED
    except Stopped as stop:
        return Exit(finder.stopped or stop.args[0], "User requested termination.", True)
    except InputError as error:
        return finder.refusal(error)
