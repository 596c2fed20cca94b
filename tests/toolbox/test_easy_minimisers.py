"""e04jy, e04ky and e04kz."""

import os

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.optimize import rosen, rosen_der
from support.easy_problems import (
    POWELL_BL,
    POWELL_BU,
    POWELL_G,
    POWELL_IW,
    POWELL_START,
    POWELL_X,
    assert_is_powells_minimum,
    powell,
    powell_gradient,
    waves,
)

from naglike import NagError, NagWarning, e04jy, e04ky, e04kz, read_journal

each_minimiser = pytest.mark.parametrize("minimiser", [e04jy, e04ky, e04kz])
POWELL = powell, powell_gradient, 0, POWELL_BL, POWELL_BU, POWELL_START


def minimise(minimiser, f, gradient, ibound, bl, bu, x, calls=None, **keywords):
    def funct(n, xc, user):
        if calls is not None:
            calls.append(xc)
        return f(xc), *(() if minimiser is e04jy else (gradient(xc),)), user

    return minimiser(ibound, funct, bl, bu, x, **keywords)


def failure(*arguments, **keywords):
    with pytest.raises(NagError) as raised:
        minimise(*arguments, **keywords)
    return raised.value


def bowl(centre):
    return lambda x: np.sum((x - centre) ** 2), lambda x: 2 * (x - centre)


@each_minimiser
def test_powells_quartic(minimiser):
    calls = []
    result = minimise(minimiser, *POWELL, calls)
    assert_is_powells_minimum(result.x, result.f)
    assert (result.bl.tolist(), result.bu.tolist(), result.ifail) == (POWELL_BL, POWELL_BU, 0)
    assert_array_equal(calls[-1], result.x)
    assert_array_equal(calls, np.clip(calls, POWELL_BL, POWELL_BU))
    if minimiser is not e04jy:
        assert_allclose(result.g, POWELL_G, atol=1e-5)
    if minimiser is not e04kz:
        assert result.iw[:5].tolist() == POWELL_IW and result.w[0] == result.w[3] == 0
        assert np.abs(result.w[:4]).max() < 1e-5
        # The free variables' Hessian is [[209.8, -19.6], [-19.6, 49.2]].
        assert result.w[4] == pytest.approx(209.8 / (49.2 - 19.6**2 / 209.8), rel=0.5)


@pytest.mark.parametrize(
    ("start", "x", "f", "iw"),
    [
        ([-1, -0.5], [-1.56951417, -0.0358072], -2, [1, 2, 2]),
        ([-1, 0.9], [-0.40998172, 1], -1.5855074116537922, [1, -1, 1]),
    ],
)
def test_the_tutorials_runs(start, x, f, iw):
    result = minimise(e04jy, waves, None, 0, [-2, -1], [1, 1], start)
    assert_allclose(result.x, x, atol=1e-6)
    assert (result.f, result.iw[:3].tolist()) == (pytest.approx(f, abs=1e-12), iw)


@each_minimiser
def test_the_chained_rosenbrock_function(minimiser):
    bl, bu, x, f, *_ = minimise(minimiser, rosen, rosen_der, 3, 0, 2, np.zeros(10))
    assert (bl.tolist(), bu.tolist()) == ([0] * 10, [2] * 10)
    assert_allclose(np.r_[x, f], [1] * 10 + [0], atol=5e-6)


@pytest.mark.parametrize(
    ("ibound", "bl", "bu", "x", "iw"),
    [
        (0, [-1, 4, 0], [0, 4, 9], [-1, 4, 5], [-2, -3, 1, 1]),
        (1, [-1e6] * 3, [1e6] * 3, [-3, 2, 5], [1, 2, 3, 3]),
        (2, [0] * 3, [1e6] * 3, [0, 2, 5], [-2, 1, 2, 2]),
        (3, [-1] * 3, [0] * 3, [-1, 0, 0], [-2, -1, -1, 0]),
    ],
)
def test_each_ibound(ibound, bl, bu, x, iw):
    result = minimise(e04jy, *bowl([-3, 2, 5]), ibound, [[-1, 4, 0]], [[0, 4, 9]], np.ones((3, 1)))
    assert (result.bl.tolist(), result.bu.tolist(), result.iw[:4].tolist()) == ([bl], [bu], iw)
    assert_allclose(result.x, np.c_[x], atol=1e-7)


