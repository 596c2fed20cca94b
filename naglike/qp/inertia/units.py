"""A second opinion, on a problem whose variables seem to have very different units.

An orthogonal basis mixes the variables, so rounding in the large ones can hide the small. The
units that even out the data are only a guess, since small elements may be noise.
So the problem is solved as it was given, and then continued in those units.
"""

from collections.abc import Callable

import numpy as np

from ...linalg import Integers, Reals
from ..problem import Problem, Result, Settings, Status

PASSES = 10
LARGEST_POWER = 100
REAL_GAIN = 1e-9


@np.errstate(all="ignore")
def even_units(a: Reals) -> Reals:
    """Powers of 2 that bring the geometric mean of each column near that of the rows."""
    is_used = a != 0
    powers = np.log2(np.abs(a), where=is_used, out=np.zeros(a.shape))
    rows, columns = np.zeros(len(a)), np.zeros(a.shape[1])
    in_row, in_column = is_used.sum(1).clip(1), is_used.sum(0).clip(1)
    for _ in range(PASSES):
        rows = -(powers + columns).sum(1, where=is_used) / in_row
        columns = -(powers + rows[:, None]).sum(0, where=is_used) / in_column
    units: Reals = np.exp2(columns.clip(-LARGEST_POWER, LARGEST_POWER).round())
    return units


def first_share(settings: Settings) -> Settings:
    """Rounding can keep the first solve from ending, so it leaves the second some iterations."""
    return settings._replace(
        feasibility_limit=(settings.feasibility_limit + 1) // 2,
        optimality_limit=(settings.optimality_limit + 1) // 2,
        total_limit=(settings.total_limit + 1) // 2,
    )


@np.errstate(all="ignore")
def reconsider(
    attempt: Callable[[Problem, Settings, Reals, Integers], Result],
    problem: Problem,
    settings: Settings,
    first: Result,
) -> Result:
    objective, a, lower, upper = problem
    units = even_units(np.vstack([a, objective.sizes()]))
    each = np.concatenate([units, np.ones(len(a))])
    seeking = first.feasibility_iterations
    rest = settings._replace(
        feasibility_tolerance=settings.feasibility_tolerance / each,
        feasibility_limit=settings.feasibility_limit - seeking,
        optimality_limit=settings.optimality_limit - (first.iterations - seeking),
        total_limit=settings.total_limit - first.iterations,
    )
    scaled = Problem(objective.in_units(units), a * units, lower / each, upper / each)
    second = attempt(scaled, rest, first.x / units, first.sides)
    if not is_improvement(first, second):
        return first
    return second._replace(
        x=second.x * units,
        multipliers=second.multipliers / each,
        value=second.value if second.is_feasible else infeasibility(problem, second, units),
        iterations=first.iterations + second.iterations,
        feasibility_iterations=seeking + second.feasibility_iterations,
    )


def is_improvement(first: Result, second: Result) -> bool:
    if first.status == Status.ITERATION_LIMIT:
        return True
    if not second.is_feasible or second.status == Status.INACCURATE:
        return False
    is_lower = second.value < first.value - REAL_GAIN * abs(first.value)
    return first.status > Status.WEAK or is_lower or second.status == Status.UNBOUNDED


def infeasibility(problem: Problem, scaled: Result, units: Reals) -> float:
    values = np.concatenate([scaled.x * units, scaled.ax])
    return float(np.maximum(problem.lower - values, values - problem.upper).clip(0).sum())
