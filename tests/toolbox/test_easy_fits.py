"""e04fy, e04gy, e04gz and e04yc."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from support.easy_problems import (
    BARD_COVARIANCE,
    BARD_FSUMSQ,
    BARD_NS,
    BARD_S,
    BARD_START,
    BARD_V,
    BARD_X,
    assert_is_bards_fit,
    bard,
    bard_jacobian,
)

from naglike import NagError, NagWarning, e04fy, e04gy, e04gz, e04yc, read_journal

each_fitter = pytest.mark.parametrize("fitter", [e04fy, e04gy, e04gz])


def fit(fitter, residuals, jacobian, x, calls=None, **keywords):
    def lsfun(m, n, xc, *rest):
        if calls is not None:
            calls.append(xc)
        derivatives = () if fitter is e04fy else (jacobian(xc),)
        return residuals(xc), *derivatives, rest[-1]

    return fitter(len(residuals(np.ravel(x))), lsfun, x, **keywords)


def failure(function, *arguments, **keywords):
    with pytest.raises(NagError) as raised:
        function(*arguments, **keywords)
    return raised.value


@each_fitter
def test_bards_fit(fitter):
    calls = []
    x, fsumsq, user, ifail = result = fit(fitter, bard, bard_jacobian, BARD_START, calls, user="u")
    ns = BARD_NS["without derivatives" if fitter is e04fy else "with derivatives"]
    assert (user, ifail) == ("u", 0)
    assert_is_bards_fit(x, fsumsq, result.w[ns - 1 :])
    assert_array_equal(calls[-1], x)
    assert not any(map(np.array_equal, calls, calls[1:]))
    assert_allclose(e04yc(-1, 15, fsumsq, result.s, result.v).v, BARD_COVARIANCE, rtol=1e-4)


@each_fitter
@pytest.mark.parametrize("f_unit", [1e-9, 1e9])
@pytest.mark.parametrize("x_unit", [[1e-7, 1e-7, 1e-7], [1e8, 1e8, 1e8], [1e6, 1e-6, 1]])
def test_any_units_give_the_same_fit_and_covariance(fitter, f_unit, x_unit):
    result = fit(
        fitter,
        lambda x: f_unit * bard(x / x_unit),
        lambda x: f_unit * bard_jacobian(x / x_unit) / x_unit,
        np.multiply(BARD_START, x_unit),
    )
    assert_allclose(result.x / x_unit, BARD_X, rtol=1e-5)
    covariance = e04yc(-1, 15, result.fsumsq, result.s, result.v).v
    assert_allclose(covariance / np.outer(x_unit, x_unit), BARD_COVARIANCE, rtol=1e-3)


@pytest.mark.parametrize("start", [[500, 1e-4], [250, 5e-4]])
def test_nists_certified_values_for_misra1a(start):
    """The data are D. Misra's, from NIST's Statistical Reference Datasets."""
    y = [10.07, 14.73, 17.94, 23.93, 29.61, 35.18, 40.02, 44.82, 50.76, 55.05, 61.01, 66.4, 75.47]
    t = [77.6, 114.9, 141.1, 190.8, 239.9, 289, 332.8, 378.4, 434.8, 477.3, 536.8, 593.1, 689.1]
    y, t = np.r_[y, 81.78], np.r_[t, 760]
    result = fit(e04fy, lambda b: b[0] * (1 - np.exp(-b[1] * t)) - y, None, start)
    assert_allclose(result.x, [2.3894212918e2, 5.5015643181e-4], rtol=1e-6)
    variances = e04yc(0, 14, result.fsumsq, result.s, result.v).cj
    assert_allclose(np.sqrt(variances), [2.7070075241, 7.2668688436e-6], rtol=1e-4)


@each_fitter
def test_one_variable_and_one_residual(fitter):
    result = fit(fitter, lambda x: x**3 - 8, lambda x: 3 * x**2, 1.0)
    assert_allclose([result.x, result.s[0], abs(result.v.item())], [2, 12, 1], rtol=1e-6)
    assert result.w.size == (14 if fitter is e04fy else 16)


@each_fitter
def test_a_start_from_the_answer_stays_there(fitter):
    x = fit(fitter, bard, bard_jacobian, BARD_START).x
    assert_allclose(fit(fitter, bard, bard_jacobian, x).x, x, rtol=1e-6)


def test_user_is_handed_on_and_arrays_may_be_reused():
    fvec, fjac, start = np.zeros((15, 1)), np.zeros((15, 3)), np.array([BARD_START])

    def lsfun2(m, n, xc, ldfjac, count):
        assert (m, n, ldfjac) == (15, 3, 15)
        fvec[:, 0], fjac[:], xc[:] = bard(xc), bard_jacobian(xc), np.nan
        return fvec, fjac, count + 1

    x, _, count, _ = e04gy(np.int32(15), lsfun2, start, "user", 0)
    assert_allclose(x, [BARD_X], rtol=1e-6)
    assert 0 < count < 150 and start.tolist() == [BARD_START]


@pytest.mark.parametrize(("fitter", "limit"), [(e04fy, 800), (e04gy, 100)])
def test_the_limit_on_calls_leaves_the_lowest_point_to_go_on_from(fitter, limit):
    def valley(x):
        return np.array([1e5 * (x[1] - np.sin(5 * x[0])), x[0] - 200])

    def jacobian(x):
        return np.array([[-5e5 * np.cos(5 * x[0]), 1e5], [1, 0]])

    calls = []
    error = failure(fit, fitter, valley, jacobian, [0.0, 0.0], calls)
    x, fsumsq, _, ifail = error.outputs
    checking = 0 if fitter is e04fy else 20
    assert ifail == 2 and limit - 1 <= len(calls) <= limit + checking
    assert_array_equal(calls[-1], x)
    assert fsumsq == pytest.approx(min(np.sum(valley(point) ** 2) for point in calls), rel=1e-14)


@pytest.mark.parametrize("factor", [-1, 0, 1.1])
def test_a_wrong_jacobian_is_named(factor):
    def jacobian(x):
        wrong = bard_jacobian(x)
        wrong[6, 1] *= factor
        return wrong

    error = failure(fit, e04gz, bard, jacobian, BARD_START)
    assert error.ifail == 9 and "fjac(7,2)" in str(error)


@each_fitter
def test_variables_may_count_atoms(fitter):
    mole = 6e23
    functions = lambda x: bard(x / mole), lambda x: bard_jacobian(x / mole) / mole
    result = fit(fitter, *functions, np.multiply(BARD_START, mole))
    assert_allclose(result.x / mole, BARD_X, rtol=1e-5)


@each_fitter
@pytest.mark.parametrize("unit", [1e-8, 1, 1e8])
def test_a_start_on_a_plateau_is_no_success(fitter, unit):
    t, calls = np.linspace(0.2, 1.2, 11) / unit, []

    def saturation(x):
        return 3 * np.expm1(-2 * unit * t) - x[0] * np.expm1(-x[1] * t)

    def jacobian(x):
        return np.c_[-np.expm1(-x[1] * t), x[0] * t * np.exp(-x[1] * t)]

    with pytest.warns(NagWarning, match=r"does not change with x\(2\)"), np.errstate(all="ignore"):
        result = fit(fitter, saturation, jacobian, [1, 3e4 * unit], calls)
    assert result.ifail == 7
    assert_array_equal(calls[-1], result.x)


@each_fitter
def test_a_minimum_with_no_slope_is_no_plateau(fitter):
    assert fit(fitter, lambda x: x**2 + 1, lambda x: [2 * x], [0.0]).ifail == 0
    exact = fit(fitter, lambda x: [x[0] - 1, 0], lambda x: [[1, 0], [0, 0]], [1.0, 5.0])
    assert (exact.ifail, exact.fsumsq) == (0, 0)


@each_fitter
@pytest.mark.parametrize("unit", [1e-120, 1e-200])
def test_residuals_whose_squares_underflow_are_no_success(fitter, unit):
    with pytest.warns(NagWarning, match="Scale it up"):
        result = fit(
            fitter, lambda x: unit * bard(x), lambda x: unit * bard_jacobian(x), BARD_START
        )
    assert result.ifail == 8


def test_a_jacobian_may_hold_the_mark_of_an_unset_derivative():
    result = fit(e04gy, lambda x: -11111 * x - [1, 3], lambda x: [[-11111], [-11111]], [1.0])
    assert_allclose([*result.x, *result.s], [-2 / 11111, 11111 * np.sqrt(2)], rtol=1e-6)


def test_undefined_residuals():
    error = failure(e04fy, 2, lambda m, n, x, user: ([np.nan, 1], user), [1, 2])
    assert error.ifail == 4 and "undefined" in str(error) and not error.outputs.s.any()
    logarithm = fit(e04fy, lambda x: np.emath.log(x / 0.01), None, [50.0])
    assert logarithm.x == pytest.approx(0.01)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((2, print, [1, 2, 3]), "m = 2, but must be at least n = 3"),
        ((2, print, []), "n = 0"),
        ((2.5, print, [1]), "m = 2.5"),
        ((10**12, print, [1]), "too large: m ="),
        ((2, print, [1, np.nan]), "x(2) = nan"),
        ((2, "lsfun1", [1]), "lsfun1 must be a function: fvec, user = lsfun1(m, n, xc, user)"),
        ((2, print, [1], "lw", 9), "'lw' is not an optional input"),
        ((2, lambda *_: np.ones(2), [1]), "there must be 2 outputs, not 1"),
        ((2, lambda *_: ([1], None), [1]), "fvec has 1 elements, but needs at least m = 2"),
    ],
)
def test_bad_input_is_named(arguments, cause):
    error = failure(e04fy, *arguments)
    assert error.ifail == 1 and cause in str(error)


def test_a_transposed_jacobian_is_refused():
    error = failure(fit, e04gy, bard, lambda x: bard_jacobian(x).T, BARD_START)
    assert error.ifail == 1 and "fjac has shape (3, 15)" in str(error)


@each_fitter
def test_workers_and_a_journal_change_nothing(fitter, tmp_path):
    plain, calls, path = fit(fitter, bard, bard_jacobian, BARD_START), [], tmp_path / "journal"
    with ThreadPoolExecutor(3) as pool:
        aided = fit(fitter, bard, bard_jacobian, BARD_START, workers=pool, journal=path)
    replayed = fit(fitter, bard, bard_jacobian, BARD_START, calls, journal=path, progress=True)
    for result in aided, replayed:
        assert_array_equal(np.r_[result.x, result.w], np.r_[plain.x, plain.w])
    assert len(calls) < 10 and read_journal(path).f.shape[1] == 15
    assert_array_equal(calls[-1], plain.x)


def test_a_result_pickles_whole():
    result = fit(e04fy, bard, None, BARD_START)
    copy = pickle.loads(pickle.dumps(result))
    assert_array_equal(np.r_[copy.x, copy.w, copy.s], np.r_[result.x, result.w, result.s])


@pytest.mark.parametrize("given", [BARD_V, BARD_V.ravel("F")], ids=["matrix", "slice of w"])
def test_each_job_of_e04yc(given):
    def covariance(job):
        return e04yc(job, 15, BARD_FSUMSQ, BARD_S, given)

    assert_allclose(covariance(-1).v, BARD_COVARIANCE, atol=1e-7)
    assert covariance(0).cj.round(4).tolist() == [0.0002, 0.0948, 0.0878]
    for job in 1, 2, 3:
        assert_allclose(covariance(job).cj, BARD_COVARIANCE[:, job - 1], atol=1e-7)
        assert_array_equal(covariance(job).v, BARD_V)


def test_the_rank():
    with pytest.warns(NagWarning, match="rank 1"):
        v, _, ifail = e04yc(-1, 4, 8, [2, 2e-15], np.eye(2))
    assert (v.tolist(), ifail) == ([[1, 0], [0, 0]], 3)
    assert failure(e04yc, 0, 4, 8, [0, 0], np.eye(2)).ifail == 2
    assert not e04yc(0, 2, 8, [2, 1], np.eye(2)).cj.any()


def test_a_fit_whose_variables_are_tied_has_too_low_a_rank():
    t = np.arange(1.0, 6)
    result = fit(e04gy, lambda x: (x[0] + x[1]) * t - t**2, lambda x: np.c_[t, t], [1.0, 1.0])
    assert result.x.sum() == pytest.approx(225 / 55)
    with pytest.warns(NagWarning, match="rank 1"):
        e04yc(0, 5, result.fsumsq, result.s, result.v)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"job": -2}, "job = -2"),
        ({"job": 3}, "job = 3"),
        ({"m": 1}, "m = 1"),
        ({"fsumsq": -1}, "fsumsq = -1"),
        ({"s": [1, np.nan]}, "s(2) = nan"),
        ({"s": [1, -1]}, "s(2) = -1"),
        ({"v": [1, 2, 3]}, "v has shape (3,)"),
    ],
)
def test_e04ycs_bad_input_is_named(change, cause):
    given = {"job": 0, "m": 4, "fsumsq": 1, "s": [2, 1], "v": np.eye(2)}
    error = failure(e04yc, **given | change)
    assert error.ifail == 1 and cause in str(error)
