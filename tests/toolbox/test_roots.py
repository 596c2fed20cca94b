"""The root finders, against NAG's published example, mathematics and MINPACK's own counts."""

from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise

import numpy as np
import pytest
from scipy.optimize import fsolve

import naglike
from benchmarks.roots.judge import attempt
from benchmarks.roots.systems import draw
from naglike import NagError, NagWarning, c05nb, c05qb, c05qc, e04uc, e04wb

PUBLISHED = [-0.5707, -0.6816, -0.7017, -0.7042, -0.7014, -0.6919, -0.6658, -0.5960, -0.4164]
START = -np.ones(9)
FINDERS = pytest.mark.parametrize("finder", [c05qb, c05nb, c05qc])


def tridiagonal(x):
    padded = np.r_[0, x, 0]
    return (3 - 2 * x) * x + 1 - padded[:-2] - 2 * padded[2:]


def rosenbrock(x):
    return np.array([10 * (x[1] - x[0] ** 2), 1 - x[0]])


def solve(finder, f, x, *, flag=lambda x: 1, ml=None, mu=None, mode=2, diag=None, **optional):
    """Any of the three, with fcn in its own form."""
    if finder is c05nb:
        return c05nb(lambda n, x, iflag: (f(x), flag(x)), x, **optional)
    if finder is c05qb:
        return c05qb(lambda n, x, user, iflag: (f(x), user, flag(x)), x, **optional)
    ml, mu = (np.size(x) if width is None else width for width in (ml, mu))
    diag = np.ones(np.size(x)) if diag is None else diag
    return c05qc(
        lambda n, x, v, user, i: (f(x), user, flag(x)), x, ml, mu, mode, diag, 0, **optional
    )


def recorded(f):
    def spy(x):
        spy.points.append(x.copy())
        return f(x)

    spy.points = []
    return spy


def warned(ifail, *arguments, match=None, **optional):
    with pytest.warns(NagWarning, match=match) as caught:
        out = solve(*arguments, **optional)
    assert out.ifail == caught[0].message.ifail == ifail
    assert caught[0].filename == __file__
    return out


def test_long_names():
    assert naglike.nag_roots_sys_func_easy is c05qb
    assert naglike.nag_roots_sys_func_expert is c05qc
    assert naglike.nag_roots_withdraw_sys_func_easy is c05nb


@FINDERS
def test_the_published_example(finder):
    out = solve(finder, tridiagonal, START)
    assert out.ifail == 0
    assert out.x.round(4).tolist() == PUBLISHED
    assert f"{np.linalg.norm(out.fvec):.4E}" == "1.1926E-08"
    assert np.array_equal(out.fvec, tridiagonal(out.x))


def test_the_published_count_with_a_band():
    f = recorded(tridiagonal)
    out = solve(c05qc, f, START, ml=1, mu=1)
    assert out.nfev == len(f.points) == 14
    assert out.x.round(4).tolist() == PUBLISHED


@FINDERS
def test_fcn_sees_minpacks_points_and_the_start_only_once(finder):
    ours, theirs = recorded(rosenbrock), recorded(rosenbrock)
    solve(finder, ours, [-1.2, 1])
    fsolve(theirs, [-1.2, 1], diag=[1, 1], xtol=2**-26.5)
    later = [x for x in theirs.points if x.tolist() != [-1.2, 1]]
    assert np.array_equal(ours.points, [[-1.2, 1], *later])


def test_the_factors_are_those_of_the_jacobian():
    a = np.array([[2.0, 1, 0], [-3, 5, 1], [7, 0, 4]])
    out = solve(c05qc, lambda x: a @ x - 1, [1, 2, 3], xtol=1e-3)
    r = np.zeros((3, 3))
    r[np.triu_indices(3)] = out.r
    assert out.fjac @ r == pytest.approx(a, abs=1e-5)
    assert out.fjac.T @ out.fjac == pytest.approx(np.eye(3), abs=1e-12)


@pytest.mark.parametrize("band", [1, 8])
def test_mode_1_returns_the_norms_of_the_columns(band):
    out = solve(c05qc, tridiagonal, START, ml=band, mu=band, mode=1, diag=[])
    assert out.diag == pytest.approx(np.sqrt([50] + [54] * 7 + [53]), rel=1e-6)


def test_the_scales_are_the_largest_over_all_jacobians():
    f = recorded(rosenbrock)
    out = solve(c05qc, f, [-1.2, 1], mode=1)
    # The differences at (a, b) are at (a + h, b) and (a, b + k).
    bases = [q[0] for p, q in pairwise(f.points) if p[0] == q[0] + 2**-26 * abs(q[0])]
    assert len(bases) > 1
    assert out.diag == pytest.approx([np.hypot(20 * np.array(bases), 1).max(), 10], rel=1e-6)


