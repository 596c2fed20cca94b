"""Kinds of small problem on which SQP solvers are known to fail, each with a few relatives."""

import numpy as np
import pytest
from numpy import exp, log, pi, sqrt, tan
from support.drivers import solve
from support.expressions import formula, violations
from support.problems import INF

FREE, POSITIVE = (-INF, INF), (0, INF)
LINEAR_INFEASIBLE = {"e04uf": 2, "e04wd": 4}
NONLINEAR_INFEASIBLE = {"e04uf": 3, "e04wd": 4}

pytestmark = pytest.mark.parametrize("solver", ["e04uf", "e04wd"])


def squares(*x):
    return sum(v * v for v in x)


def attempt(solver, problem, level):
    return solve(solver, problem.at_derivative_level(level), f"Derivative Level = {level}")


def assert_solved(result, x, tolerance=1e-5):
    assert result.ifail == 0
    assert result.x == pytest.approx(x, abs=tolerance)


@pytest.mark.parametrize("gap", [1, 1e-4, 1e6])
def test_linear_infeasibility_is_found_without_evaluating(solver, gap):
    problem = formula(squares, (1, 2), [(1 + gap, INF), POSITIVE], [((1, 1), 1, 1)])
    result = solve(solver, problem)
    assert (result.ifail, result.calls) == (LINEAR_INFEASIBLE[solver], [])
    assert violations(problem, result.x).sum() == pytest.approx(gap)


@pytest.mark.parametrize("level", [3, 0])
@pytest.mark.parametrize(
    ("x0", "nonlinear"),
    [
        ((0.3, 0.6), [(lambda x, y: x, 1, INF), (lambda x, y: x, -INF, 0)]),
        ((0.3, 0.6), [(lambda x, y: x, 1e-3, INF), (lambda x, y: x, -INF, 0)]),
        ((1, 2), [(squares, -1, -1)]),
        ((0, 0), [(squares, -INF, -1)]),
        ((5, 3), [(squares, -INF, 1), (lambda x, y: squares(x - 3, y), -INF, 1)]),
        ((1, 1), [(squares, 1, 1), (squares, 4, 4)]),
        ((2, -1), [(lambda x, y: y - x * x, 1, INF), (lambda x, y: y + x**4, -INF, 0)]),
    ],
)
def test_nonlinear_infeasibility_is_no_success(solver, x0, nonlinear, level):
    result = attempt(solver, formula(squares, x0, nonlinear=nonlinear), level)
    assert result.ifail == NONLINEAR_INFEASIBLE[solver]
    assert (result.istate < 0).any()


@pytest.mark.parametrize(("n", "m"), [(22, 50), (1, 3), (5, 5)])
def test_more_equalities_than_can_hold(solver, n, m):
    constants = [(lambda *x: 1, value, value) for value in np.linspace(0.9, 4, m)]
    problem = formula(lambda *x: 0 * x[0], (0,) * n, None, [((1,) * n, 1, 1)], constants)
    assert solve(solver, problem).ifail == NONLINEAR_INFEASIBLE[solver]


@pytest.mark.parametrize("level", [3, 0])
@pytest.mark.parametrize("copies", [2, 5])
def test_more_equalities_than_variables_that_agree(solver, copies, level):
    circles = [(lambda x, y, k=k: k * squares(x, y), 2 * k, 2 * k) for k in range(1, copies + 1)]
    problem = formula(lambda x, y: x + y, (-3, 0.5), nonlinear=circles)
    assert_solved(attempt(solver, problem, level), (-1, -1))


@pytest.mark.parametrize("x0", [(0.9, 0.5), (1, 1), (0.5, 0), (1e-3, 1)])
def test_differences_stay_inside_the_bounds(solver, x0):
    nonlinear = [(lambda x, y: sqrt(x) + y, 0, 1.5)]
    problem = formula(lambda x, y: y * y - x * x, x0, [(0, 1)] * 2, nonlinear=nonlinear)
    result = solve(solver, problem.at_derivative_level(0), "Derivative Level 0", "Crash Tol 0")
    assert_solved(result, (1, 0))
    assert all(call.x.min() >= 0 and call.x.max() <= 1 for call in result.calls)


@pytest.mark.parametrize("crash", [(), ("Crash Tolerance = 0",)])
@pytest.mark.parametrize("z", [1.5608, 1.57, -1.5608, 1.5])
def test_a_huge_first_gradient(solver, z, crash):
    problem = formula(
        lambda x, y, z: squares(x - 2, y - 2, tan(z) + 1.2289),
        (-1.82, -1.73, z),
        [(-5, 10), (-5, 10), (-pi / 2, pi / 2)],
        nonlinear=[(lambda x, y, z: x - y**3, 0, INF), (lambda x, y, z: y - x**3, 0, INF)],
    )
    result = solve(solver, problem, *crash)
    assert result.ifail == 0
    assert result.objf in (pytest.approx(2, abs=1e-5), pytest.approx(18, abs=1e-5))


@pytest.mark.parametrize("x0", [(30, 1), (100, -3)])
def test_an_exponential_wall(solver, x0):
    problem = formula(lambda x, y: exp(x) - x + (y - 2) ** 2, x0)
    assert_solved(solve(solver, problem, "Major Iterations Limit = 500"), (0, 2))


