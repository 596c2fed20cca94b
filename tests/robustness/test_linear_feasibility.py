"""The verdict that the linear constraints are infeasible, against HiGHS.

HiGHS is given the rows before they are scaled, and measures how far inside or outside they can be
met. A system is used only if that is clear of every tolerance.
"""

import numpy as np
import pytest
from hypothesis import Phase, assume, given, settings
from hypothesis import strategies as st
from scipy.optimize import linprog

from benchmarks.problem import Problem
from benchmarks.solvers.by_name import FRONT_DOORS, solve

# Shrinking a failure would take minutes.
SEEDED = settings(
    max_examples=150, deadline=None, derandomize=True, database=None, phases=[Phase.generate]
)
INFEASIBLE = {"e04uc": "ifail 2", "e04wd": "ifail 4", "minimize": "status 2"}
MARGIN = 0.05
TINY = (1e-6, 1e-12, 1e-16, 1e-30)


def some(size, elements):
    return st.lists(elements, min_size=size, max_size=size).map(lambda v: np.array(v, float))


@st.composite
def systems(draw, has_conflict):
    """Rows about a point. A conflict is a sum of the rows, held beyond what they allow."""
    n, m = draw(st.integers(2, 7)), draw(st.integers(1, 6))
    a = draw(some(m * n, st.sampled_from([0, 0, 1, -1, 2, -0.3]))).reshape(m, n)
    point = draw(some(n, st.sampled_from([0.25, 0.5, 0.9, 7, 300])))
    floors = draw(some(n, st.sampled_from([-np.inf, 0, *TINY])))
    ceilings = point + draw(some(n, st.sampled_from([np.inf, 0.1, 10])))
    low = a @ point - draw(some(m, st.sampled_from([0, 0, 1, np.inf])))
    high = a @ point + draw(some(m, st.sampled_from([0, 0, 1])))
    if has_conflict:
        weights = draw(some(m, st.sampled_from([0, 1, 2])))
        least = weights @ high + draw(st.sampled_from([1, 30]))
        a, low, high = np.vstack([a, weights @ a]), np.append(low, least), np.append(high, np.inf)
    return a, np.append(floors, low), np.append(ceilings, high)


def starts(n):
    same = st.sampled_from([0, *TINY, 1]).map(lambda value: np.full(n, float(value)))
    return same | some(n, st.sampled_from([0, *TINY, -1e-17, 1, -100]))


def clearance(a, lower, upper, gives):
    """The most by which the constraints that `gives` marks can all be tightened, up to 1."""
    rows = np.vstack([np.eye(a.shape[1]), a])
    normals, limits = np.vstack([-rows, rows]), np.append(-lower, upper)
    widened, is_bounded = np.column_stack([normals, np.tile(gives, 2)]), np.isfinite(limits)
    costs, bounds = -np.eye(widened.shape[1])[-1], [(None, None)] * a.shape[1] + [(None, 1)]
    result = linprog(costs, widened[is_bounded], limits[is_bounded], bounds=bounds)
    assert result.status == 0
    return -result.fun


def nearest_to_ones(solver, data, a, lower, upper):
    """The answer, with the rows in other units and from a drawn start."""
    m, n = a.shape
    powers = st.sampled_from([1e-3, 1, 1e3, 1e5])
    scales = data.draw(st.just(np.ones(m)) | some(m, powers), label="scales")
    both = np.append(np.ones(n), scales)
    problem = Problem(
        "",
        data.draw(starts(n), label="start"),
        both * lower,
        both * upper,
        scales[:, None] * a,
        lambda x: np.sum((x - 1) ** 2),
        lambda x: 2 * (x - 1),
    )
    return solve(solver, problem, data.draw(st.booleans(), label="has derivatives"))


@pytest.mark.parametrize("solver", FRONT_DOORS)
@SEEDED
@given(system=systems(has_conflict=False), data=st.data())
def test_rows_that_can_be_met_are_met(solver, system, data):
    a, lower, upper = system
    is_variable = np.arange(lower.size) < a.shape[1]
    assume(clearance(a, lower, upper, gives=is_variable) >= MARGIN)
    answer = nearest_to_ones(solver, data, a, lower, upper)
    assert answer.status != INFEASIBLE[solver] and not answer.denies
    values = np.append(answer.x, a @ answer.x)
    assert np.maximum(lower - values, values - upper).max() < MARGIN / 10


@pytest.mark.parametrize("solver", FRONT_DOORS)
@SEEDED
@given(system=systems(has_conflict=True), data=st.data())
def test_rows_that_cannot_be_met_are_called_infeasible(solver, system, data):
    a, lower, upper = system
    assume(clearance(a, lower, upper, gives=np.ones(lower.size)) <= -MARGIN)
    assert nearest_to_ones(solver, data, a, lower, upper).status == INFEASIBLE[solver]