@pytest.mark.parametrize(("nprint", "calls"), [(0, 0), (1, 11), (4, 4), (100, 2)])
def test_monitoring(nprint, calls):
    """Each of the ten steps, after the start and three differences, is an iteration."""
    seen = []

    def fcn(n, x, fvec, user, iflag):
        if iflag:
            return tridiagonal(x), user, iflag
        assert np.array_equal(fvec, tridiagonal(x))
        seen.append(x)
        return None, user + 1, iflag

    out = c05qc(fcn, START, 1, 1, 2, np.ones(9), nprint, "user", 0)
    assert (out.nfev, out.user, len(seen)) == (14, calls, calls)
    assert not calls or np.array_equal([seen[0], seen[-1]], [START, out.x])


@FINDERS
@pytest.mark.parametrize("shape", [(9,), (1, 9), (9, 1)])
def test_shapes_and_value_semantics(finder, shape):
    def scribbler(x):
        f = tridiagonal(x).reshape(shape[::-1])
        x[:] = np.nan
        return f

    x = -np.ones(shape, np.int32)
    out = solve(finder, scribbler, x)
    assert out.x.round(4).tolist() == np.reshape(PUBLISHED, shape).tolist()
    assert (x == -1).all()


def test_a_reused_output_array_and_a_longer_x():
    buffer = np.zeros(9)
    out = solve(c05qb, lambda x: np.add(tridiagonal(x), 0, out=buffer), [*START, 7], n=9)
    assert out.x.round(4).tolist() == [*PUBLISHED, 7]


@pytest.mark.parametrize(("finder", "ifail"), [(c05qb, 5), (c05nb, -7), (c05qc, 6)])
def test_stopping_returns_the_best_point(finder, ifail):
    f = recorded(tridiagonal)
    out = warned(ifail, finder, f, START, flag=lambda _: -7 if len(f.points) == 13 else 1)
    assert len(f.points) == 13
    assert np.array_equal(out.x, f.points[-2])
    assert np.array_equal(out.fvec, tridiagonal(out.x))


@FINDERS
def test_failures_warn_and_return(finder):
    warned(5 if finder is c05qc else 4, finder, lambda x: x**2 + 1, [3.0])
    warned(3, finder, tridiagonal, START, xtol=0)
    f = recorded(lambda x: x * np.nan)
    warned(4, finder, f, START, match="undefined")
    assert len(f.points) == 1


def test_too_many_evaluations():
    assert warned(2, c05qc, tridiagonal, START, maxfev=12).nfev == 12


def test_the_search_goes_on_where_minpack_stops_far_from_a_root():
    def f(x):
        return np.exp(x) - 2

    x, _, info, _ = fsolve(f, [-5.0], diag=[1], full_output=True)
    assert (info, round(x[0])) == (1, -5)
    assert solve(c05qb, f, [-5.0]).x == pytest.approx([np.log(2)], rel=2e-7)


def beside(large, curve, coupling=0):
    """x = large, and an equation in y that has `coupling` times the first added to it."""

    def f(x):
        with np.errstate(over="ignore"):
            return np.array([x[0] - large, coupling * (x[0] - large) + curve(x[1])])

    return f


@FINDERS
@pytest.mark.parametrize("large", [1e5, 1e9])
def test_a_large_unknown_does_not_end_the_search_for_another(finder, large):
    f = beside(large, lambda y: np.exp(y) - 2)
    out = solve(finder, f, [large, -12])
    assert out.x == pytest.approx([large, np.log(2)], rel=2e-7)
    assert np.array_equal(out.fvec, f(out.x))


@FINDERS
@pytest.mark.parametrize("start", [0, 1, 1e4])
@pytest.mark.parametrize("coupling", [0, 1])
@pytest.mark.parametrize("large", [1e5, 1e9])
def test_a_large_unknown_does_not_excuse_an_equation_with_no_root(finder, large, coupling, start):
    with pytest.warns(NagWarning, match="No good progress"):
        out = solve(finder, beside(large, lambda y: y**2 + 1, coupling), [large, start])
    assert out.ifail in (4, 5)


@FINDERS
def test_equations_that_share_a_large_term_can_still_conflict(finder):
    with pytest.warns(NagWarning, match="No good progress"):
        out = solve(finder, beside(1e9, lambda y: np.exp(-y / 1e6) + 1, 1), [1e9 + 50, 1e9])
    assert out.ifail in (4, 5)


