"""The derivative checks catch a wrong derivative, and never condemn a right one."""

import zlib

import numpy as np
import pytest
from support.drivers import SOLVERS, solve
from support.problems import BALL, HS57, HS71, INF, unconstrained

LEVELS = (0, 1, 2, 3, 10, 11, 12, 13)
CHECK_ONLY = "Major Iterations Limit = 0"


def is_condemned(solver, result):
    return result.ifail == (8 if solver == "e04wd" else 7)


def spoil(derivative, index, change):
    def spoilt(x):
        values = np.array(derivative(x), float)
        values[index] = change(values[index])
        return values

    return spoilt


WRONG_OBJECTIVE = BALL.but(
    gradient=spoil(BALL.gradient, 1, np.negative),
    model_jacobian=spoil(BALL.model_jacobian, (1, 1), np.negative),
)
WRONG_CONSTRAINT = BALL.but(jacobian=spoil(BALL.jacobian, (0, 1), np.negative))


@pytest.mark.parametrize("level", LEVELS)
@pytest.mark.parametrize("solver", SOLVERS)
def test_a_wrong_element_is_named_at_every_level(solver, level):
    """It stops the solve only where its own group's elements are checked."""
    element = "fjac(2,2)" if solver == "e04us" else "objgrd(2)"
    for problem, name, bit in ((WRONG_OBJECTIVE, element, 1), (WRONG_CONSTRAINT, "cjac(1,2)", 2)):
        result = solve(solver, problem, f"Verify Level = {level}")
        assert is_condemned(solver, result) == bool(level % 10 & bit)
        assert result.ifail != 0
        assert name.removeprefix("objgrd") in result.message
        assert result.iter == 0 or not level % 10 & bit


@pytest.mark.parametrize(("level", "factor"), [(0, 1.12), (3, 1.12), (0, 3)])
@pytest.mark.parametrize("solver", ["e04uc", "e04uf", "e04wd"])
def test_a_gradient_that_is_too_large_still_leads_to_the_answer(solver, level, factor):
    problem = HS71.but(gradient=lambda x: factor * HS71.gradient(x))
    result = solve(solver, problem, f"Verify Level = {level}")
    assert not is_condemned(solver, result)
    assert (result.ifail, result.x) == (0, pytest.approx(HS71.best_x, abs=1e-5))
    assert level or "cheap check" in result.message


def test_e04wd_stops_only_for_a_relative_difference_of_one():
    for factor, is_stopped in ((1.6, False), (2.1, True)):
        problem = HS71.but(gradient=spoil(HS71.gradient, 0, lambda g, k=factor: k * g))
        assert is_condemned("e04wd", solve("e04wd", problem, "Verify Level = 1")) == is_stopped
        assert is_condemned("e04uc", solve("e04uc", problem, "Verify Level = 1"))


@pytest.mark.parametrize("level", LEVELS)
@pytest.mark.parametrize("solver", SOLVERS)
def test_checking_does_not_change_the_solve(solver, level):
    checked = solve(solver, HS57, f"Verify Level = {level}")
    assert checked.ifail == 0
    assert checked.x.tolist() == solve(solver, HS57, "Verify Level = -1").x.tolist()


@pytest.mark.parametrize("solver", SOLVERS)
def test_level_minus_one_checks_nothing(solver):
    result = solve(solver, WRONG_OBJECTIVE, "Verify Level = -1", CHECK_ONLY)
    assert not is_condemned(solver, result)
    assert [call.function for call in result.calls] == ["confun", "objfun"]


@pytest.mark.parametrize("solver", SOLVERS)
def test_the_cheap_check_costs_one_call_of_each_function(solver):
    calls = solve(solver, BALL, CHECK_ONLY).calls
    assert [(call.function, call.mode) for call in calls[2:]] == [("confun", 0), ("objfun", 0)]


def columns_probed(result, function):
    """The variables that were moved alone."""
    moves = result.points(function) != result.points(function)[0]
    return sorted({int(row.argmax()) + 1 for row in moves if row.sum() == 1})


