"""The kinds of problem that people give SLSQP, with solutions that follow from the mathematics."""

from functools import partial

import numpy as np
import pytest
import scipy.optimize
import scipy.sparse
from numpy.testing import assert_allclose
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint, rosen, rosen_der

import naglike

minimize = partial(scipy.optimize.minimize, method=naglike.minimize)
INF, CENTRE = np.inf, np.array([3.0, -1.0])


def distance(x):
    return np.sum((x - CENTRE) ** 2)


@pytest.fixture(params=[None, lambda x: 2 * (x - CENTRE)], ids=["estimated", "exact"])
def nearest(request):
    """The feasible point that is nearest to CENTRE."""

    def solve(x0=(0.5, 0.5), **choices):
        result = minimize(distance, x0, jac=request.param, **choices)
        assert result.success, result.message
        return result.x

    return solve


@pytest.mark.parametrize(
    ("bounds", "expected"),
    [
        (None, [3, -1]),
        ([], [3, -1]),
        ([(None, None), (-INF, INF)], [3, -1]),
        ([(None, 2), (0, None)], [2, 0]),
        ([(0, 1)], [1, 0]),
        (np.array([[4, 5], [-3, -2]]), [4, -2]),
        ([(np.array([4.0]), np.array([5.0])), (np.array(0.0), None)], [4, 0]),
        (Bounds(0, 2), [2, 0]),
        (Bounds([-INF, 1], INF), [3, 1]),
        (Bounds([None, 1], [2, None]), [2, 1]),
        ([(1, 1), (None, None)], [1, -1]),
        ([(1, 1), (2, 2)], [1, 2]),
    ],
)
def test_bounds(nearest, bounds, expected):
    assert_allclose(nearest(bounds=bounds), expected, atol=1e-5)


def shortfall(x, total=4):
    return x[0] + x[1] - total


@pytest.mark.parametrize(
    "constraints",
    [
        {"type": "eq", "fun": shortfall},
        {"type": "INEQ", "fun": shortfall, "jac": None},
        ({"type": "ineq", "fun": lambda x: [shortfall(x)], "jac": lambda x: [[1, 1]]},),
        {"type": "eq", "fun": lambda x, t: x.sum() - t, "jac": lambda x, t: [1, 1], "args": (4,)},
        {"type": "eq", "fun": lambda x, a, b: x.sum() - a * b, "args": [2, 2]},
        [{"type": "eq", "fun": shortfall}, {"type": "eq", "fun": lambda x: 2 * shortfall(x)}],
        [{"type": "ineq", "fun": shortfall, "args": (total,)} for total in (1, 2, 3, 4, 4)],
        [{"type": "ineq", "fun": lambda x: []}, {"type": "ineq", "fun": shortfall}],
        {"type": "ineq", "fun": lambda x: np.array([[shortfall(x)], [x[0]]])},
        LinearConstraint([1, 1], 4, 4),
        LinearConstraint([[1, 1], [2, 2], [1, 0]], 4),
        LinearConstraint(scipy.sparse.csr_array([[1, 1]]), 4, 9),
        LinearConstraint(scipy.sparse.coo_matrix([[-1, -1]]), ub=-4),
        NonlinearConstraint(shortfall, 0, INF),
        NonlinearConstraint(shortfall, 0, 5, jac="3-point"),
        NonlinearConstraint(shortfall, 0, 0, jac=lambda x: scipy.sparse.csr_array([[1, 1]])),
        NonlinearConstraint(lambda x: [x.sum(), x[0]], 4, [5, INF]),
        [LinearConstraint([1, 0], -INF, INF), NonlinearConstraint(lambda x: x.sum() ** 3, 64, INF)],
    ],
)
def test_every_way_to_write_a_constraint(nearest, constraints):
    assert_allclose(nearest(constraints=constraints), [4, 0], atol=1e-5)


@pytest.mark.parametrize("constraints", [None, (), []])
def test_no_constraints(nearest, constraints):
    assert_allclose(nearest(constraints=constraints), CENTRE, atol=1e-5)


def test_a_fixed_variable_in_a_nonlinear_constraint(nearest):
    circle = {"type": "eq", "fun": lambda x: x @ x - 25}
    x = nearest((1, 1), bounds=[(None, None), (3, 3)], constraints=circle)
    assert_allclose(x, [4, 3], atol=1e-5)


def test_more_equalities_than_variables(nearest):
    meeting = {"type": "eq", "fun": lambda x: [x[0] - 1, x[1] - 2, x[0] * x[1] - 2]}
    assert_allclose(nearest(constraints=meeting), [1, 2], atol=1e-5)