@pytest.mark.parametrize(
    "curve",
    [lambda y: 1 + 1e6 * max(y - 1e-4, 0), lambda y: 0.5 - (y > 1e-6), lambda y: 1],
    ids=["kink", "jump", "constant"],
)
def test_a_flat_equation_is_not_taken_for_rounding(curve):
    warned(4, c05qb, beside(1e9, lambda y: 1e-30 * curve(y)), [1e9 + 1, 0], match="far from zero")


@pytest.mark.parametrize(
    ("curve", "start", "root", "error"),
    [
        (np.sin, 1, 0, 1e-11),
        (lambda y: y**3, 1, 0, 1e-11),
        (lambda y: np.exp(y) - 1, 1e-11, 0, 1e-13),
        (lambda y: np.cosh(y) - 1, 0.3, 0, 1e-6),
        (lambda y: y**3 - 3 * y**2 + 3 * y - 1, 2, 1, 1e-4),
        (lambda y: (1e9 * y) ** 2 - 1, 1e-3, 1e-9, 1e-12),
        (lambda y: (1 - y) ** 2 if y <= 1 else np.nan, 0.2, 1, 1e-6),
    ],
)
@pytest.mark.parametrize("scale", [1e-200, 1, 1e200])
def test_awkward_roots_beside_a_large_unknown(curve, start, root, error, scale):
    out = solve(c05qb, beside(1e9, lambda y: scale * curve(y)), [1e9, start])
    assert out.x[1] == pytest.approx(root, abs=error)


def test_a_root_at_a_kink():
    def f(x):
        return [abs(x[0] - 1) + x[1] / 9, x[1] - x[0] + 1, x[2] - 1e6]

    for start in np.random.default_rng(0).uniform(1, 4, (20, 2)):
        assert solve(c05qb, f, [*start, 1e6]).x[:2] == pytest.approx([1, 0], abs=1e-6)


def test_a_redundant_equation():
    def f(x):
        circle = x[0] ** 2 + x[1] ** 2 - 1
        return [circle, 3 * circle, x[2] - 1e9]

    assert np.hypot(*solve(c05qb, f, [2, 0.5, 1e9]).x[:2]) == pytest.approx(1, rel=2e-7)


def test_testing_a_true_root_costs_one_jacobian_of_the_band():
    def f(x):
        return tridiagonal(x / sizes)

    sizes = np.logspace(0, 8, 9)
    out = solve(c05qc, f, START * sizes, ml=1, mu=1, diag=1 / sizes)
    assert (out.x / sizes).round(4).tolist() == PUBLISHED
    assert out.nfev == 14 + 3


def test_the_further_search_is_counted_limited_monitored_and_can_be_stopped():
    equations, start, seen = beside(1e9, lambda y: y**3), [1e9, 1], []

    def fcn(n, x, fvec, user, iflag):
        if not iflag:
            seen.append(x)
        return equations(x), user + iflag, iflag

    out = c05qc(fcn, start, 1, 1, 2, [1, 1], 1, user=0)
    assert out.nfev == out.user > 100
    assert len(seen) > 30 and np.array_equal(seen[-1], out.x)
    assert out.fjac @ out.qtf == pytest.approx(out.fvec, rel=1e-12, abs=0)
    assert 30 <= warned(2, c05qc, equations, start, maxfev=30).nfev <= 32
    stopped = warned(6, c05qc, equations, start, flag=lambda x: -1 if x[1] < 1e-3 else 1)
    assert 1e-3 <= stopped.x[1] < 2e-3


@pytest.mark.parametrize("finder", ["c05qb", "c05nb", "c05qc"])
def test_no_success_is_false_and_no_root_of_minpacks_is_lost(finder):
    roots = 0
    for system in map(draw, range(300)):
        outcome = attempt(system, finder)
        assert not outcome.false_success, outcome
        scales = {"band": (system.band,) * 2} if finder == "c05qc" else {"diag": system.x0 * 0 + 1}
        with np.errstate(all="ignore"):
            x, found, info, _ = fsolve(
                system.residuals, system.x0, full_output=True, xtol=system.xtol, **scales
            )
        if info == 1 and system.error(x) <= 1e-5 and np.isfinite(found["r"]).all():
            roots += 1
            assert outcome.solved, outcome
    assert roots > 100


@pytest.mark.parametrize("scale", [1e-100, 1, 1e100])
def test_a_start_at_the_root_is_a_success(scale):
    root = solve(c05qb, tridiagonal, START).x
    assert solve(c05qb, lambda x: scale * tridiagonal(x), root).ifail == 0


def test_a_step_to_where_f_is_undefined_is_shortened():
    f = recorded(lambda x: np.log(x) if x > 0 else np.nan)
    out = solve(c05qb, f, [5.0])
    assert out.x == pytest.approx([1])
    assert np.min(f.points) < 0


