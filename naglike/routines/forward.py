"""The one loop behind every routine that takes callbacks."""

import math
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

from ..evaluations.questions import Aids, Misled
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

if TYPE_CHECKING:
    from .evaluations.optimizers import CallbackModel

UNDEFINED = -1
"""The mode by which some routines' callbacks refuse a point."""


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


class Loop:
    """Iterates over a started solve's requests. Meet each, and leave its callbacks' mode in `mode`.

    A loop that is left early ends as if by mode -1.
    """

    def __init__(
        self, s: State, config: Configuration, arrays: Arrays, name: str,
        provided: tuple[int, int] | None,
    ) -> None:  # fmt: skip
        self.s, self.config, self.arrays = s, config, arrays
        self.mode = 0
        self.end = Verdict.STOPPED, -1
        """The verdict, and the mode that stopped it."""
        if config.prints and s.observer is None:
            s.observer = config.routine.report(name or config.routine.name, config.values)
        if isinstance(s.observer, Report):
            s.observer.opening(s, provided or config.workspace, config.workspace)

    def __iter__(self) -> Iterator[Request]:
        s, may_mean_stop = self.s, self.config.routine.stops_with_mode
        has_point, refused_iteration = False, None
        while isinstance(outcome := advance(s), Request):
            yield outcome
            if self.mode >= 0:
                has_point = True
            # Where -1 may also mean stop, it does so until there is a step to shorten.
            elif self.is_refusal() and (has_point or not may_mean_stop):
                mark_undefined(s, outcome.objective | outcome.constraints)
                refused_iteration = s.major
            else:
                self.end = Verdict.STOPPED, self.mode
                return
        found_no_shorter_step = refused_iteration == s.major and outcome is not Verdict.OPTIMAL
        if not (may_mean_stop and found_no_shorter_step):
            self.end = outcome, 0

    def is_refusal(self) -> bool:
        return self.mode == UNDEFINED and self.config.routine.may_be_undefined

    def solution(self, user: Any = None) -> Solution:
        s, (verdict, mode) = self.s, self.end
        ending = finish(s, self.config, self.arrays, verdict, mode)
        return Solution(ending, s.major, objective_value(s), user, verdict)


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
    new_loop: type[Loop] = Loop,
) -> Solution:
    """Raises InputError for a bad problem; a bad reply from a callback ends the solve instead.

    `name` and the `provided` workspace are for the printout. An `observer` replaces that.
    With `aids`, a `model` may stand for the callbacks.
    """
    first_r = arrays.r.copy() if aids else arrays.r  # The solve works in it.
    s = State(config.sizes, config.settings, arrays.a, arrays.r, None, observer, arrays.y)
    callbacks = Callbacks(s, config.routine, confun, objfun, user, objective_first)
    start_solve(s, config, arrays)
    if aids is None:
        return run(new_loop(s, config, arrays, name, provided), callbacks)

    # Its pools and picklers would slow every import of naglike.
    from .evaluations.optimizers import CallbackModel, EngineSolver

    functions = model or CallbackModel(config, confun, objfun, user, objective_first)
    solver = EngineSolver(s, config, arrays, functions, aids)
    try:
        with solver.store:
            return run(new_loop(s, config, arrays, name, provided), solver, solver.confirm)
    except Misled:
        if model:  # Its owner has counts and a history to begin again too.
            raise
    arrays.r[:], aids = first_r, aids.without_workers()
    return solve(
        config, arrays, confun, objfun, user, name, provided, observer, objective_first, aids,
        new_loop=new_loop,
    )  # fmt: skip


def run(
    loop: Loop, functions: Functions, confirm_answers: Callable[[Verdict], None] | None = None
) -> Solution:
    try:
        for objective, constraints in loop:
            loop.mode = functions.answer(objective, constraints)
        if confirm_answers:
            confirm_answers(loop.end[0])
    except Stop:
        pass
    except InputError as error:
        loop.s.observer = None
        return loop.solution(functions.user)._replace(ending=loop.config.routine.refusal(error))
    return loop.solution(functions.user)


def mark_undefined(s: State, need: int) -> None:
    first = 0 if s.settings.sense else s.sizes.terms
    s.reply[first:] = math.nan
    if need & DERIVATIVES:
        s.trial_derivatives[first:] = math.nan
