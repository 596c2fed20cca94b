"""Runs the engine on a function that gives all it has at each call, and cannot ask to stop."""

import math
from collections.abc import Callable, Generator, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from ...evaluations.questions import Aids
from ...sqp.layout import Sizes
from ...sqp.protocol import SUCCESSES, UNKNOWN, VALUES, Reals, Request, Verdict
from ...sqp.state import State
from .. import forward
from ..callbacks import Callbacks
from ..catalogue import Routine
from ..errors import SUCCESS, Exit, InputError
from ..option_setters import set_string
from ..problem import Arrays, check_sizes, start_solve
from ..saved import Configuration, Saved
from . import doubts

BAD_INPUT = 1
ONLY_DERIVATIVES = 1  # objfun's mode
OUT_OF_CALLS = Exit(2, "The limit on calls was reached. Start again from x, the best point found.")
EXITS = {
    Verdict.OPTIMAL: SUCCESS,
    Verdict.STOPPED: OUT_OF_CALLS,
    Verdict.ITERATION_LIMIT: OUT_OF_CALLS,
    Verdict.NO_PROGRESS: Exit(
        3, "No lower point was found, but x fails the tests for a minimum.", True
    ),
    Verdict.UNDEFINED: Exit(4, "The function is undefined (NaN or infinite) at or beside x."),
    Verdict.NEARLY_OPTIMAL: Exit(5, "x is probably a minimum, but less accurate than usual.", True),
}
OPTIONS = (
    "Method = Adaptive",
    "Optimality Tolerance = 1e-14",  # NAG promises about seven digits of x.
    "Verify Level = 1",
    "Hessian = Yes",
    "Infinite Bound Size = 1e100",
)
LONGEST_STEP, MOST_GROWTH = 1e20, 1e10
"""A step is without end if it is longer than the first, and than the second times the start."""
WRONG_ERROR = 0.05  # The least that the engine's check tells from an error of its own.


@dataclass(frozen=True, eq=False)
class Easy:
    routine: Routine
    calls: int
    """The limit, for each variable."""
    has_derivatives: bool
    least_lw: Callable[[Sizes], int]


def as_easy(solver: Routine, name: str, exits: Mapping[Verdict, Exit], derivatives: str) -> Routine:
    """`derivatives` is the callback's name for them."""
    return replace(
        solver, name=name, exits={**EXITS, **exits}, function_names=("c", derivatives),
        bad_input=BAD_INPUT, stops_with_mode=False,
    )  # fmt: skip


def refusal(error: InputError) -> Exit:
    return Exit(BAD_INPUT, str(error))


@lru_cache(maxsize=256)
def configure(easy: Easy, sizes: Sizes) -> Configuration:
    """An iteration takes at least one call, so the limit on iterations can hold that on calls."""
    check_sizes(easy.routine, sizes)
    saved, level = Saved.create(easy.routine), 3 if easy.has_derivatives else 0
    limit = f"Major Iteration Limit = {easy.calls * sizes.n}"
    for option in (*OPTIONS, limit, f"Derivative Level = {level}"):
        set_string(saved, option, easy.routine.name)
    config = saved.configure(sizes)
    return config._replace(settings=replace(config.settings, wrong_error=WRONG_ERROR))


class Evaluation(NamedTuple):
    x: Reals
    values: Reals
    """The residuals, or the one value."""
    derivatives: Reals | None


Evaluate: TypeAlias = Callable[[Reals, Any], tuple[Evaluation, Any]]
"""Takes x and `user`, and returns the new `user` too."""


class Objective:
    """Serves as e04uc's or e04us's objfun. Requests in a row at one point take one call."""

    def __init__(self, has_derivatives: bool, evaluate: Evaluate | None = None) -> None:
        self.has_derivatives, self.evaluate = has_derivatives, evaluate
        self.last = Evaluation(np.empty(0), np.empty(0), None)

    def __reduce__(self) -> tuple[Any, ...]:
        """A worker makes its own calls, since they are compared with those made here."""
        return Objective, (self.has_derivatives, self.evaluate)

    def __call__(self, mode: int, *inputs: Any) -> tuple[int, Any, Reals, Any]:
        *_, x, blank, _, user = inputs
        if mode != ONLY_DERIVATIVES or self.has_derivatives:
            (_, values, derivatives), user = self.at(x, user)
            return mode, values, blank if derivatives is None else derivatives, user
        return mode, None, blank, user

    def at(self, x: Reals, user: Any) -> tuple[Evaluation, Any]:
        found = self.last  # Read once, since workers may be threads.
        if self.evaluate and not is_same(found.x, x):
            found, user = self.evaluate(x, user)
            self.last = found
        return found, user


def is_same(x: Reals, y: Reals) -> bool:
    return x.tobytes() == y.tobytes()