@each_minimiser
@pytest.mark.parametrize("f_unit", [1e-12, 1e12])
@pytest.mark.parametrize("x_unit", [[3e-7] * 4, [7e7] * 4, [3e5, 7e-6, 1, 9e-3]])
def test_any_units_give_the_same_minimum(minimiser, f_unit, x_unit):
    bl, bu, start = np.multiply([[1, -2, -np.inf, 1], [3, 0, np.inf, 3], POWELL_START], x_unit)
    result = minimise(
        minimiser,
        lambda x: f_unit * powell(x / x_unit),
        lambda x: f_unit * powell_gradient(x / x_unit) / x_unit,
        *(0, bl, bu, start),
    )
    assert_allclose(result.x / x_unit, POWELL_X, rtol=2e-4)  # as docs/method.md promises
    assert minimiser is e04kz or result.iw[:5].tolist() == POWELL_IW


def test_a_million_is_no_limit_unless_it_is_given():
    far = bowl([3e7, 1])
    result = minimise(e04ky, *far, 1, [], [], [0, 0])
    assert_allclose(result.x, [3e7, 1])
    assert result.bu.tolist() == (-result.bl).tolist() == [np.inf, 1e6]
    error = failure(e04ky, *far, 3, -1e6, 1e6, [0, 0])
    assert error.ifail == 9 and "x(1) has reached 1e+06" in str(error)


@pytest.mark.parametrize("minimiser", [e04jy, e04ky])
@pytest.mark.parametrize("bu", [np.inf, 1e20, 1e30, np.finfo(float).max])
def test_an_unbounded_function(minimiser, bu):
    assert failure(minimiser, lambda x: -x[0], lambda x: [-1], 0, 0, bu, [1]).ifail == 9


@each_minimiser
@pytest.mark.parametrize("bu", [np.inf, 3e4])
def test_a_start_on_a_plateau_is_no_success(minimiser, bu):
    def f(x):
        return (x[0] - 1) ** 2 + (np.exp(-x[1]) - 0.5) ** 2

    def gradient(x):
        return [2 * (x[0] - 1), (1 - 2 * np.exp(-x[1])) * np.exp(-x[1])]

    calls = []
    with pytest.warns(NagWarning, match=r"does not change with x\(2\)"):
        result = minimise(minimiser, f, gradient, 3, -np.inf, bu, [0, 3e4], calls)
    assert result.ifail == 7 and np.max(calls) <= bu
    assert_array_equal(calls[-1], result.x)


@each_minimiser
def test_a_slope_that_rounding_hides_is_a_plateau(minimiser):
    well = lambda x: 1 - np.exp(-x @ x), lambda x: 2 * x * np.exp(-x @ x)
    with pytest.warns(NagWarning, match="may be no minimum"):
        assert minimise(minimiser, *well, 1, 0, 0, [10, -10]).ifail == 7


@each_minimiser
def test_a_flat_minimum_is_no_plateau(minimiser):
    result = minimise(minimiser, lambda x: 1 + np.sum(x**4), lambda x: 4 * x**3, 1, 0, 0, [0, 0])
    assert (result.ifail, result.f) == (0, 1)


def test_a_function_that_all_but_underflows_is_no_success():
    with pytest.warns(NagWarning, match="Scale it up"):
        assert minimise(e04jy, lambda x: 1e-246 * powell(x), None, *POWELL[2:]).ifail == 8


@each_minimiser
def test_bounds_hold_on_variables_that_count_atoms(minimiser):
    mole, calls, (f, gradient) = 6e23, [], bowl([2, -1])
    bl, bu = np.array([0, -3 * mole]), np.array([mole, 3 * mole])
    functions = lambda x: f(x / mole), lambda x: gradient(x / mole) / mole
    result = minimise(minimiser, *functions, 0, bl, bu, [mole / 2, mole], calls)
    assert_allclose(result.x, [mole, -mole], rtol=1e-6)
    assert ((bl <= calls) & (calls <= bu)).all()


