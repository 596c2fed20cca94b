"""Derivatives that are left unset are estimated, in all four solvers."""

import numpy as np
import pytest
from support.drivers import SOLVERS, solve
from support.expressions import formula
from support.problems import BALL, HEXAGON, HS57, HS71, INF, ROSENBROCK, SIMPLEX, unconstrained

NO_CHECK = "Verify Level = -1"
NONE_GIVEN = "Derivative Level = 0"


def with_gaps(derivative, *gaps):
    def partial(x):
        values = np.array(derivative(x), float)
        for gap in gaps:
            values[gap] = np.nan
        return values

    return partial


def probes(result, function):
    """(call, variable, offset) for each evaluation that moves one variable from an iterate."""
    found, centre = [], None
    for call in result.calls:
        if call.mode or np.count_nonzero(move := call.x - centre) > 1:
            centre = call.x
        elif call.function == function and move.any():
            found.append((call, int(np.abs(move).argmax()), move.sum()))
    return found


@pytest.mark.parametrize("problem", [BALL, HS57, SIMPLEX, ROSENBROCK], ids=range(4))
@pytest.mark.parametrize("level", [0, 1, 2])
@pytest.mark.parametrize("solver", SOLVERS)
def test_each_derivative_level_reaches_the_solution(solver, level, problem):
    result = solve(solver, problem.at_derivative_level(level), f"Derivative Level = {level}")
    assert result.ifail == 0
    assert result.x == pytest.approx(problem.best_x, abs=1e-4)
    if solver == "e04us":
        assert result.fjac == pytest.approx(problem.model_jacobian(result.x), abs=1e-5)
    else:
        assert result.objgrd == pytest.approx(problem.gradient(result.x), abs=1e-5)
    if problem.ncnln:
        assert result.cjac == pytest.approx(problem.jacobian(result.x), abs=1e-5)


@pytest.mark.parametrize("problem", [HS71, HEXAGON], ids=["HS71", "hexagon"])
@pytest.mark.parametrize("solver", ["e04uf", "e04uc", "e04wd"])
def test_the_published_problems_need_no_derivatives(solver, problem):
    result = solve(solver, problem.at_derivative_level(0), NONE_GIVEN)
    assert (result.ifail, result.objf) == (0, pytest.approx(problem.best_f, abs=1e-5))


@pytest.mark.parametrize("solver", ["e04uf", "e04uc", "e04wd"])
def test_only_the_unset_elements_are_estimated(solver):
    problem = HS71.but(
        gradient=with_gaps(HS71.gradient, 0), jacobian=with_gaps(HS71.jacobian, (0, 1), (1, 2))
    )
    result = solve(solver, problem, NONE_GIVEN, NO_CHECK)
    assert result.x == pytest.approx(HS71.best_x, abs=1e-4)
    assert {j for _, j, _ in probes(result, "objfun")} == {0}
    asked = {(j, tuple(call.need > 0)) for call, j, _ in probes(result, "confun")}
    assert asked == {(1, (True, False)), (2, (False, True))}


def test_e04us_asks_for_one_subfunction_when_one_is_enough():
    problem = HS57.but(model_jacobian=with_gaps(HS57.model_jacobian, (6, 1)))
    result = solve("e04us", problem, "Derivative Level = 2", NO_CHECK)
    assert result.x == pytest.approx(HS57.best_x, abs=1e-4)
    assert {(j, call.need) for call, j, _ in probes(result, "objfun")} == {(1, 7)}


@pytest.mark.parametrize("width", [1, 1e-5, 1e-9, 0])
@pytest.mark.parametrize("options", [[], ["Difference Interval = 1e-4"]], ids=["auto", "given"])
@pytest.mark.parametrize("solver", SOLVERS)
def test_no_point_lies_outside_the_bounds(solver, options, width):
    lower, upper = np.array([0.5, -0.3 - width, 0]), np.array([0.5 + width, -0.3, 0.4])
    problem = BALL.but(bl=(*lower, -INF, -INF), bu=(*upper, 5, 1)).at_derivative_level(0)
    result = solve(solver, problem, NONE_GIVEN, *options)
    points = np.array([call.x for call in result.calls])
    assert ((lower <= points) & (points <= upper)).all()
    assert result.x[1:] == pytest.approx([-0.3, 0.4], abs=2e-6)


def test_a_fixed_variables_missing_derivative_is_zero():
    problem = BALL.but(bl=(0.5, *BALL.bl[1:]), bu=(0.5, *BALL.bu[1:])).at_derivative_level(0)
    result = solve("e04uc", problem, NONE_GIVEN)
    assert (result.ifail, result.objgrd[0], result.cjac[0, 0]) == (0, 0, 0)


