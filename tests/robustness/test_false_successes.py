"""Points that pass the usual stopping tests, and are no solution."""

import numpy as np
import pytest
from scipy import optimize
from support.expressions import differentiate, formula
from support.front_doors import DOORS, run
from support.problems import INF, least_squares, unconstrained

import naglike

every_door = pytest.mark.parametrize("door", DOORS)
every_fitter = pytest.mark.parametrize("door", [*DOORS, "e04us"])
both_levels = pytest.mark.parametrize("level", [3, 0])


def ripple(count):
    return np.sin(7.0 * np.arange(count) ** 2)


def fit(curve, y, x0, lower=-INF):
    @np.errstate(all="ignore")
    def model(x):
        return curve(*x)

    return least_squares(model, differentiate(model), y, x0, bl=(lower,) * len(x0))


def least_misfit(problem, near, sizes):
    """By MINPACK, on the problem in units that suit it."""
    scale = np.abs(problem.y).max()

    def residuals(t):
        return (problem.model(near + t * sizes) - problem.y) / scale

    def jacobian(t):
        return problem.model_jacobian(near + t * sizes) * sizes / scale

    start = np.zeros(len(near))
    return (
        optimize.least_squares(residuals, start, jacobian, method="lm", ftol=1e-14).cost * scale**2
    )


@every_fitter
@both_levels
@pytest.mark.parametrize("amps", [1e-6, 1e-12])
def test_a_small_misfit_is_not_judged_on_the_scale_of_the_start(door, level, amps):
    t = np.linspace(0, 4, 30)
    y = amps * (np.exp(-t) + 0.2 + 0.01 * ripple(30))
    result = run(door, fit(lambda a, k, b: a * np.exp(-k * t) + b, y, (1, 2, 0)), level, limit=500)
    assert result.succeeded
    assert result.x[1] == pytest.approx(1.006, abs=1e-3)


TIMES, DOSES = np.linspace(0, 1000, 20), np.geomspace(1e-6, 1e-3, 10)


@every_fitter
@both_levels
@pytest.mark.parametrize(
    ("curve", "answer"),
    [
        (lambda a, k: a * (1 - np.exp(-k * TIMES)), (2e-3, 4e-3)),
        (lambda v, k, q: v * DOSES / (k + DOSES + DOSES**2 / q), (1e-6, 1e-5, 2e-4)),
    ],
    ids=["uptake", "enzyme"],
)
def test_the_crash_does_not_lose_a_start_at_the_answer(door, level, curve, answer):
    result = run(door, fit(curve, curve(*answer), answer, lower=0), level)
    assert result.succeeded
    assert result.x == pytest.approx(answer, rel=1e-5)


@every_door
@both_levels
def test_a_true_minimum_on_the_bound_is_no_success_if_the_start_was_lower(door, level):
    """F rises from 0 at x = 0, and has a well of depth 1 within the crash's reach."""
    problem = formula(lambda x: x - np.exp(-(((x - 5e-3) / 5e-4) ** 2)), (5.1e-3,), [(0, 1)])
    result = run(door, problem, level)
    assert result.succeeded
    assert result.x == pytest.approx([5e-3], rel=1e-4)


@every_fitter
@both_levels
@pytest.mark.parametrize("height", [1e-4, 1e-6])
def test_a_narrow_peak_far_from_zero_is_fitted(door, level, height):
    u = 0.4 * (np.arange(21) - 10)
    t, y = 100 + 1e-3 * u, height * (np.exp(-(u**2) / 2) + 0.3 + 0.01 * ripple(21))
    x0 = 1.3 * height, 100.0005, 1.4e-3, height / 2
    problem = fit(lambda a, m, s, b: a * np.exp(-(((t - m) / s) ** 2) / 2) + b, y, x0)
    result = run(door, problem, level, limit=500)
    assert result.succeeded
    assert result.objf == pytest.approx(4.8663e-12 * (height / 1e-4) ** 2, rel=1e-4, abs=0)


def test_a_loose_tolerance_does_not_pass_a_regression_on_calendar_years():
    t = np.arange(2000.0, 2020)
    y = np.round(5 * np.exp(0.05 * (t - 2000)))
    problem = formula(lambda a, b: np.sum(np.exp(a + b * t) - y * (a + b * t)), (0, 0))
    result = naglike.minimize(problem.objective, [0, 0], jac=problem.gradient, tol=1e-6)
    assert result.success
    assert result.fun == pytest.approx(-196.46833, rel=1e-6)
    assert result.x == pytest.approx([-99.2426, 0.0504249], rel=1e-2)


@every_door
@both_levels
def test_a_minimum_just_inside_a_bound_is_not_taken_to_be_on_it(door, level):
    problem = formula(lambda v: np.log(v) + 1e-10 / v, (0.5,), [(0, 1)])
    result = run(door, problem, level, limit=500)
    assert result.succeeded
    assert result.x == pytest.approx([1e-10], rel=1e-3, abs=0)


@every_door
@both_levels
def test_a_pole_on_a_bound_is_no_minimum(door, level):
    assert not run(door, formula(lambda v: -1 / v, (0.5,), [(0, 1)]), level, limit=500).succeeded


SADDLES = {
    "saddle": formula(lambda x, y: x**2 - y**2, (1, 0), [(-1, 1)] * 2),
    "maximum on a bound": formula(lambda x: -(x**2), (0,), [(0, 1)]),
    "product in a corner": formula(lambda x, y: -x * y, (0, 0), [(0, 1)] * 2),
    "top of a sphere": formula(
        lambda x, y, z: z, (0, 0, 1), nonlinear=[(lambda x, y, z: x**2 + y**2 + z**2, 1, 1)]
    ),
    "maximum on a row": formula(
        lambda x, y: (x - y) ** 2 - (x + y) ** 2, (0, 0), linear=[((1, 1), 0, 1)]
    ),
    "saddle of tied variables": formula(
        lambda x, y, z: y**2 - z**2, (0, 1, 0), [(-1, 1), (-9, 9), (-9, 9)], [((1, 0, -1), 0, 0)]
    ),
}


