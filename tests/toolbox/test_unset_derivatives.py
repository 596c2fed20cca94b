"""Derivatives that a script leaves unset without saying so, and differences near constraints."""

import numpy as np
import pytest
from support.drivers import SOLVERS, solve
from support.problems import INF, SIMPLEX, least_squares, nearest_point

every_solver = pytest.mark.parametrize("solver", SOLVERS)
every_check = pytest.mark.parametrize("check", ["Verify Level = 0", "Verify Level = -1"])


def disc(target, x0, jacobian=None):
    limits = {"bl": (-INF,) * 3, "bu": (INF, INF, 1)}
    return nearest_point(target, x0, constraints=lambda x: [x @ x], jacobian=jacobian, **limits)


@every_solver
@every_check
@pytest.mark.parametrize("from_the_answer", [False, True])
@pytest.mark.parametrize("jacobian", [None, lambda x: [[2 * x[0], np.nan]]])
def test_one_solves_estimates_are_not_the_nexts_constants(solver, check, from_the_answer, jacobian):
    first = solve(solver, disc((3, 4), (0.1, 0.1), jacobian), check)
    assert (first.ifail, first.x) == (0, pytest.approx((0.6, 0.8), abs=1e-5))
    x0 = first.x if from_the_answer else (0.1, 0.1)
    second = solve(solver, disc((4, 3), x0, jacobian), check, cjac=first.cjac)
    assert (second.ifail, second.message) == (0, "")
    assert second.x == pytest.approx((0.8, 0.6), abs=1e-5)


TIMES = np.linspace(0, 2, 9)


def decay(y, x0, jacobian):
    return least_squares(lambda p: p[0] * np.exp(p[1] * TIMES), jacobian, y, x0)


@every_check
def test_one_fits_estimates_are_not_the_nexts_constants(check):
    first = solve("e04us", decay(2 * np.exp(-TIMES), (1, 0), None), check)
    second = solve("e04us", decay(3 * np.exp(-2 * TIMES), first.x, None), check, fjac=first.fjac)
    assert (second.ifail, second.x) == (0, pytest.approx((3, -2), abs=1e-5))


@every_check
def test_an_unset_element_that_is_zero_only_at_the_start(check):
    def first_column(p):
        return np.column_stack([np.exp(p[1] * TIMES), np.full(TIMES.size, np.nan)])

    result = solve("e04us", decay(2 * np.exp(-TIMES), (0, 0), first_column), check)
    assert (result.ifail, result.x) == (0, pytest.approx((2, -1), abs=1e-5))


@every_solver
def test_an_unset_element_that_is_zero_all_round_the_start(solver):
    """The wall at y = 1 does not show in the first point's neighbourhood."""
    problem = nearest_point(
        (3, 4),
        (0, 0),
        bl=(-INF,) * 3,
        bu=(INF, INF, 1),
        constraints=lambda x: [x[0] + max(x[1] - 1, 0) ** 2 / 2],
        jacobian=lambda x: [[1, np.nan]],
    )
    expected = solve(solver, problem.but(jacobian=lambda x: [[1, max(x[1] - 1, 0)]]))
    result = solve(solver, problem)
    assert (result.ifail, result.x) == (0, pytest.approx(expected.x, abs=1e-4))


def triangle(x0, target):
    return nearest_point(target, x0, bl=(0, 0, -INF), bu=(INF, INF, 1), a=((1, 1),))


@every_solver
@pytest.mark.parametrize(
    "options", [["Verify Level = 0"], ["Verify Level = 3"], ["Derivative Level = 0"]]
)
@pytest.mark.parametrize(
    ("x0", "target", "answer"),
    [((0.5, 0.5), (0.2, 0.1), (0.2, 0.1)), ((1, 0), (1, 2), (0, 1)), ((0, 0), (2, 2), (0.5, 0.5))],
)
def test_nothing_is_evaluated_beyond_a_linear_inequality(solver, options, x0, target, answer):
    problem = triangle(x0, target).at_derivative_level(0 if "Deriv" in options[0] else 3)
    result = solve(solver, problem, *options)
    assert (result.ifail, result.x) == (0, pytest.approx(answer, abs=1e-5))
    assert result.points().sum(axis=1).max() <= 1 + 1e-15
    assert result.points().min() >= 0


@every_solver
def test_the_cheap_check_keeps_a_linear_equality(solver):
    assert solve(solver, SIMPLEX).points().sum(axis=1) == pytest.approx(1, abs=1e-14)


@pytest.mark.parametrize("solver", ["e04uc", "e04uf", "e04wd"])
@pytest.mark.parametrize("total", [0.3, 0.7, 1.1, 1.9, 2.3, 3.7])
def test_rounding_in_a_row_is_not_taken_for_a_missing_element(solver, total):
    """The row is the square of a sum that an equality holds at zero, so it is 0 or about 1e-32."""
    weights = np.array([0.1, 0.7, 0.3, 0.0])

    def jacobian(x):
        slopes = 2 * (weights @ x - total) * weights
        return [np.where(slopes, slopes, np.nan), [np.nan, np.nan, np.nan, 2 * x[3]]]

    problem = nearest_point(
        (1, 2, 3, 4),
        (0.5, 0.1, 0.2, 0.3),
        a=(weights,),
        bl=(*[-INF] * 4, total, -INF, -INF),
        bu=(*[INF] * 4, total, 1, 4),
        constraints=lambda x: [(weights @ x - total) ** 2, x[3] ** 2],
        jacobian=jacobian,
    )
    result = solve(solver, problem, "Verify Level = -1")
    assert result.ifail == 0 and result.x[3] == pytest.approx(2)
    assert {call.mode for call in result.calls} <= {0, 2}
    assert len(result.points("confun")) < 2 * len(result.points())