@pytest.mark.parametrize(
    ("options", "objective", "constraints"),
    [
        (["Verify Level = 0"], [], []),
        (["Verify Level = 1"], [1, 2, 3], []),
        (["Verify Level = 2"], [], [1, 2, 3]),
        (["Verify Level = 3"], [1, 2, 3], [1, 2, 3]),
        (["Verify", "Start Objective Check At Variable = 2"], [2, 3], [1, 2, 3]),
        (["Verify", "Stop Objective Check At Variable = 2"], [1, 2], [1, 2, 3]),
        (["Verify", "Start Constraint Check At Variable = 3"], [1, 2, 3], [3]),
        (["Verify", "Stop Constraint Check At Variable = 1"], [1, 2, 3], [1]),
        (["Verify", "Start Objective Check = 3", "Stop Objective Check = 2"], [1, 2], [1, 2, 3]),
        (["Verify", "Stop Objective Check = 4"], [1, 2, 3], [1, 2, 3]),
    ],
)
@pytest.mark.parametrize("solver", SOLVERS)
def test_the_level_and_the_ranges_choose_the_elements(solver, options, objective, constraints):
    result = solve(solver, BALL, CHECK_ONLY, *options)
    assert columns_probed(result, "objfun") == objective
    assert columns_probed(result, "confun") == constraints


def test_an_error_outside_the_range_is_let_through():
    options = "Verify Level = 1", "Start Objective Check At Variable = 3", CHECK_ONLY
    assert solve("e04uc", WRONG_OBJECTIVE, *options).ifail == 4


@pytest.mark.parametrize(("level", "first"), [(3, 2), (13, 4)])
@pytest.mark.parametrize("solver", SOLVERS)
def test_levels_from_ten_check_at_the_callers_point(solver, level, first):
    result = solve(solver, BALL.but(x0=(4, 0, 0)), f"Verify Level = {level}")
    assert result.points()[:3, 0] == pytest.approx(first, abs=1e-3)
    assert result.ifail == 0


@pytest.mark.parametrize("solver", SOLVERS)
def test_supplied_elements_are_checked_beside_missing_ones(solver):
    def with_gap(problem):
        return problem.but(jacobian=spoil(problem.jacobian, (0, 0), lambda _: np.nan))

    wrong = solve(solver, with_gap(WRONG_CONSTRAINT), "Derivative Level = 1", "Verify")
    assert is_condemned(solver, wrong)
    assert solve(solver, with_gap(BALL), "Derivative Level = 1", "Verify").ifail == 0


MISTAKES = {
    "sign": np.negative,
    "doubled": lambda g: 2 * g,
    "halved": lambda g: g / 2,
    "forgotten": lambda g: 0,
    "far too large": lambda g: 1e9 * g,
}


@pytest.mark.parametrize("j", range(4))
@pytest.mark.parametrize("mistake", MISTAKES)
@pytest.mark.parametrize(("scale", "offset"), [(1, 0), (1e8, 0), (1e-3, 0), (1, 1e5)])
def test_mistakes_are_caught_on_a_bound_and_at_any_scale(scale, offset, mistake, j):
    problem = HS71.but(
        objective=lambda x: scale * HS71.objective(x) + offset,
        gradient=spoil(lambda x: scale * HS71.gradient(x), j, MISTAKES[mistake]),
    )
    assert f"objgrd({j + 1})" in solve("e04uc", problem, "Verify Level = 1").message


def test_a_slope_where_there_is_none_is_caught():
    problem = unconstrained(lambda x: x[0] ** 2, lambda x: [2 * x[0], 1], (1, 1))
    assert "objgrd(2)" in solve("e04uc", problem).message


def test_an_element_with_some_correct_figures_is_queried_but_not_condemned(capsys):
    problem = HS71.but(gradient=spoil(HS71.gradient, 2, lambda g: 1.01 * g))
    assert solve("e04uc", problem, "Verify Level = 1", "Print Level = 1", CHECK_ONLY).ifail == 4
    (queried,) = (line for line in capsys.readouterr().out.splitlines() if "BAD?" in line)
    assert queried.split()[0] == "3"


@pytest.mark.parametrize("factor", [0.1, 0.4, 0, 2.5])
def test_e04wd_condemns_an_element_that_is_too_small_or_too_large(factor):
    problem = HS71.but(x0=(2, 3, 3, 2), gradient=spoil(HS71.gradient, 3, lambda g: factor * g))
    result = solve("e04wd", problem, "Verify Level = 3")
    assert result.ifail == 8 and "grad(4)" in result.message


@pytest.mark.parametrize("factor", [1.2, 0.8, 1.001])
@pytest.mark.parametrize("solver", ["e04uc", "e04uf", "e04wd"])
def test_a_queried_element_reaches_a_caller_who_prints_nothing(solver, factor):
    objective = HS71.but(gradient=spoil(HS71.gradient, 2, lambda g: factor * g))
    constraint = HS71.but(jacobian=spoil(HS71.jacobian, (1, 2), lambda g: factor * g))
    for problem, element in ((objective, "d(3)"), (constraint, "cjac(2,3)")):
        message = solve(solver, problem, "Verify Level = 3").message
        assert element in message and "kink" not in message


