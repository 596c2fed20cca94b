"""The answer and the verdict are the same in any units, and a wrong point is never a success."""

import itertools
import re
import zlib

import numpy as np
import pytest
from scipy.special import expit
from support.expressions import differentiate
from support.front_doors import DOORS, run
from support.problems import BALL, HS57, HS71, INF, ROSENBROCK, SIMPLEX, Problem, least_squares

every_general_solver = pytest.mark.parametrize("solver", DOORS)
every_solver = pytest.mark.parametrize("solver", (*DOORS, "e04us"))
every_level = pytest.mark.parametrize("level", [3, 0])
pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")


def posed(objective, x0, bl=None, bu=None, constraints=None, a=()):
    free = (INF,) * len(x0)
    gradient, jacobian = differentiate(objective), constraints and differentiate(constraints)
    bl = bl or tuple(-np.array(free))
    return Problem(x0, bl, bu or free, objective, gradient, a, constraints, jacobian)


def fitted(model, y, x0, **rest):
    return least_squares(model, differentiate(model), np.array(y, float), x0, **rest)


def assert_finds(result, x, rel=1e-4):
    assert result.succeeded, result.message
    assert result.x == pytest.approx(x, rel=rel, abs=0)


def in_other_units(p, x, f, rows):
    both, linear, nonlinear = np.r_[x, rows], rows[: p.nclin, None], rows[p.nclin :]
    bl, bu = (np.where(np.abs(b) < 1e20, b * both, np.copysign(INF, b)) for b in (p.bl, p.bu))
    return p.but(
        x0=p.x0 * x,
        bl=bl,
        bu=bu,
        a=linear * np.reshape(p.a, (-1, p.n)) / x,
        objective=lambda z: f * p.objective(z / x),
        gradient=lambda z: f * p.gradient(z / x) / x,
        constraints=lambda z: nonlinear * p.constraints(z / x),
        jacobian=lambda z: nonlinear[:, None] * p.jacobian(z / x) / x,
        model=lambda z: np.sqrt(f) * p.model(z / x),
        model_jacobian=lambda z: np.sqrt(f) * p.model_jacobian(z / x) / x,
        y=np.sqrt(f) * np.array(p.y),
    )


@every_solver
@every_level
@pytest.mark.parametrize("seed", range(4))
def test_units_change_neither_the_verdict_nor_the_answer(solver, level, seed):
    rng = np.random.default_rng(seed)
    for problem in (BALL, SIMPLEX, ROSENBROCK, HS57 if solver == "e04us" else HS71):
        units = 10.0 ** rng.integers(-9, 7, len(problem.bl) + 1)
        x = units[: problem.n]
        disguised = in_other_units(problem, x, units[-1], units[problem.n : -1])
        result = run(solver, disguised, level, "Major Iterations Limit = 200")
        assert result.succeeded, (units, result.message)
        assert result.x / x == pytest.approx(problem.best_x, abs=2e-4), units


@every_solver
@every_level
@pytest.mark.parametrize(("unit", "bounds"), [(1e6, {}), (1e-9, {"bl": (0,), "bu": (1e-8,)})])
def test_a_large_or_a_tiny_variable(solver, level, unit, bounds):
    result = run(solver, fitted(lambda x: x / unit, [3], (unit,), **bounds), level)
    assert_finds(result, [3 * unit], 1e-5)
    if solver != "minimize":
        assert result.istate.tolist() == [0]


@every_solver
@every_level
def test_parameters_twenty_orders_apart(solver, level):
    t = np.array([0, 0.131, 0.261, 0.377, 0.503, 0.653, 0.784, 0.88])
    y = [7349.91, 6889.77, 6354.54, 5952.89, 5709.72, 5599.58, 5618.98, 5405.07]
    problem = fitted(
        lambda p: p[2] + p[1] * np.exp(-p[0] * t / 1.6e-16), y, (4e-16, 1944.84, 5405.07)
    )
    assert_finds(run(solver, problem, level), (4.224978e-16, 2185.239, 5223.292))


def steep_growth(last_bits=0):
    """Exact but for the data's last bits. J is 1e11, so those leave a gradient of 1e-3."""
    t, people = np.arange(6.0), 1.4e9
    y = 2 * np.exp(0.7 * t)
    y[1:] += np.spacing(y[1:]) * last_bits
    return fitted(lambda p: p[1] * np.exp(p[0] * people * t), y, (6e-10, 1), bl=(0, 0))


@every_solver
@every_level
def test_the_crash_spares_a_small_start(solver, level):
    assert_finds(run(solver, steep_growth(), level), (5e-10, 2))


@every_level
@pytest.mark.parametrize("option", ["Curvature Check Yes", "Curvature Check Full", "Rescue No"])
def test_a_fit_that_is_exact_to_rounding_succeeds(level, option):
    for last_bits in itertools.product([-1, 1], repeat=5):
        assert_finds(run("e04us", steep_growth(last_bits), level, option), (5e-10, 2), rel=1e-12)


