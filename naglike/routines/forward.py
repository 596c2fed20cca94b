"""The one loop behind every routine that takes callbacks."""

import math
from typing import Any, NamedTuple

from ..report.base import Report
from ..sqp.engine import advance
from ..sqp.observer import Observer
from ..sqp.protocol import DERIVATIVES, Request, Verdict
from ..sqp.state import State
from .callbacks import Callbacks
from .errors import Exit, InputError
from .problem import Arrays, start_solve
from .replies import Callback
from .results import finish, objective_value
from .saved import Configuration


class Solution(NamedTuple):
    """What is not written to the Arrays."""

    ending: Exit
    iterations: int
    objf: float
    user: Any
    verdict: Verdict


class Stop(Exception):
    """An Observer raises this to end the solve at the current iterate."""


def solve(
    config: Configuration,
    arrays: Arrays,
    confun: Callback | str | None,
    objfun: Callback,
    user: Any = None,
    name: str = "",
    provided: tuple[int, int] | None = None,
    observer: Observer[State] | None = None,
    objective_first: bool = False,
) -> Solution:
    """Raises InputError for a bad problem; a bad reply from a callback ends the solve instead.

    `name` and the `provided` workspace are for the printout. An `observer` replaces that.
    """
    routine = config.routine
    s = State(config.sizes, config.settings, arrays.a, arrays.r, None, observer, arrays.y)
    callbacks = Callbacks(s, routine, confun, objfun, user)
    start_solve(s, config, arrays)
    if config.prints and observer is None:
        s.observer = routine.report(name or routine.name, config.values)
    if isinstance(s.observer, Report):
        s.observer.opening(s, provided or config.workspace, config.workspace)

    refusal = None
    try:
        verdict, mode = iterate(s, callbacks, not routine.stops_with_mode, objective_first)
    except Stop:
        verdict, mode = Verdict.STOPPED, -1
    except InputError as error:
        verdict, mode, refusal = Verdict.STOPPED, -1, routine.refusal(error)
        s.observer = None
    ending = finish(s, config, arrays, verdict, mode)
    return Solution(refusal or ending, s.major, objective_value(s), callbacks.user, verdict)


def iterate(
    s: State, callbacks: Callbacks, may_be_undefined: bool, objective_first: bool
) -> tuple[Verdict, int]:
    outcome = advance(s)
    while isinstance(outcome, Request):
        objective, constraints = outcome
        mode = callbacks.objective(objective) if objective and objective_first else 0
        if constraints and mode >= 0:
            mode = callbacks.constraints(constraints)
        if objective and not objective_first and mode >= 0:
            mode = callbacks.objective(objective)
        if mode == -1 and may_be_undefined:
            mark_undefined(s, objective | constraints)
        elif mode < 0:
            return Verdict.STOPPED, mode
        outcome = advance(s)
    return outcome, 0


def mark_undefined(s: State, need: int) -> None:
    first = 0 if s.settings.sense else s.sizes.terms
    s.reply[first:] = math.nan
    if need & DERIVATIVES:
        s.trial_derivatives[first:] = math.nan