@pytest.mark.parametrize(
    ("change", "ifail", "words"),
    [
        ({"x": []}, 11, "n = 0"),
        ({"x": [1, np.nan]}, 11, r"x\(2\) = nan"),
        ({"x": np.ones((3, 3))}, 11, "must be a vector"),
        ({"x": "text"}, 11, "x must hold real numbers"),
        ({"n": 10}, 11, "x has 9 elements"),
        ({"x": np.ones(10**6)}, 11, "n = 1000000"),
        ({"xtol": -1}, 12, "xtol = -1"),
        ({"xtol": np.nan}, 12, "xtol = nan"),
        ({"mode": 3}, 13, "mode = 3"),
        ({"factor": 0}, 14, "factor = 0"),
        ({"diag": [1, 0] * 5}, 15, r"diag\(2\) = 0"),
        ({"diag": [1]}, 15, "diag has 1 elements"),
        ({"ml": -1}, 16, "ml = -1"),
        ({"mu": 0.5}, 17, "mu = 0.5"),
        ({"maxfev": 0}, 18, "maxfev = 0"),
        ({"epsfcn": np.inf}, 11, "epsfcn = inf"),
        ({"f": lambda x: x[:3]}, 11, "in what fcn returned, fvec has 3 elements"),
        ({"f": lambda x: x - x[:, None]}, 11, r"fvec has shape \(9, 9\)"),
        ({"flag": lambda x: "go"}, 11, "iflag must hold real numbers"),
    ],
)
def test_bad_input(change, ifail, words):
    arguments = {"f": tridiagonal, "x": START} | change
    with pytest.raises(NagError, match=words) as caught:
        solve(c05qc, **arguments, user="kept")
    assert (caught.value.identifier, caught.value.outputs.user) == (f"NAG:error_p{ifail}", "kept")
    naglike.nag_issue_warnings(True)
    warned(ifail, c05qc, arguments.pop("f"), **arguments)


@pytest.mark.parametrize(
    ("call", "ifail", "words"),
    [
        (lambda: c05qb("name", [1]), 11, r"fvec, user, iflag = fcn\(n, x, user, iflag\)"),
        (lambda: c05qb(lambda *_: 0.0, [1]), 11, "3 outputs, not 1"),
        (lambda: c05qb(print, [1], "xtol", -1), 12, "xtol"),
        (lambda: c05nb(print, [1], "xtol", -1), 1, "xtol"),
        (lambda: c05nb(print, [1], "user", 0), 1, "not an optional input"),
    ],
)
def test_bad_input_to_the_easy_forms(call, ifail, words):
    with pytest.raises(NagError, match=words) as caught:
        call()
    assert caught.value.ifail == ifail


def test_huge_counts_are_no_limit():
    assert solve(c05qc, tridiagonal, START, ml=2**40, mu=10**30, maxfev=2**40).ifail == 0


@pytest.mark.parametrize("error", [ZeroDivisionError(), KeyboardInterrupt()])
def test_an_exception_in_fcn_reaches_the_caller(error, capfd):
    def flag(x):
        if x[0] > -0.9:
            raise error
        return 1

    with pytest.raises(type(error)) as caught:
        solve(c05qb, tridiagonal, START, flag=flag)
    assert caught.value is error
    assert capfd.readouterr() == ("", "")
    assert solve(c05qb, tridiagonal, START).ifail == 0


def cube_root(a):
    return solve(c05qb, lambda x: x**3 - a, [1.5]).x[0]


def minimiser(objective):
    def objfun(mode, n, x, objgrd, nstate, user):
        return mode, *objective(x[0]), user

    blanks = [0], [], [0], [[0]]
    return e04uc([], [1], [50], None, objfun, *blanks, [2], *e04wb("e04uc")[1:4]).x[0]


def test_nesting():
    def distance(a):
        root = cube_root(a)
        return (root - 2) ** 2, [2 * (root - 2) / (3 * root**2)]

    def nearest(t):
        return minimiser(lambda a: ((a - t) ** 2, [2 * (a - t)]))

    assert minimiser(distance) == pytest.approx(8, rel=1e-5)
    assert solve(c05nb, lambda x: nearest(x[0] ** 2) - 9, [2.0]).x == pytest.approx([3])
    assert solve(c05qc, lambda x: cube_root(x[0]) - 2, [5.0]).x == pytest.approx([8])


def test_threads():
    cubes = np.linspace(2, 20, 200)
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(cube_root, cubes)) == list(map(cube_root, cubes))
    assert cube_root(cubes[-1]) == pytest.approx(20 ** (1 / 3))
