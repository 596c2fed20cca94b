"""The option Curvature Check: what it costs, what it leaves alone, and the covariance."""

import pickle

import numpy as np
import pytest
from scipy import linalg, special
from support.drivers import SOLVERS, Functions, arguments, e04uf_steps, solve
from support.expressions import formula
from support.problems import HS57, HS71, INF, ROSENBROCK, least_squares, unconstrained

import naglike

NO, FULL = "Curvature Check = No", "Curvature Check = Full"
both_levels = pytest.mark.parametrize("level", [3, 0])
SADDLE = formula(lambda x, y: x**2 - y**2, (1, 0), [(-1, 1)] * 2)


def at_level(problem, level):
    return problem.at_derivative_level(level), f"Derivative Level = {level}"


def logit(seed, n=10, rows=500, sizes=1.0):
    """Correlated regressors. Returns the problem and its exact Hessian."""
    rng = np.random.default_rng(seed)
    X = rng.normal(size=(rows, n)) @ (np.eye(n) + rng.normal(size=(n, n)) / np.sqrt(n))
    y = rng.random(rows) < special.expit(X @ rng.normal(size=n) / np.sqrt(n))
    X = X * sizes

    def hessian(b):
        p = special.expit(X @ b)
        return X.T * (p * (1 - p)) @ X

    return unconstrained(
        lambda b: np.logaddexp(0, X @ b).sum() - y @ X @ b,
        lambda b: (special.expit(X @ b) - y) @ X,
        (0,) * n,
    ), hessian


def extra_calls(solver, *given):
    return len(solve(solver, *given).points()) - len(solve(solver, *given, NO).points())


@pytest.mark.parametrize("solver", ["e04uc", "e04uf", "e04wd"])
def test_without_the_check_a_saddle_passes(solver):
    assert solve(solver, SADDLE, NO).objf == pytest.approx(0, abs=1e-10)
    assert solve(solver, SADDLE).objf == pytest.approx(-1)


def test_a_vertex_costs_nothing():
    problem = formula(lambda x, y: x * x + y, (3, 4), [(1, 5), (2, 6)])
    assert extra_calls("e04uc", problem) == 0


def test_a_fit_with_its_jacobian_costs_nothing():
    assert extra_calls("e04us", HS57.but(bl=(-INF,) * 2, bu=(INF,) * 2, a=(), x0=(0.4, 0.1))) == 0


def test_a_free_direction_costs_one_call_and_the_last_is_at_the_answer():
    result = solve("e04uc", HS71)
    assert extra_calls("e04uc", HS71) == 2
    assert result.calls[-1].x.tolist() == result.x.tolist()


def test_many_free_directions_cost_no_more_than_the_budget():
    problem = logit(0, n=60)[0]
    assert 0 < extra_calls("e04uc", problem) <= 10 + 1
    differences = len(solve("e04uc", *at_level(problem, 0), NO).points())
    assert 0 < extra_calls("e04uc", *at_level(problem, 0)) <= 2 * 60 + differences / 10


@pytest.mark.parametrize("solver", ["e04uc", "e04wd"])
@both_levels
@pytest.mark.parametrize("n", [3, 40])
def test_a_claim_that_stands_keeps_the_hessian_of_bfgs(solver, level, n):
    given = at_level(logit(1, n)[0], level)
    checked, plain = solve(solver, *given), solve(solver, *given, NO)
    name = "h" if solver == "e04wd" else "r"
    assert checked.x.tolist() == plain.x.tolist()
    assert getattr(checked, name) == pytest.approx(getattr(plain, name), abs=1e-11)


CASES = {
    "conjugate gradients": (logit(2, 12)[0],),
    "full": (logit(2, 12)[0], FULL),
    "saddle": (SADDLE,),
    "corner": (formula(lambda x, y: -x * y, (0, 0), [(0, 1)] * 2),),
    "valley": (formula(lambda x, y, z: 1e-9 * (x - 3) ** 2 + (x - y) ** 2 + z * z, (0, 0, 1)),),
    "rows": (HS71, FULL),
}