@every_door
@both_levels
@pytest.mark.parametrize("name", SADDLES)
def test_a_saddle_or_a_maximum_is_left_behind(door, level, name):
    result = run(door, SADDLES[name], level)
    assert result.succeeded
    assert result.objf == pytest.approx(-1, abs=1e-5)


@every_door
@both_levels
def test_a_saddle_that_the_bounds_make_a_minimum_stands(door, level):
    result = run(door, formula(lambda x, y: x * y, (0, 0), [(0, 1)] * 2), level)
    assert result.is_optimal
    assert list(result.x) == [0, 0]


@every_fitter
@both_levels
def test_two_rates_that_begin_equal_are_parted(door, level):
    t = np.linspace(0, 8, 60)
    y = 0.55 * np.exp(-2.4 * t) + 0.8 * np.exp(-0.16 * t) + 1e-3 * ripple(60)
    problem = fit(lambda a, k, b, q: a * np.exp(-k * t) + b * np.exp(-q * t), y, (1, 1, 1, 1))
    result = run(door, problem, level, limit=500)
    assert result.succeeded
    least = least_misfit(problem, np.array([0.55, 2.4, 0.8, 0.16]), np.ones(4))
    assert result.objf == pytest.approx(least, rel=1e-4)


@every_fitter
@both_levels
def test_a_parabola_in_calendar_years_is_fitted(door, level):
    """Its terms cancel to a millionth, and its Hessian's condition number is 1e11."""
    year, truth = np.arange(1980.0, 2021), np.array([39.45, -0.0397, 1e-5])
    y = np.polyval(truth[::-1], year) + 3e-5 * ripple(41)
    problem = fit(lambda a, b, c: a + b * year + c * year**2, y, (39.4545, -0.039705, 1.0003e-5))
    result = run(door, problem, level, limit=500)
    assert result.succeeded
    least = np.sum((np.polyval(np.polyfit(year - 2000, y, 2), year - 2000) - y) ** 2) / 2
    assert result.objf == pytest.approx(least, rel=1e-3, abs=0)


@every_door
@both_levels
@pytest.mark.parametrize("n", [40, 150])
def test_one_flat_variable_among_many_reaches_its_minimum(door, level, n):
    sizes, weights = np.ones(n), np.linspace(1, 3, n)
    sizes[n // 2] = 1e9
    problem = unconstrained(
        x0=(0,) * n,
        objective=lambda x: 1 + weights @ (x / sizes - 1) ** 2,
        gradient=lambda x: 2 * weights * (x / sizes - 1) / sizes,
    )
    result = run(door, problem, level)
    assert result.succeeded
    assert result.x == pytest.approx(sizes, rel=1e-3)


@every_door
@both_levels
@pytest.mark.parametrize("power", [2, 4])
def test_a_minimum_of_zero_at_zero_is_a_success(door, level, power):
    """The gain is always a large share of F, and the step a large share of x."""
    problem = formula(lambda x, y: x**power + 3 * y**power, (1, 2))
    result = run(door, problem, level, limit=100)
    assert result.succeeded
    assert result.objf < 1e-10


@every_door
@both_levels
def test_the_steep_curvature_of_an_entropy_near_zero_hides_no_slope(door, level):
    """x is in units of 1e-9, so that the usual tests pass on its bound."""
    problem = formula(
        lambda x, y: 1 + 1e-9 * x * (np.log(1e-9 * x) - 1) / 2 + (y - 1) ** 2,
        (1e-6, 0),
        [(1e-9, INF), (-9, 9)],
    )
    result = run(door, problem, level, limit=500)
    assert result.succeeded
    assert result.objf == pytest.approx(0.5, abs=1e-6)


@every_fitter
@both_levels
def test_a_resonance_is_fitted_though_its_centre_seems_to_have_settled(door, level):
    truth = np.array([1e-3, 6.925e8, 6925.0, 1e-4])
    f = truth[1] + truth[2] * np.linspace(-6, 6, 41)

    def power(a, centre, width, b):
        return a / (1 + ((f - centre) / width) ** 2) + b

    problem = fit(power, power(*truth) + 1e-5 * ripple(41), (6e-4, 6.925e8 + 80, 9040, 1e-5))
    result = run(door, problem, level, limit=500)
    assert result.succeeded
    least = least_misfit(problem, truth, truth[[0, 2, 2, 3]])
    assert result.objf == pytest.approx(least, rel=1e-3, abs=0)


@pytest.mark.parametrize("door", [*DOORS, "e04us"])
@both_levels
def test_shares_of_a_tiny_total_are_fitted_from_a_guess_of_ones(door, level):
    """The total falls to zero at once, where the shares have no slope and no true price."""
    mass = np.linspace(0, 1, 40)
    lines = np.exp(-(((mass - np.array([[0.2], [0.4], [0.55], [0.8]])) / 0.12) ** 2))
    y = 1e-10 * ([0.5, 0.3, 0.15, 0.05] @ lines + 1e-3 * ripple(40))
    problem = fit(lambda total, *shares: total * (shares @ lines), y, (1,) * 5).but(
        a=((0, 1, 1, 1, 1),), bl=(0, 0, 0, 0, 0, 1), bu=(INF,) * 5 + (1,)
    )
    result = run(door, problem, level, limit=500)
    assert result.succeeded
    assert result.objf == pytest.approx(optimize.nnls(lines.T, y * 1e10)[1] ** 2 / 2e20, 1e-3, 0)
