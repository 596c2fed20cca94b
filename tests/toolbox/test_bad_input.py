"""Bad input is refused with a message that names the argument, and the index from one."""

import re

import numpy as np
import pytest
from support.drivers import E04U, SOLVERS, Functions, arguments, e04uf_steps, saved_arrays, solve
from support.problems import BALL, HS71, INF, ROSENBROCK

import naglike

NAN = np.nan


def assert_refused(result, ifail, message):
    assert isinstance(result.complaint, naglike.NagError)
    assert message in result.message
    assert (result.ifail, result.calls) == (ifail, [])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"x": [0, NAN, 0]}, "x(2) = nan"),
        ({"x": [0, 0, INF]}, "x(3) = inf"),
        ({"x": []}, "n = 0"),
        ({"x": np.ones((3, 3))}, "x has shape (3, 3)"),
        ({"x": np.ones((3, 1, 1))}, "x has 3 dimensions"),
        ({"x": [1j, 0, 0]}, "x must hold real numbers"),
        ({"x": np.array([1j, 0, 0])}, "not complex128"),
        ({"x": "123"}, "x must hold real numbers"),
        ({"x": [[1, 2], [3]]}, "x must be a rectangular array"),
        ({"a": [[1, NAN, 1]]}, "a(1,2) = nan"),
        ({"a": [[1, 1]]}, "a has shape (1, 2)"),
        ({"a": np.ones((3, 1))}, "a has shape (3, 1)"),
        ({"bl": [-2, -2, -2, NAN, -INF]}, "bl(4) = nan"),
        ({"bu": [2, 2, 2, 5, NAN]}, "bu(5) = nan"),
        ({"bl": [-2, 3, -2, -INF, -INF]}, "bl(2) = 3.0 exceeds bu(2) = 2.0"),
        ({"bl": [-2, -2, -2, 6, -INF]}, "linear constraint 1"),
        ({"bl": [-2, -2, -2, -INF, 2]}, "nonlinear constraint 1"),
        ({"bl": [1e20, -2, -2, 0, 0], "bu": [1e20, 2, 2, 5, 1]}, "bl(1) = 1e+20 and bu(1)"),
        ({"bu": [None, 2, 2, 5, 1]}, "bu(1) is None"),
        ({"bl": [-2, "-2", -2, 0, 0]}, "bl(2) is '-2'"),
        ({"a": [[1, 1, 2j]]}, "a(1,3) is 2j"),
        ({"x": np.ma.masked_equal([0, -999, 0], -999)}, "x(2) is masked"),
        ({"bu": [2, 2, np.ma.masked, 5, 1]}, "bu(3) is masked"),
        ({"a": [np.ma.masked_equal([1, 1, 0], 0)]}, "a(1,3) is masked"),
        ({"n": np.ma.masked}, "n is masked"),
        ({"a": np.zeros((1, 3)), "bl": [-2] * 6, "bu": [2] * 6}, "bl has 6 elements"),
        ({"bl": [-2, -2]}, "bl has 2 elements"),
        ({"bl": [-2] * 6}, "bl has 6 elements"),
        ({"bu": [2, 2, 2, 5]}, "bu has 4 elements"),
        ({"istate": [0] * 4}, "istate has 4 elements"),
        ({"istate": [0, 0.5, 0, 0, 0]}, "istate(2) = 0.5"),
        ({"clamda": [0] * 4}, "clamda has 4 elements"),
        ({"cjac": np.zeros((1, 2))}, "cjac has shape (1, 2)"),
        ({"n": 0}, "n = 0"),
        ({"n": 2.5}, "n = 2.5"),
        ({"nclin": -1}, "nclin = -1"),
        ({"ncnln": -1}, "ncnln = -1"),
        ({"ncnln": [1, 1]}, "ncnln must be one number"),
        ({"n": 10_001}, "too large: n = 10001"),
        ({"n": 10**400}, "too large: n = 1000"),
        ({"nclin": 10**9}, "too large: nclin = 1000000000"),
        ({"ncnln": 10**9}, "too large: ncnln = 1000000000"),
        ({"ncnln": 10**9}, "8 GiB"),
        ({"nclin": -1, "ncnln": -2}, "nclin = -1"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
@pytest.mark.parametrize("solver", SOLVERS)
def test_arguments_of_every_solver(solver, changes, message):
    assert_refused(solve(solver, BALL, **changes), 2 if solver == "e04wd" else 9, message)


@pytest.mark.parametrize(
    ("solver", "changes", "message"),
    [
        ("e04uf", {"irevcm": 7}, "irevcm = 7"),
        ("e04uf", {"irevcm": 3}, "no solve in progress"),
        ("e04uf", {"irevcm": -1}, "no solve in progress"),
        ("e04uf", {"c": []}, "c has 0 elements"),
        ("e04uf", {"objgrd": [0, 0]}, "objgrd has 2 elements"),
        ("e04uf", {"r": np.eye(2)}, "r has shape (2, 2)"),
        ("e04uf", {"cwsav": [""] * 5}, "cwsav"),
        ("e04uc", {"r": np.eye(2)}, "r has shape (2, 2)"),
        ("e04uc", {"objfun": "objfun"}, "objfun must be a function"),
        ("e04uc", {"confun": "e04udm"}, "confun must be a function"),
        ("e04us", {"y": [2, NAN, 6]}, "y(2) = nan"),
        ("e04us", {"y": np.ma.masked_equal([2, -999, 6], -999)}, "y(2) is masked"),
        ("e04us", {"y": []}, "m = 0"),
        ("e04us", {"m": 3e8}, "too large: m = 300000000"),
        ("e04us", {"m": 4, "fjac": np.zeros((4, 3))}, "y has 3 elements"),
        ("e04us", {"fjac": np.zeros((2, 3))}, "fjac has shape (2, 3)"),
        ("e04wd", {"h": np.eye(2)}, "h has shape (2, 2)"),
        ("e04wd", {"ccon": []}, "ccon has 0 elements"),
    ],
)
def test_arguments_of_one_solver(solver, changes, message):
    assert_refused(solve(solver, BALL, **changes), 2 if solver == "e04wd" else 9, message)


@pytest.mark.parametrize(
    ("solver", "changes", "message"),
    [
        ("e04uf", {"istate": [0, 5, 0, 0, 0]}, "istate(2) = 5"),
        ("e04uc", {"istate": [0, 0, -3, 0, 0]}, "istate(3) = -3"),
        ("e04uc", {"istate": [0, 0, 0, 0, 2], "clamda": [0, 0, 0, 0, NAN]}, "clamda(5) = nan"),
        ("e04us", {"r": np.diag([1, NAN, 1])}, "r(2,2) = nan"),
        ("e04wd", {"h": np.diag([1, -1, 1])}, "h must be positive definite"),
    ],
)
def test_arguments_of_a_warm_start(solver, changes, message):
    result = solve(solver, BALL, "Warm Start", **changes)
    assert_refused(result, 2 if solver == "e04wd" else 9, message)


@pytest.mark.parametrize(
    ("pairs", "message"), [(["n"], "pairs"), (["ncnl", 1], "'ncnl' is not an optional input")]
)
@pytest.mark.parametrize("solver", SOLVERS)
def test_optional_pairs(solver, pairs, message):
    with pytest.raises(naglike.NagError, match=message):
        getattr(naglike, solver)(*arguments(solver, BALL).values(), *pairs)


@pytest.mark.parametrize("name", ["lwsav", "iwsav", "rwsav"])
@pytest.mark.parametrize("damage", [np.zeros_like, lambda a: a[:-1], lambda a: np.roll(a, 1)])
@pytest.mark.parametrize("solver", E04U)
def test_saved_arrays_that_are_not_from_e04wb(solver, damage, name):
    assert_refused(solve(solver, BALL, **{name: damage(saved_arrays(solver)[name])}), 9, name)


@pytest.mark.parametrize(
    ("solver", "owner"), [("e04uf", "e04uc"), ("e04uc", "e04us"), ("e04us", "e04uc")]
)
def test_saved_arrays_of_another_routine(solver, owner):
    assert_refused(solve(solver, BALL, **saved_arrays(owner)), 9, f"initialised for {owner}")


def paused(problem):
    """The inputs of e04uf's third call."""
    steps = e04uf_steps(arguments("e04uf", problem), Functions(problem))
    return [next(steps) for _ in range(3)][-1][0]


@pytest.mark.parametrize("name", ["a", "bl", "bu", "r", "iwork", "work", "iwsav", "rwsav"])
def test_an_array_changed_during_a_solve(name):
    inputs = paused(HS71)
    changed = inputs[name].copy()
    changed.flat[100 if name.endswith("sav") else 0] += 1
    with pytest.raises(naglike.NagError, match=rf"e04uf: {name}\b.*ifail = 9"):
        naglike.e04uf(**inputs | {name: changed})
    assert naglike.e04uf(**inputs).irevcm > 0


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"ncnln": 1}, "ncnln = 1, but was 2"),
        ({"nclin": 0, "ncnln": 2}, "nclin = 0, but was 1"),
        ({"n": 3, "ncnln": 2}, "n = 3, but was 4"),
        ({"irevcm": 2}, "irevcm = 2, but must stay 3"),
        ({"objf": [1, 2]}, "objf must be one number"),
    ],
)
def test_a_size_or_request_changed_during_a_solve(changes, message):
    with pytest.raises(naglike.NagError, match=re.escape(message)):
        naglike.e04uf(**paused(HS71) | changes)


def test_a_finished_solve_cannot_be_continued():
    *_, (inputs, last) = e04uf_steps(arguments("e04uf", ROSENBROCK), Functions(ROSENBROCK))
    with pytest.raises(naglike.NagError, match="no solve in progress"):
        naglike.e04uf(**inputs | {"iwsav": last.iwsav, "rwsav": last.rwsav})