@pytest.mark.parametrize("level", [3, 0])
@pytest.mark.parametrize("x0", [(2500, 500), (10, 4000), (4999, 1), (0, 0)])
def test_a_flat_objective(solver, x0, level):
    def utility(x, y):
        return -0.05 * x**0.64 - 0.4 * y**0.36

    result = attempt(solver, formula(utility, x0, [POSITIVE] * 2, [((1, 1), 5000, 5000)]), level)
    assert_solved(result, (3901.69, 1098.31), 0.02)
    assert result.objf == pytest.approx(-14.9138395, abs=1e-7)


@pytest.mark.parametrize("level", [3, 0])
@pytest.mark.parametrize("x0", [(0, 5), (1.234, 5.678), (0, 0), (2e-13, 0), (-2, 1e-9)])
def test_an_infinite_gradient_on_a_bound(solver, x0, level):
    nonlinear = [(lambda x, y: y - 8 * x**3, 0, INF), (lambda x, y: y - (1 - x) ** 3, 0, INF)]
    gradient = np.errstate(all="ignore")(lambda x: np.array([0, 0.5 / sqrt(x[1])]))
    problem = formula(lambda x, y: sqrt(y), x0, [FREE, POSITIVE], (), nonlinear, gradient=gradient)
    assert_solved(attempt(solver, problem, level), (1 / 3, 8 / 27))


@pytest.mark.parametrize("x0", [(1, 0, 0), (0.001, 0.5, 0.4), (5, 5, 5)])
def test_an_objective_undefined_on_its_bounds(solver, x0):
    def entropy(*x):
        return sum(v * log(v) for v in x)

    problem = formula(entropy, x0, [POSITIVE] * 3, [((1, 1, 1), 1, 1)])
    assert_solved(solve(solver, problem), [1 / 3] * 3)


@pytest.mark.parametrize("level", [3, 0])
@pytest.mark.parametrize("size", [150000, 1e3, 1e7])
def test_a_start_at_the_answer_with_a_large_objective(solver, size, level):
    result = attempt(solver, formula(lambda x: squares(size - x, size + x), (0,)), level)
    assert_solved(result, (0,))


@pytest.mark.parametrize("offset", [1e8, 1e12, 1e14])
def test_a_large_objective_does_not_pass_for_stationarity(solver, offset):
    problem = formula(lambda x, y: offset + squares(x - 1, 3 * (y - 2)), (1000, -3))
    assert_solved(solve(solver, problem), (1, 2), 1e-3)


@pytest.mark.parametrize("scale", [1e-6, 1e-8, 1e-10])
def test_a_tiny_objective_does_not_pass_for_stationarity(solver, scale):
    def variance(x, y, z):
        return scale * (x * x + 2 * y * y + 3 * z * z)

    problem = formula(variance, (1 / 3,) * 3, [(0, 1)] * 3, [((1, 1, 1), 1, 1)])
    assert_solved(solve(solver, problem), (6 / 11, 3 / 11, 2 / 11), 1e-3)


@pytest.mark.parametrize("is_linear", [True, False])
@pytest.mark.parametrize("x0", [(0, 0), (1, 1), (-1, 3)])
def test_a_degenerate_vertex(solver, x0, is_linear):
    rows = [((1, 0), 0, 0), ((0, 1), 0, 0), ((1, 0), -INF, 0), ((0, 1), -INF, 0), ((1, 1), -INF, 0)]
    functions = [(lambda *x, row=row: np.dot(row, x), low, high) for row, low, high in rows]
    problem = formula(squares, x0, None, *((rows, ()) if is_linear else ((), functions)))
    assert_solved(solve(solver, problem), (0, 0))


@pytest.mark.parametrize("n", [1, 3])
def test_a_start_where_every_gradient_vanishes(solver, n):
    result = solve(solver, formula(squares, (0,) * n, nonlinear=[(squares, 1, INF)]))
    assert (result.ifail, result.objf) == (0, pytest.approx(1, abs=1e-5))


@pytest.mark.parametrize("objective_scale", [1e-3, 1, 1e8])
@pytest.mark.parametrize("constraint_scale", [1e-2, 1, 1e5])
@pytest.mark.parametrize("unit", [1e-4, 1, 1e4])
def test_bad_scaling(solver, objective_scale, constraint_scale, unit):
    circle = (lambda x, y: constraint_scale * (squares(x / unit, y) - 25), -INF, 0)
    problem = formula(
        lambda x, y: objective_scale * squares(x / unit - 6, y - 8), (unit, -1), nonlinear=[circle]
    )
    result = solve(solver, problem, "Major Iterations Limit = 100")
    assert result.ifail == 0
    assert result.x == pytest.approx((3 * unit, 4), rel=1e-3)


@pytest.mark.parametrize("radius", [1, 1e2, 1e3])
def test_a_long_way_round_a_large_constraint(solver, radius):
    circle = [(squares, radius**2, radius**2)]
    result = solve(solver, formula(lambda x, y: 3 * x + 4 * y, (radius, 0), nonlinear=circle))
    assert_solved(result, (-0.6 * radius, -0.8 * radius), 1e-5 * radius)


@pytest.mark.parametrize(
    "problem",
    [
        formula(lambda x, y: y * y - x, (0, 1)),
        formula(lambda x, y: -x - y, (1, 1), [POSITIVE] * 2, [((1, -1), 0, 1)]),
        formula(lambda x, y: -x, (1, 3), nonlinear=[(lambda x, y: y * y, -INF, 1)]),
        formula(lambda x, y: x**3 + y * y, (-1, 1)),
    ],
)
def test_an_unbounded_problem_is_called_so(solver, problem):
    result = solve(solver, problem, "Major Iterations Limit = 1000")  # e04wd's default
    assert result.ifail == {"e04uf": 6, "e04wd": 5}[solver]
    assert "unbounded" in result.message