@pytest.mark.parametrize("solver", SOLVERS)
def test_the_given_intervals_are_used_towards_the_farther_bound_and_then_centrally(solver):
    options = "Difference Interval = 1e-7", "Central Difference Interval = 1e-5"
    result = solve(solver, BALL.at_derivative_level(2), "Derivative Level 2", NO_CHECK, *options)
    offsets = [offset for _, _, offset in probes(result, "objfun")]
    assert offsets[:3] == pytest.approx(-1e-7 * (np.sign(BALL.x0) + BALL.x0), rel=1e-6)
    scale = 1 + np.abs(result.x)
    assert offsets[-6:] == pytest.approx(np.outer(1e-5 * scale, [1, -1]).ravel(), rel=1e-4)


@pytest.mark.parametrize("solver", SOLVERS)
def test_central_differences_take_over_near_the_solution(solver):
    result = solve(solver, ROSENBROCK.at_derivative_level(0), NONE_GIVEN, NO_CHECK)
    *_, (_, _, ahead), (_, _, behind) = probes(result, "objfun")
    assert ahead == pytest.approx(-behind)


def test_automatic_intervals_suit_each_variables_scale():
    scales = np.array([1e3, 1, 3e-2])
    problem = unconstrained(lambda x: np.hypot(1, scales * x - 1).sum(), None, (0, 0, 0))
    result = solve("e04uc", problem, NONE_GIVEN, "Iteration Limit = 1")
    forward = [offset for _, _, offset in probes(result, "objfun")[-3:]]
    assert forward * scales == pytest.approx([forward[1]] * 3, rel=0.1)
    u = scales * result.x - 1
    assert result.objgrd == pytest.approx(scales * u / np.hypot(1, u), rel=1e-4, abs=1e-3)


def test_choosing_an_interval_takes_at_most_six_calls_a_variable():
    result = solve("e04uc", ROSENBROCK.at_derivative_level(0), NONE_GIVEN, "Iteration Limit = 0")
    assert 2 <= len(probes(result, "objfun")) <= 6 * 2


@pytest.mark.parametrize("solver", ["e04uf", "e04uc"])
def test_a_constant_element_is_not_estimated_at_every_iterate(solver):
    problem = unconstrained(
        lambda x: ROSENBROCK.objective(x[:2]) + 3 * x[2], None, (-1.2, 1, 0), bl=(-INF, -INF, 0)
    )
    result = solve(solver, problem, NONE_GIVEN)
    counts = np.bincount([j for _, j, _ in probes(result, "objfun")])
    assert counts[0] >= result.iter > counts[2]
    assert result.objgrd[2] == pytest.approx(3)


@pytest.mark.parametrize(
    ("objective", "best"),
    [
        (lambda x: x[0] ** 4 - 4 * x[0] + (x[1] - 1) ** 2, (1, 1)),
        (lambda x: max(x[0] - 1, 0) ** 2 - x[0] + (x[1] - 1) ** 2, (1.5, 1)),
        (lambda x: (x[0] * x[1] - 2) ** 2 + (x[1] - 1) ** 2, (2, 1)),
    ],
    ids=["quartic", "linear at first", "product"],
)
def test_an_element_that_only_starts_out_constant_does_not_mislead(objective, best):
    result = solve("e04uc", unconstrained(objective, None, (0, 0)), NONE_GIVEN)
    assert (result.ifail, result.x) == (0, pytest.approx(best, abs=1e-4))


@pytest.mark.parametrize("solver", ["e04uf", "e04uc", "e04wd"])
def test_a_difference_turns_back_where_the_function_is_undefined(solver):
    problem = unconstrained(lambda x: (x[0] + 1) ** 2 if x[0] <= 1 else np.nan, None, (1,))
    assert solve(solver, problem, NONE_GIVEN).x == pytest.approx([-1], abs=1e-5)


def test_an_interval_that_rounding_swallows_at_a_corner_does_not_hang():
    """x cannot move either way by itself, so it is differenced from a point just inside."""
    problem = formula(
        lambda x, y: (x - 1) ** 2 + y,
        (1, 1),
        linear=[((1, -1), -INF, 0), ((1, 1), 2, INF)],
    ).at_derivative_level(0)
    result = solve("e04uc", problem, "Derivative Level = 0", "Difference Interval = 1e-20")
    assert len(result.calls) < 10_000