@each_minimiser
@pytest.mark.parametrize("none", [1e20, 1e30, np.finfo(float).max])
def test_a_huge_bound_is_as_good_as_none(minimiser, none):
    bl, bu = [1, -2, -none, 1], [3, 0, none, 3]
    result = minimise(minimiser, powell, powell_gradient, 0, bl, bu, POWELL_START)
    assert_is_powells_minimum(result.x, result.f)


@each_minimiser
def test_it_leaves_a_saddle_point(minimiser):
    def gradient(x):
        return [2 * x[0], 4 * x[1] ** 3 - 4 * x[1]]

    def f(x):
        return x[0] ** 2 + (x[1] ** 2 - 1) ** 2

    assert_allclose(np.abs(minimise(minimiser, f, gradient, 1, 0, 0, [1, 0]).x), [0, 1], atol=1e-6)


@pytest.mark.parametrize(("minimiser", "limit"), [(e04jy, 800), (e04ky, 200), (e04kz, 100)])
def test_the_limit_on_calls_leaves_the_lowest_point(minimiser, limit):
    def f(x):
        return 1e4 * (x[1] - np.sin(5 * x[0])) ** 2 + (x[0] - 200) ** 2

    def gradient(x):
        off = 2e4 * (x[1] - np.sin(5 * x[0]))
        return [2 * (x[0] - 200) - 5 * np.cos(5 * x[0]) * off, off]

    calls = []
    result = failure(minimiser, f, gradient, 1, 0, 0, [0, 0], calls).outputs
    checking = 0 if minimiser is e04jy else 20
    assert result.ifail == 2 and limit - 1 <= len(calls) <= limit + checking
    assert result.f == f(result.x) == min(map(f, calls))


def test_a_wrong_gradient_is_named():
    error = failure(e04kz, powell, lambda x: powell_gradient(x) * [1, 1, 1.2, 1], *POWELL[2:])
    assert error.ifail == 10 and "gc(3)" in str(error)


def test_an_undefined_function():
    assert failure(e04jy, lambda x: np.inf, None, 1, 0, 0, [1]).ifail == 4


@pytest.mark.parametrize(
    ("arguments", "keywords", "cause"),
    [
        ((4, 0, 1, [1]), {}, "ibound = 4"),
        ((0, [0, 2], [1, 1], [1, 1]), {}, "bl(2) = 2.0 exceeds bu(2) = 1.0"),
        ((3, 2, 1, [1, 1]), {}, "bl(1) = 2.0 exceeds bu(1) = 1.0"),
        ((0, [0], [1, 1], [1, 1]), {}, "bl has 1 elements"),
        ((0, [0], [np.nan], [1]), {}, "bu(1) = nan"),
        ((1, 0, 0, [1]), {"n": 0}, "n = 0"),
        ((1, 0, 0, [1]), {"liw": 2}, "liw = 2, but must be from 3"),
        ((1, 0, 0, [1]), {"lw": 12}, "lw = 12, but must be from 13"),
        ((1, 0, 0, [1]), {"lw": 10**15}, "lw = "),
    ],
)
def test_bad_input_is_named(arguments, keywords, cause):
    error = failure(e04jy, None, None, *arguments, **keywords)
    assert error.ifail == 1 and cause in str(error)


def test_processes_and_a_journal_change_nothing(tmp_path):
    def funct1(n, xc, user):
        return (xc[0] - 2) ** 2 + 10 * (xc[1] - xc[0] ** 2) ** 2, user

    problem, path = (3, funct1, -1, 1.5, [0, 1]), tmp_path / "journal"
    plain, aided = e04jy(*problem), e04jy(*problem, workers=2, journal=path)
    assert_array_equal(np.r_[aided.x, aided.f, aided.w], np.r_[plain.x, plain.f, plain.w])
    assert read_journal(path).f.ndim == 1


def test_workers_that_compute_another_function_are_dropped():
    here = os.getpid()

    def funct1(n, xc, user):
        return (xc[0] - 2) ** 2 + (xc[1] - 3) ** 2 + (os.getpid() != here), user

    with pytest.warns(RuntimeWarning, match="workers do not compute"):
        assert_allclose(e04jy(1, funct1, [], [], [0, 0], workers=2).x, [2, 3], atol=1e-6)
