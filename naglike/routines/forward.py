"""The one loop behind every routine that takes callbacks."""

import math
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

from ..report.base import Report
from ..sqp.engine import advance
from ..sqp.observer import Observer
from ..sqp.protocol import DERIVATIVES, Request, Verdict
from ..sqp.state import State
from .callbacks import Callbacks
from .errors import Exit, InputError
from .evaluations.questions import Aids
from .problem import Arrays, start_solve
from .replies import Callback
from .results import finish, objective_value
from .saved import Configuration

if TYPE_CHECKING:
    from .evaluations.optimizers import CallbackModel


class Functions(Protocol):
    """Whatever meets the engine's requests, as Callbacks does."""

    @property
    def user(self) -> Any: ...

    def answer(self, objective: int, constraints: int, /) -> int: ...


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
    aids: Aids | None = None,
    model: "CallbackModel | None" = None,
) -> Solution:
    """Raises InputError for a bad problem; a bad reply from a callback ends the solve instead.

    `name` and the `provided` workspace are for the printout. An `observer` replaces that.
    With `aids`, a `model` may stand for the callbacks.
    """
    s = State(config.sizes, config.settings, arrays.a, arrays.r, None, observer, arrays.y)
    callbacks = Callbacks(s, config.routine, confun, objfun, user, objective_first)
    start_solve(s, config, arrays)
    if aids is None:
        return run(s, config, arrays, callbacks, name, provided)

    # Its pools and picklers would slow every import of naglike.
    from .evaluations.optimizers import CallbackModel, EngineSolver

    model = model or CallbackModel(config, confun, objfun, user, objective_first)
    solver = EngineSolver(s, config, arrays, model, aids)
    with solver.store:
        return run(s, config, arrays, solver, name, provided)


def run(
    s: State,
    config: Configuration,
    arrays: Arrays,
    functions: Functions,
    name: str,
    provided: tuple[int, int] | None,
) -> Solution:
    routine = config.routine
    if config.prints and s.observer is None:
        s.observer = routine.report(name or routine.name, config.values)
    if isinstance(s.observer, Report):
        s.observer.opening(s, provided or config.workspace, config.workspace)

    refusal = None
    try:
        verdict, mode = iterate(s, functions, not routine.stops_with_mode)
    except Stop:
        verdict, mode = Verdict.STOPPED, -1
    except InputError as error:
        verdict, mode, refusal = Verdict.STOPPED, -1, routine.refusal(error)
        s.observer = None
    ending = finish(s, config, arrays, verdict, mode)
    return Solution(refusal or ending, s.major, objective_value(s), functions.user, verdict)


def iterate(s: State, functions: Functions, may_be_undefined: bool) -> tuple[Verdict, int]:
    outcome = advance(s)
    while isinstance(outcome, Request):
        objective, constraints = outcome
        mode = functions.answer(objective, constraints)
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