@both_levels
@pytest.mark.parametrize("name", CASES)
def test_e04uf_may_be_saved_and_resumed_at_every_request(name, level):
    problem, *options = CASES[name]
    problem, option = at_level(problem, level)
    functions, inputs = Functions(problem), arguments("e04uf", problem, option, *options)
    while (outputs := naglike.e04uf(**pickle.loads(pickle.dumps(inputs)))).irevcm:
        inputs = functions.answer(inputs, outputs)
    forward = solve("e04uc", problem, option, *options)
    np.testing.assert_equal(functions.calls, forward.calls)
    np.testing.assert_equal(outputs.r, forward.r)


@both_levels
def test_a_solve_that_is_stopped_among_the_probes_returns_the_claim(level):
    problem, *options = *at_level(logit(3, 4)[0], level), "Hessian = Yes"
    plain = solve("e04uf", problem, *options, NO)
    steps = list(e04uf_steps(arguments("e04uf", problem, *options), Functions(problem)))
    assert len(steps) > len(plain.calls) + 4
    for inputs, _ in steps[len(plain.calls) + 1 :]:
        with pytest.warns(naglike.NagWarning):
            stopped = naglike.e04uf(**inputs | {"irevcm": -1})
        np.testing.assert_equal((stopped.x, stopped.r), (plain.x, plain.r))


@both_levels
def test_no_probe_leaves_the_bounds_or_the_linear_rows(level):
    problem = formula(
        lambda x, y, z: (x - 1e-9) ** 2 + (y - 1) ** 2 + (y + z - 3) ** 2,
        (1, 0, 0),
        [(0, 9), (-9, 1), (-9, 9)],
        [((0, 1, 1), -INF, 3)],
    )
    points = solve("e04uc", *at_level(problem, level), "Verify Level = -1").points()
    assert points[:, 0].min() >= 0 and points[:, 1].max() <= 1
    assert points[:, 1:].sum(axis=1).max() <= 3 + 1e-14


@both_levels
def test_probes_where_the_function_is_undefined_are_shortened(level):
    """The minimum is a hair from the edge of a domain that no bound declares."""
    problem = formula(lambda x: 1 + (x - 1) ** 2 + 0 * np.sqrt(1.00003 - x), (0,))
    result = solve("e04uc", *at_level(problem, level))
    assert (result.ifail, result.x) == (0, pytest.approx([1], abs=1e-6))


def test_a_refuted_claim_at_the_iteration_limit_is_no_success():
    assert solve("e04uc", SADDLE.but(x0=(0, 0)), "Major Iteration Limit = 0").ifail == 4


@pytest.mark.parametrize("solver", ["e04uc", "e04uf", "e04wd"])
@both_levels
@pytest.mark.parametrize("sizes", [1.0, np.logspace(-3, 4, 10)], ids=["clean", "raw"])
def test_standard_errors_of_a_logit_are_the_exact_ones(solver, level, sizes):
    problem, hessian = logit(4, sizes=sizes)
    result = solve(solver, *at_level(problem, level), FULL, "Major Iterations Limit = 200")
    exact = linalg.inv(hessian(result.x) / np.outer(sizes, sizes)) / np.outer(sizes, sizes)
    errors = np.sqrt(naglike.covariance(result.outputs, []).diagonal())
    assert errors == pytest.approx(np.sqrt(exact.diagonal()), rel=1e-3)


@both_levels
@pytest.mark.parametrize("seed", range(25))
def test_the_hessian_of_any_quadratic_is_measured(seed, level):
    """Units, near bounds and conditions up to 1e5 make every kind of direction, in every order."""
    rng = np.random.default_rng(seed)
    n = rng.integers(2, 8)
    root = np.logspace(0, -rng.uniform(0, 2.5), n)[:, None] * linalg.qr(rng.normal(size=(n, n)))[0]
    sizes = 10 ** rng.uniform(-4, 4, n)
    answer = sizes * rng.normal(size=n) * 10 ** rng.uniform(-4, 0, n)
    problem = unconstrained(
        lambda x: 1 + np.sum((root @ ((x - answer) / sizes)) ** 2) / 2,
        lambda x: root @ ((x - answer) / sizes) @ root / sizes,
        answer,
        bl=np.where(rng.random(n) < 0.4, answer - sizes * 10 ** rng.uniform(-9, 0, n), -INF),
    )
    r = solve("e04uc", *at_level(problem, level), FULL, "Crash Tolerance = 0").r
    ratios = linalg.svdvals(r * sizes @ linalg.inv(root))
    assert ratios == pytest.approx(1, abs=0.01)