def test_data_that_are_fitted_exactly_do_not_excuse_far_smaller_ones():
    result = run("e04us", fitted(lambda p: p**2 * [1e20, 1], [1e20, 3], (1, 0)))  # from a saddle
    assert result.succeeded and result.x**2 == pytest.approx((1, 3))


@every_general_solver
@every_level
def test_curvatures_far_apart(solver, level):
    problem = posed(lambda x: (1e-10 * x[0] ** 2 + 1e10 * x[1] ** 2) / 2 - x[0] - x[1], (0, 0))
    result = run(solver, problem, level)
    assert result.succeeded
    assert result.objf == pytest.approx(-5e9, rel=1e-9)
    assert result.x[0] == pytest.approx(1e10, rel=1e-4)


@every_solver
@every_level
def test_a_tiny_objective(solver, level):
    v, b = np.array([1, 4, 16]) * 1e-4, np.array([0.8, 0.1, 0.1])
    simplex = {"bl": (0, 0, 0, 1), "bu": (1, 1, 1, 1), "a": ((1, 1, 1),)}
    problem = fitted(lambda x: v * x**2 - b * (v @ x**2), np.zeros(3), (1 / 3,) * 3, **simplex)
    assert_finds(run(solver, problem, level), np.sqrt(b / v) / np.sqrt(b / v).sum())


@every_solver
@every_level
def test_a_fit_that_is_tiny_throughout(solver, level):
    t = np.linspace(0, 3, 10)
    problem = fitted(lambda p: p[0] * np.exp(-p[1] * t), 2e-9 * np.exp(-1.3 * t), (1e-9, 0.5))
    assert_finds(run(solver, problem, level), (2e-9, 1.3))


@every_general_solver
@every_level
def test_a_huge_multiplier_does_not_hide_the_gradient(solver, level):
    problem = posed(
        lambda x: np.exp(x[0]) * ((2 * x[0] + x[1]) ** 2 + (x[1] + 1) ** 2),
        (0.99, -0.99),
        (-1, -1, -10, 1),
        (1, 1, INF, 1),
        lambda x: np.array([x[0] * x[1], x[0] ** 2 + x[1]]),
    )
    assert_finds(run(solver, problem, level), (-0.752879, 0.433173))


@every_solver
@every_level
@pytest.mark.parametrize("start", [(0.7, 3.3), (4.1, 0.3), (1.9, 7.7)])
def test_a_constraint_that_always_holds(solver, level, start):
    problem = fitted(
        lambda x: np.array([np.log(x[0]), x[0] * x[1] - 1]),
        [1, 2],
        start,
        bl=(0.1, 0.1, 0.5),
        bu=(10, 10, 0.5),
        constraints=lambda x: np.array([0.5 / x[1] * x[1]]),
        jacobian=lambda x: np.array([[0, 0.5 / x[1] - 0.5 / x[1] ** 2 * x[1]]]),
    )
    assert_finds(run(solver, problem, level), (np.e, 3 / np.e))


@every_general_solver
@every_level
@pytest.mark.parametrize("mean", [5, 1.4, 5.7])
def test_a_first_point_on_the_edge_of_the_domain(solver, level, mean):
    faces = np.arange(1, 7)
    problem = Problem(
        (1 / 6,) * 6,
        (0,) * 6 + (1, mean),
        (1,) * 6 + (1, mean),
        lambda p: p @ np.log(p),
        lambda p: np.log(p) + 1,
        (np.ones(6), faces),
    )
    # The answer is geometric, with the ratio that gives the mean.
    (ratio,) = (root.real for root in np.roots((faces - mean)[::-1]) if np.isreal(root))
    result = run(solver, problem, level)
    assert result.succeeded
    assert result.x == pytest.approx(ratio**faces / np.sum(ratio**faces), abs=1e-5)


def jitter(level):
    return lambda value, x: value * (1 + level * (zlib.crc32(x.tobytes()) / 2**31 - 1))


SPOILERS = {
    "1e-6": (jitter(1e-6), 1e-6),
    "1e-8": (jitter(1e-8), 1e-8),
    "six digits": (lambda value, x: np.vectorize(lambda v: float(f"{v:.5e}"))(value), 2e-6),
    "float32": (lambda value, x: np.float64(np.float32(value)), 3e-8),
}


@every_solver
@pytest.mark.parametrize("name", SPOILERS)
def test_noise_is_found_and_named(solver, name):
    spoil, level = SPOILERS[name]
    clean = fitted(lambda x: np.array([np.exp(x[0]), x[0] + x[1], 1 + 0 * x[0]]), [2, 3, 3], (0, 0))
    problem = clean.but(
        objective=lambda x: spoil(clean.objective(x), x), model=lambda x: spoil(clean.model(x), x)
    )
    result = run(solver, problem, 0)
    assert result.succeeded
    assert clean.objective(result.x) <= 2 + 30 * level
    if solver == "e04us" and not result.message:  # Small residuals may leave the noise harmless.
        return
    assert level / 30 < float(re.search(r"Precision = (\S+)\.", result.message)[1]) < level * 100