def test_a_first_linearisation_that_is_inconsistent(nearest):
    outside = {"type": "ineq", "fun": lambda x: x @ x - 40, "jac": lambda x: 2 * x}
    assert_allclose(nearest((0, 0), constraints=outside), 2 * CENTRE, atol=1e-4)


@pytest.mark.parametrize("x0", [10, [-10], np.float32([0.5]), [True]])
def test_one_variable_from_any_start_stays_within_its_bounds(x0):
    def fun(x):
        assert x.shape == (1,) and x.dtype == float and 0 <= x[0] <= 1
        return (x - 2) ** 2

    floor = {"type": "ineq", "fun": lambda x: fun(x) - 0.5}
    assert naglike.minimize(fun, x0, bounds=[(0, 1)], constraints=floor).x == pytest.approx(1)


def test_a_linear_programme():
    rows = LinearConstraint([[1, 2], [3, 1]], ub=[8, 9])
    result = minimize(lambda x: -x.sum(), [0, 0], bounds=Bounds(0, INF), constraints=rows)
    assert_allclose(result.x, [2, 3], atol=1e-8)
    assert_allclose(result.multipliers, [-0.4, -0.2], atol=1e-6)


def test_an_objective_that_is_undefined_in_places():
    result = minimize(lambda x: 20 * x[0] - np.log(x[0]) if x[0] > 0 else np.nan, [1.0])
    assert result.success and result.x == pytest.approx(0.05, abs=1e-5)


def test_the_largest_entropy_is_uniform():
    x0 = np.arange(1, 21) / 210
    total = {"type": "eq", "fun": lambda x: x.sum() - 1}
    result = minimize(lambda x: x @ np.log(x), x0, bounds=[(1e-9, 1)], constraints=total)
    assert_allclose(result.x, 0.05, atol=1e-5)


def test_the_default_iteration_limit_is_enough_for_a_long_valley():
    result = minimize(rosen, np.zeros(20), jac=rosen_der)
    assert result.success
    assert_allclose(result.x, 1, atol=1e-5)


def test_a_solve_within_a_solve():
    def inner(y):
        return minimize(lambda x: (x[0] - y[0]) ** 2 + x[0] ** 2, [0.0], tol=1e-14).fun

    assert minimize(lambda y: inner(y) - y[0], [3.0]).x == pytest.approx(1, abs=1e-4)


@pytest.mark.parametrize("seed", range(5))
def test_agrees_with_slsqp_on_a_convex_problem(seed):
    random = np.random.default_rng(seed)
    centre, rows = 3 * random.normal(size=6), random.normal(size=(3, 6))
    problem = {
        "fun": lambda x: np.sum(np.cosh((x - centre) / 2)),
        "x0": random.normal(size=6),
        "bounds": Bounds(-1, 2),
        "constraints": [
            LinearConstraint(rows, -1, 1),
            {"type": "ineq", "fun": lambda x: 4 - x @ x},
        ],
    }
    ours, theirs = (
        minimize(**problem),
        scipy.optimize.minimize(**problem, method="SLSQP", tol=1e-10),
    )
    assert ours.success
    assert_allclose(ours.x, theirs.x, atol=1e-3)


def test_infeasible_linear_constraints_are_found_without_evaluating():
    result = minimize(
        distance, [0, 0], bounds=Bounds(0, 1), constraints=LinearConstraint([1, 1], 3)
    )
    assert (result.success, result.status, result.nfev, len(result.history)) == (False, 2, 0, 0)
    assert np.isnan([result.fun, result.optimality, *result.jac]).all()
    assert result.constr_violation >= 1 / 3


@pytest.mark.parametrize(
    "choices",
    [
        {"constraints": {"type": "eq", "fun": lambda x: x @ x + 1}},
        {"constraints": {"type": "ineq", "fun": lambda x: [x[0] - 2, -x[0]]}},
        {"constraints": {"type": "ineq", "fun": shortfall}, "bounds": Bounds(0, 1)},
        {"constraints": {"type": "eq", "fun": shortfall}, "bounds": Bounds(1, 1)},
    ],
)
def test_infeasible_nonlinear_constraints(choices):
    result = minimize(distance, [0.5, 0.5], **choices)
    assert (result.success, result.status) == (False, 3)
    assert result.constr_violation >= 1


def test_an_unbounded_problem_is_not_a_success():
    result = minimize(lambda x: x[0], [0.0], jac=lambda x: [1.0])
    assert not result.success and "unbounded" in result.message


def test_an_objective_that_is_never_defined_is_not_a_success():
    result = minimize(lambda x: np.nan, [0.0])
    assert not result.success and np.isnan(result.fun)