def test_with_nothing_active_r_is_the_factor_of_the_hessian():
    result = solve("e04uc", ROSENBROCK, FULL)
    assert result.r.T @ result.r == pytest.approx(
        np.array([[802, -400], [-400, 200]]) / 2, rel=1e-4
    )


@both_levels
def test_a_start_at_the_answer_has_its_covariance_too(level):
    problem, hessian = logit(5)
    x = solve("e04uc", problem).x
    result = naglike.minimize(
        problem.objective, x, jac=problem.gradient if level else None, curvature_check="Full"
    )
    assert result.covariance == pytest.approx(linalg.inv(hessian(x)), rel=1e-3, abs=1e-6)


@pytest.mark.parametrize("solver", SOLVERS)
@both_levels
def test_the_covariance_is_on_the_moves_that_keep_the_active_constraints(solver, level):
    """The nearest point to (3, 4, -1, 1.2) with (x, y) on a circle, z >= 0 and w = 2 x.

    In the angle, F's curvature is |(3, 4)| from x and y, and 1.6^2 from w.
    """
    problem = least_squares(
        lambda v: v,
        lambda v: np.eye(4),
        np.array([3.0, 4, -1, 1.2]),
        (1, 0, 1, 2),
        bl=(-INF, -INF, 0, -INF, 0, 1),
        bu=(INF, INF, INF, INF, 0, 1),
        a=((2, 0, 0, -1),),
        constraints=lambda v: np.array([v[:2] @ v[:2]]),
        jacobian=lambda v: np.array([[2 * v[0], 2 * v[1], 0, 0]]),
    )
    result = solve(solver, *at_level(problem, level), FULL)
    assert result.x == pytest.approx([0.6, 0.8, 0, 1.2], abs=1e-5)
    tangent = np.array([-0.8, 0.6, 0, -1.6])
    expected = np.outer(tangent, tangent) / (5 + 1.6**2)
    assert naglike.covariance(result.outputs, problem.a) == pytest.approx(expected, abs=1e-4)


def test_at_a_vertex_the_covariance_is_zero():
    result = naglike.minimize(sum, [1, 1], bounds=[(0, 2)] * 2, curvature_check="Full")
    assert result.covariance.tolist() == [[0, 0], [0, 0]]


def test_minimize_has_a_covariance_only_for_a_success_under_full():
    assert "covariance" not in naglike.minimize(ROSENBROCK.objective, [0, 0])
    cut_short = naglike.minimize(ROSENBROCK.objective, [0, 0], maxiter=2, curvature_check="Full")
    assert cut_short.covariance is None


@pytest.mark.parametrize(("value", "least"), [(False, 0), ("No", 0), (True, -1), ("yes", -1)])
def test_minimize_takes_the_option(value, least):
    result = naglike.minimize(
        SADDLE.objective, [1, 0], jac=SADDLE.gradient, bounds=[(-1, 1)] * 2, curvature_check=value
    )
    assert result.fun == pytest.approx(least, abs=1e-9)


@pytest.mark.parametrize(
    ("options", "a", "cause"),
    [
        ([], HS71.a, "Curvature Check = Full"),
        ([FULL, "Hessian = No"], HS71.a, "Hessian No"),
        ([FULL, "Major Iteration Limit = 1"], HS71.a, "not ended in a success"),
        ([FULL], [], "a has 0 rows"),
        ([FULL], [[1, 1, 1]], "must have n = 4 columns"),
    ],
)
def test_a_covariance_that_was_not_measured_is_refused(options, a, cause):
    with pytest.raises(ValueError, match=cause):
        naglike.covariance(solve("e04uc", HS71, *options).outputs, a)


def test_other_things_than_outputs_are_refused():
    with pytest.raises(ValueError, match="outputs must be"):
        naglike.covariance(np.eye(2), [])