@every_general_solver
@pytest.mark.parametrize("decimals", [4, 5])
def test_one_term_that_is_rounded(solver, decimals):
    problem = posed(lambda x: (x[0] - 1) ** 2 + np.round((x[1] - 2) ** 2, decimals), (0, 0.3))
    assert run(solver, problem, 0).x == pytest.approx((1, 2), abs=1e-2)


@pytest.mark.parametrize("solver", ["e04uc", "minimize"])
def test_slopes_made_of_noise_do_not_excuse_a_wrong_point(solver):
    successes = 0
    for seed in range(40):
        spoilt = HS71.but(objective=lambda x, k=seed: jitter(1e-6)(HS71.objective(x), np.r_[x, k]))
        if (result := run(solver, spoilt, 0)).succeeded:
            assert HS71.objective(result.x) == pytest.approx(17.0140173, rel=1e-3), seed
            successes += 1
    assert successes >= 36


@pytest.mark.parametrize("solver", ["e04uc", "minimize"])
def test_the_answer_to_a_large_likelihood_is_called_one(solver):
    for seed in range(25):
        rng = np.random.default_rng(seed)
        design, y = rng.standard_normal((1000, 10)), rng.integers(0, 2, 1000)
        problem = posed(lambda b: 0, (0,) * 10).but(
            objective=lambda b, X=design, y=y: 1e3 * (np.logaddexp(0, X @ b).sum() - y @ X @ b),
            gradient=lambda b, X=design, y=y: 1e3 * (expit(X @ b) - y) @ X,
        )
        result = run(solver, problem)
        assert result.succeeded
        assert np.abs(problem.gradient(result.x)).max() < 1e3 * 1e-2


def growth_by_year(factor):
    t, y = np.arange(2011.0, 2016), [255, 349, 449, 554, 658]
    return fitted(lambda p: p[0] * np.exp(p[1] * t + p[2]), y, (factor, 0.1, -195))


@every_solver
@every_level
def test_a_redundant_parameter(solver, level):
    result = run(solver, growth_by_year(1), level, "Major Iterations Limit = 1000")
    assert result.succeeded
    assert result.objf == pytest.approx(619.1664, rel=1e-7 if level else 1e-5)


def test_no_kink_is_named_at_a_smooth_minimum_whose_differences_show_a_slope():
    for nudge in range(30, 65):
        result = run("e04uc", growth_by_year(1 + 1e-9 * nudge), 0, limit=1000)
        assert result.objf == pytest.approx(619.1664, rel=1e-5) and "kink" not in result.message


@pytest.mark.parametrize("nudge", range(1, 13))
def test_the_truncation_error_of_differences_makes_no_false_minimum(nudge):
    result = run("e04wd", growth_by_year(1 + 1e-9 * nudge), 0, limit=1000)
    assert result.objf == pytest.approx(619.1664, rel=1e-5)


@every_general_solver
@every_level
def test_an_unbounded_problem_within_the_default_limit(solver, level):
    result = run(solver, posed(lambda x: 2 * x[0] ** 3 + 3 * x[1] ** 4, (1, 3)), level)
    assert "unbounded" in result.message


@pytest.mark.parametrize("solver", ["e04uc", "e04uf", "e04wd"])
def test_no_failure_is_worse_than_the_first_point_in_both_ways(solver):
    """From a point on the circle, the first step leaves it, and the second climbs back."""
    problem = posed(
        lambda x: x[0] + 2 * x[1] ** 2,
        (0.6, 0.8),
        (-INF, -INF, 1),
        (INF, INF, 1),
        lambda x: np.array([x @ x]),
    )
    rng = np.random.default_rng(0)
    for angle in rng.uniform(0, 2 * np.pi, 25):
        start = problem.but(x0=(np.cos(angle), np.sin(angle)))
        for limit in (1, 2, 3):
            result = run(solver, start, 3, f"Major Iterations Limit = {limit}")
            assert result.objf == start.objective(result.x)
            assert result.succeeded or result.objf <= start.objective(np.array(start.x0))


@pytest.mark.parametrize("method", ["Classic", "Adaptive"])
@pytest.mark.parametrize("size", [1e-6, 1, 1e6])
@pytest.mark.parametrize(
    "x0", [(0.9999934523154932, 0.9999986850714804), (0.9999999886888208, 0.9999999810090472)]
)
def test_a_start_too_near_the_answer_for_any_step_to_show_the_curvature(method, size, x0):
    problem = ROSENBROCK.but(objective=lambda x: size * ROSENBROCK.objective(x), x0=x0)
    result = run("e04uc", problem, 0, f"Method = {method}")
    assert result.succeeded
    assert result.x == pytest.approx([1, 1], abs=1e-5)


@every_general_solver
def test_a_residue_in_the_start_that_hides_the_objective_from_differences(solver):
    """The rows feel x[0] at its tiny start, but F's constant swamps every difference."""
    problem = posed(lambda x: 24345 - x[0] * x[1], (1.5e-17, 2)).but(
        constraints=lambda x: np.array([x[0] * x[1]]), bl=(0, 1, 0), bu=(10, 3, 6)
    )
    result = run(solver, problem, 0)
    assert result.succeeded
    assert result.objf == pytest.approx(24339, abs=1e-4)