def noise(x):
    """Between -1 and 1, and unrelated at any two points."""
    return zlib.crc32(np.float64(x).tobytes()) / 2**31 - 1


def entropy(x):
    return x * np.log(x / (x + 2e-12))


ORDINARY = (-1.7, 0.0, 0.3, 1.0, 2.9)
TINY = (1e-12, 1e-9, 1e-7, 1e-5)
AWKWARD = {  # the function, its derivative, its lower bound, and where to check
    "x log x": (lambda x: x * np.log(x), lambda x: np.log(x) + 1, 1e-12, TINY),
    "sqrt": (np.sqrt, lambda x: 0.5 / np.sqrt(x), 1e-12, TINY),
    "log": (np.log, lambda x: 1 / x, 1e-12, TINY),
    "pole": (lambda x: 1 / x, lambda x: -1 / x**2, 1e-12, TINY),
    "power 0.9": (lambda x: x**0.9, lambda x: 0.9 * x**-0.1, 1e-12, TINY),
    "boundary layer": (
        lambda x: 1000 + entropy(x),
        lambda x: entropy(x) / x + 2e-12 / (x + 2e-12),
        1e-12,
        TINY,
    ),
    "undefined on one side": (np.sqrt, lambda x: 0.5 / np.sqrt(x), -INF, TINY),
    "kink": (np.abs, lambda x: np.copysign(1, x), -INF, (0, *TINY)),
    "kink by a bound": (lambda x: abs(x - 1e-13), lambda x: np.sign(x - 1e-13), 0, (0,)),
    "hinge": (lambda x: max(x, 0), lambda x: x >= 0, -INF, (0, -1e-9, 1e-9)),
    "jump": (lambda x: x + (x > 0), lambda x: 1, -INF, (0, -1e-9, 1e-9)),
    "narrow step": (
        lambda x: 1e-13 * np.arctan(1e13 * x),
        lambda x: 1 / (1 + 1e26 * x**2),
        -INF,
        (0, 1e-13),
    ),
    "ripple": (lambda x: 1e-13 * np.sin(1e13 * x), lambda x: np.cos(1e13 * x), -INF, (0, 1e-9)),
    "steep": (lambda x: np.exp(1e7 * x), lambda x: 1e7 * np.exp(1e7 * x), -INF, (0, 1e-7)),
    "flat": (lambda x: 1e-14 * x**2, lambda x: 2e-14 * x, -INF, (*ORDINARY, 1e12)),
    "inflection": (lambda x: 1e9 * x**3, lambda x: 3e9 * x**2, -INF, (0, 1e-9)),
    "large x": (np.sin, np.cos, -INF, (1e4, 1e6, 1e8, 1e12)),
    "huge offset": (lambda x: 1e15 + np.sin(x), np.cos, -INF, ORDINARY),
    "cancellation": (lambda x: (1e13 + np.exp(x)) - 1e13, np.exp, -INF, ORDINARY),
    "single precision": (lambda x: float(np.float32(5e3 + np.exp(x))), np.exp, -INF, ORDINARY),
    "three decimals": (lambda x: round(np.exp(x), 3), np.exp, -INF, ORDINARY),
    "faint noise": (lambda x: np.exp(x) + 1e-8 * noise(x), np.exp, -INF, np.linspace(-2, 2, 15)),
    "loud noise": (lambda x: np.exp(x) + 1e-4 * noise(x), np.exp, -INF, np.linspace(-2, 2, 15)),
}
FINER_THAN_ANY_STEP = ("kink by a bound", "narrow step", "ripple")  # These earn a warning.


@pytest.mark.parametrize("name", AWKWARD)
@pytest.mark.parametrize(("solver", "level"), [("e04uc", 0), ("e04uf", 3), ("e04wd", 3)])
def test_a_right_derivative_is_never_condemned(solver, level, name):
    function, derivative, lower, points = AWKWARD[name]
    for point in points:
        problem = unconstrained(
            lambda x: function(x[0]),
            lambda x: [derivative(x[0])],
            (point,),
            bl=(lower, -INF),
            bu=(INF, INF),
            constraints=lambda x: [function(x[0])],
            jacobian=lambda x: [[derivative(x[0])]],
        )
        with np.errstate(all="ignore"):
            result = solve(solver, problem, f"Verify Level {level}", "Crash Tol 0", CHECK_ONLY)
        assert not is_condemned(solver, result), point
        assert "likely cause" not in result.message, point
        assert "cheap check" not in result.message or name in FINER_THAN_ANY_STEP, point
        assert result.points().min() >= lower