class LimitedLoop(forward.Loop):
    """Ends at the lowest point so far when only one call is left, which is kept for that point.

    It counts requests, so the count is the same whoever answers them. The check of derivatives,
    which precedes the first subproblem, is not counted.
    """

    def __iter__(self) -> Iterator[Request]:
        s, has_derivatives = self.s, not self.config.settings.incomplete
        left, last, least = s.settings.major_limit, np.empty(0), math.inf
        self.lowest, self.is_tiny = self.arrays.x.copy(), False
        for request in super().__iter__():
            has_values = request.objective & VALUES
            self.needs_call = bool(has_values or has_derivatives) and not is_same(last, s.query)
            if self.needs_call:
                last, left = s.query.copy(), left - bool(s.subproblems or not has_derivatives)
                if not left:
                    return
            yield request
            if has_values and s.wanted.all() and -math.inf < (f := self.objective()) < least:
                was_tiny = self.is_tiny if least < math.inf else bool(s.reply.any())
                self.is_tiny = was_tiny and abs(f) < doubts.LEAST_VALUE
                self.lowest, least = last, f

    def objective(self) -> float:
        reply = self.s.reply
        return sum_of_squares(reply) if self.config.settings.least_squares else reply.item()

    def solution(self, user: Any = None) -> forward.Solution:
        solution = super().solution(user)
        if solution.verdict is Verdict.STOPPED:
            self.arrays.x[:] = self.lowest
        if solution.verdict is Verdict.WRONG_DERIVATIVES:  # Its advice names the element.
            return solution
        if solution.verdict in SUCCESSES and self.is_tiny:
            return solution._replace(ending=doubts.TOO_SMALL)
        # Any other is about options.
        return solution._replace(ending=self.config.routine.exits[solution.verdict])


def sum_of_squares(residuals: Reals) -> float:
    with np.errstate(all="ignore"):
        return float(np.square(residuals).sum())


class Found(NamedTuple):
    ending: Exit
    x: Reals
    values: Reals
    derivatives: Reals
    """The user's, or else the engine's last estimate, which is NaN if it made none."""
    factor: Reals
    """That of the approximate Hessian."""
    user: Any


class Search:
    """One solve. Its last call is at the answer, since programs then read their model's state."""

    def __init__(self, easy: Easy, sizes: Sizes, x: Reals, bl: Reals, bu: Reals) -> None:
        config, size = configure(easy, sizes), float(np.abs(x).max())
        longest = max(LONGEST_STEP, MOST_GROWTH * min(size, config.settings.infinite_bound))
        self.config = config._replace(settings=replace(config.settings, infinite_step=longest))
        self.has_derivatives = easy.has_derivatives
        n, _, _, m = sizes
        is_fit = self.config.settings.least_squares
        self.arrays = Arrays(
            a=np.empty((0, n)), bl=bl, bu=bu, istate=np.zeros(n, np.int64), c=np.empty(0),
            cjac=np.empty((0, n)), clamda=np.zeros(n), r=np.zeros((n, n)), x=x,
            objgrd=np.zeros((m, n) if is_fit else n), y=np.zeros(m) if is_fit else None,
        )  # fmt: skip

    def run(self, evaluate: Evaluate, user: Any, aids: Aids | None) -> Found:
        """A malformed reply ends it as bad input, at the best point so far."""
        objective, arrays = Objective(self.has_derivatives, evaluate), self.arrays
        solution = forward.solve(
            self.config, arrays, None, objective, user, aids=aids, new_loop=LimitedLoop
        )
        if solution.ending.ifail == BAD_INPUT:
            unknown = Evaluation(arrays.x, np.full(self.config.sizes.terms, np.nan), None)
            return self.found(solution.ending, unknown, solution.user)
        ending, user = solution.ending, solution.user
        for j, point in self.probes(solution):
            probed, user = objective.at(point, user)
            if self.is_level(solution, probed):
                ending = doubts.on_a_plateau(j)
                break
        return self.found(ending, *objective.at(arrays.x, user))

    def in_steps(
        self, evaluate: Callable[[Reals], Generator[int, None, Evaluation]]
    ) -> Generator[int, None, Found]:
        """The same, pausing wherever `evaluate` does."""
        objective, config, arrays = Objective(self.has_derivatives), self.config, self.arrays
        s = State(config.sizes, config.settings, arrays.a, arrays.r, None, None, arrays.y)
        callbacks = Callbacks(s, config.routine, None, objective, None, False)
        start_solve(s, config, arrays)
        loop = LimitedLoop(s, config, arrays, "", None)
        for request in loop:
            if loop.needs_call:
                objective.last = yield from evaluate(s.query.copy())
            callbacks.answer(*request)
        solution = loop.solution()
        ending, last = solution.ending, objective.last
        for j, point in self.probes(solution):
            last = yield from evaluate(point)
            if self.is_level(solution, last):
                ending = doubts.on_a_plateau(j)
                break
        if not is_same(last.x, arrays.x):
            last = yield from evaluate(arrays.x)
        return self.found(ending, last, None)

    def probes(self, solution: forward.Solution) -> Iterator[tuple[int, Reals]]:
        """Only a success needs them, and no sum of squares is below zero."""
        arrays, is_fit = self.arrays, self.config.settings.least_squares
        if solution.verdict in SUCCESSES and (solution.objf or not is_fit):
            size = math.sqrt(solution.objf) if is_fit else abs(solution.objf)
            yield from doubts.probes(arrays.x, size, arrays.objgrd, arrays.bl, arrays.bu)

    def is_level(self, solution: forward.Solution, probed: Evaluation) -> bool:
        is_fit = self.config.settings.least_squares
        f = sum_of_squares(probed.values) / 2 if is_fit else probed.values.item()
        return doubts.is_level(solution.objf, f)

    def found(self, ending: Exit, last: Evaluation, user: Any) -> Found:
        arrays = self.arrays
        derivatives = last.derivatives
        if derivatives is None:
            has_failed = bool(ending.ifail) and not ending.is_warning
            derivatives = np.where(has_failed & (arrays.objgrd == UNKNOWN), np.nan, arrays.objgrd)
        return Found(ending, arrays.x, last.values, derivatives, arrays.r, user)
