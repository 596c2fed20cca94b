"""A second opinion, on a problem whose variables seem to have very different units.

An orthogonal basis mixes the variables, so rounding in the large ones can hide the small. The
units that even out the data are only a guess, since small elements may be noise.
So the problem is solved as it was given, and then again in those units.
"""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from ...linalg import Integers, Reals
from ..problem import Problem, Progress, Result, Settings, Status

BALANCING_PASSES = 10
LARGEST_POWER = 100
WORTHWHILE_SPREAD = 1e3
REAL_GAIN = 1e-9
ASTRAY = 1e8  # how much farther out than another answer one is, if rounding took it there
ASTRAY_ERROR = 1e-3  # in the value there

Observer: TypeAlias = Callable[[Progress], object] | None
Attempt: TypeAlias = Callable[
    [Problem, Settings, Reals, Integers | None, Observer], tuple[Result, bool]
]
"""Also tells whether a success passed its check element by element, as it would in any units."""


@np.errstate(all="ignore")
def even_units(a: Reals) -> Reals:
    """Powers of 2 that bring the geometric mean of each column near that of the rows."""
    i, j = np.nonzero(a)
    powers, (m, n) = np.log2(np.abs(a[i, j])), a.shape
    in_row, in_column = np.bincount(i, None, m).clip(1), np.bincount(j, None, n).clip(1)
    columns: Reals = np.zeros(n)
    for _ in range(BALANCING_PASSES):
        rows = -np.bincount(i, powers + columns[j], m) / in_row
        columns = -np.bincount(j, powers + rows[i], n) / in_column
    units: Reals = np.exp2(columns.clip(-LARGEST_POWER, LARGEST_POWER).round())
    return units


class EvenUnits:
    """Solves a problem in x / units, and takes and gives everything in the caller's."""

    def __init__(self, attempt: Attempt, problem: Problem, units: Reals) -> None:
        objective, a, lower, upper = problem
        self.attempt, self.problem, self.units = attempt, problem, units
        self.each = each = np.concatenate([units, np.ones(len(a))])
        self.scaled = Problem(objective.in_units(units), a * units, lower / each, upper / each)

    def solve(self, settings: Settings, x: Reals, sides: Integers | None) -> tuple[Result, bool]:
        tolerance = settings.feasibility_tolerance / self.each
        own = settings._replace(feasibility_tolerance=tolerance)
        result, is_sharp = self.attempt(self.scaled, own, x / self.units, sides, None)
        result = result._replace(
            x=result.x * self.units, multipliers=result.multipliers / self.each
        )
        if not result.is_feasible:
            values = np.concatenate([result.x, result.ax])
            excess = np.maximum(self.problem.lower - values, values - self.problem.upper)
            result = result._replace(value=float(excess.clip(0).sum()))
        return result, is_sharp


@np.errstate(all="ignore")
def solve_twice(
    attempt: Attempt,
    problem: Problem,
    settings: Settings,
    x: Reals,
    sides: Integers | None,
    observer: Observer,
) -> Result:
    units = even_units(np.vstack([problem.a, problem.objective.sizes()]))
    if not units.max() > WORTHWHILE_SPREAD * units.min():
        return attempt(problem, settings, x, sides, observer)[0]
    even = EvenUnits(attempt, problem, units)
    if sides is not None:  # In the caller's units, rounding could lead away from the answer.
        known, is_sharp = even.solve(settings._replace(total_limit=0), x, sides)
        if is_sharp:
            return known

    first = attempt(problem, first_share(settings), x, sides, observer)[0]
    if first.status == Status.ITERATION_LIMIT:
        x, sides = first.x, first.sides
    second = even.solve(second_share(settings, first), x, sides)[0]
    if not is_improvement(first, second, units):
        return first
    return second._replace(
        iterations=first.iterations + second.iterations,
        feasibility_iterations=first.feasibility_iterations + second.feasibility_iterations,
    )


def first_share(settings: Settings) -> Settings:
    """Rounding can keep the first solve from ending, so it leaves the second some iterations."""
    return settings._replace(
        feasibility_limit=(settings.feasibility_limit + 1) // 2,
        optimality_limit=(settings.optimality_limit + 1) // 2,
        total_limit=(settings.total_limit + 1) // 2,
    )


def second_share(settings: Settings, first: Result) -> Settings:
    seeking = first.feasibility_iterations
    return settings._replace(
        feasibility_limit=settings.feasibility_limit - seeking,
        optimality_limit=settings.optimality_limit - (first.iterations - seeking),
        total_limit=settings.total_limit - first.iterations,
    )


def is_improvement(first: Result, second: Result, units: Reals) -> bool:
    if first.status in (Status.ITERATION_LIMIT, Status.INACCURATE):
        return second.is_feasible or not first.is_feasible or second.status != Status.INFEASIBLE
    if not second.is_feasible or second.status == Status.INACCURATE:
        return False
    if first.status > Status.WEAK or second.status == Status.UNBOUNDED:
        return True
    is_astray = abs(first.x / units).max() > ASTRAY * (1 + abs(second.x / units).max())
    least_gain = -ASTRAY_ERROR if is_astray and second.status <= Status.WEAK else REAL_GAIN
    return second.value < first.value - least_gain * abs(first.value)
