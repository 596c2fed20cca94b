"""Problems that are known to trouble active-set methods."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support.qp_cases import (
    INF,
    assert_first_order,
    case,
    convex,
    indefinite,
    least_curvature_on_active_set,
    least_squares,
    polytope,
)

from naglike.qp.problem import Status

CYCLING = {  # Minimise c'x, with x >= 0 and a x <= b.
    "Beale": (
        [-0.75, 150, -0.02, 6], [[0.25, -60, -0.04, 9], [0.5, -90, -0.02, 3], [0, 0, 1, 0]],
        [0, 0, 1], -0.05,
    ),
    "Chvatal": (
        [-10, 57, 9, 24], [[0.5, -5.5, -2.5, 9], [0.5, -1.5, -0.5, 1], [1, 0, 0, 0]], [0, 0, 1], -1,
    ),
    "Kuhn": (
        [-2, -3, 1, 12], [[-2, -9, 1, 9], [1 / 3, 1, -1 / 3, -2], [2, 3, -1, -12]], [0, 0, 2], -2,
    ),
    "Hall and McKinnon": (
        [-2.3, -2.15, 13.55, 0.4], [[0.4, 0.2, -1.4, -0.2], [-7.8, -1.4, 7.8, 0.4]], [0, 0], -INF,
    ),
}  # fmt: skip


def unconstrained(h, c, lower=-INF, upper=INF):
    return case(h, c, [], np.full(len(c), lower), np.full(len(c), upper))


@pytest.mark.parametrize("name", CYCLING)
def test_the_simplex_methods_cycles(name):
    c, a, b, best = CYCLING[name]
    result = case(None, c, a, [0] * 4 + [-INF] * len(b), [INF] * 4 + b).solve(total_limit=35)
    assert result.status == Status.UNBOUNDED if best == -INF else result.status <= Status.WEAK
    assert best == -INF or result.value == pytest.approx(best)


@pytest.mark.parametrize("seed", [498, 2964, 6223, 26646, 27031, 45659, 55890])
def test_saddles_at_degenerate_vertices_neither_cycle_nor_stop_it(seed):
    rng = np.random.default_rng([5, seed])
    n = rng.integers(3, 30)
    m, kind = rng.integers(0, n), seed % 4
    half = rng.integers(-1, 2, (n, n)) * (rng.random((n, n)) < rng.uniform(0.05, 0.6))
    half = np.triu(half, int(kind > 0))
    a = (rng.random((m, n)) < 0.3).astype(float)
    b, c = a @ rng.integers(0, 2, n), rng.integers(-1, 2, n) * (kind == 2)
    lower, upper = np.r_[np.zeros(n), np.where(rng.random(m) < 0.3, b, -INF)], np.r_[np.ones(n), b]
    qp = case(half + half.T, c, a, lower, upper, np.full(n, rng.choice([0, 0.5, 1])))
    result = qp.solve(total_limit=5 * (n + m))
    assert result.status <= Status.WEAK
    assert least_curvature_on_active_set(qp, result.x) > -1e-8


def test_a_level_step_that_a_degenerate_vertex_undoes_is_not_repeated():
    rng = np.random.default_rng(232)
    k = rng.integers(3, 20)
    game, sums = rng.integers(-3, 4, (k, k)), np.kron(np.eye(2), np.ones(k))
    h = np.block([[0 * game, game], [game.T, 0 * game]])
    qp = case(h, np.zeros(2 * k), sums, [0] * 2 * k + [-INF] * 2, [1] * 2 * k + [k // 2] * 2)
    assert qp.solve(total_limit=10 * k).status <= Status.WEAK


def test_rounding_in_the_basis_gives_a_fit_with_columns_of_zeros_no_more_rank():
    rng = np.random.default_rng([11, 20073])
    fit = least_squares(rng, rng.choice([40, 80, 150]))
    fit = fit._replace(lower=fit.lower.clip(-1e9), upper=fit.upper.clip(max=1e9))
    seen = []
    assert fit.solve(observer=seen.append, total_limit=180).status <= Status.WEAK
    assert max(now.rz_diagonal.size for now in seen) == np.linalg.matrix_rank(fit.fit[0]) == 2


def test_a_vertex_where_hundreds_of_rows_meet():
    rng = np.random.default_rng(0)
    a = rng.integers(-1, 2, (300, 40)).astype(float)
    lp = case(None, a.T @ rng.integers(0, 2, 300), a, [-INF] * 40 + [0] * 300, [INF] * 340)
    result = lp.solve(total_limit=1700)
    assert result.status == Status.OPTIMAL
    assert_first_order(lp, result)


@pytest.mark.parametrize(
    ("h", "lower", "status", "value"),
    [
        ([[-1, 0], [0, -1]], -1, Status.OPTIMAL, -1),
        ([[0, 1], [1, 0]], -1, Status.OPTIMAL, -1),
        ([[0, -1], [-1, 0]], 0, Status.OPTIMAL, -1),
        ([[1, -2], [-2, 1]], 0, Status.OPTIMAL, -1),
        ([[0, 1], [1, 0]], 0, Status.WEAK, 0),
        ([[1, 1], [1, 1]], -1, Status.WEAK, 0),
        ([[1, 1], [1, 1]], 0, Status.OPTIMAL, 0),
    ],
)
def test_a_start_with_no_gradient(h, lower, status, value):
    result = unconstrained(h, [0, 0], lower, 1).solve()
    assert (result.status, result.value) == (status, pytest.approx(value))


@pytest.mark.parametrize(
    ("h", "c"), [([[1, 0], [0, 0]], [0, 1e-9]), ([[1, 0], [0, -1e-9]], [0, 0]), (None, [0, 1e-30])]
)
def test_the_slightest_fall_is_unbounded(h, c):
    assert unconstrained(h, c).solve().status == Status.UNBOUNDED


def test_the_slightest_curvature_is_not():
    result = unconstrained(np.diag([1e10, 1e-10]), [1, 1]).solve()
    assert result.status == Status.OPTIMAL
    assert_allclose(result.x, [-1e-10, -1e10])


def test_least_squares_keeps_what_the_normal_equations_lose():
    matrix, x = np.vander(np.linspace(0, 1, 40), 13), np.arange(1.0, 14)  # Its condition is 7e8.
    problem = case(None, np.zeros(13), np.ones(13), [0] * 13 + [91], [INF] * 13 + [91])
    result = problem._replace(fit=(matrix, matrix @ x)).solve()
    assert result.status == Status.OPTIMAL
    assert_allclose(result.x, x, atol=1e-4)


def test_a_row_that_is_only_rounding_error_binds_nothing():
    problem = case(np.eye(2), [-1, -2], [1e-17, 2e-17], [-INF, -INF, 0], [INF, INF, 0])
    assert_allclose(problem.solve().x, [1, 2])


def test_a_row_that_small_still_binds_if_it_is_violated():
    result = case(None, [1], [1e-15], [0, 1], [INF, INF]).solve()
    assert (result.status, result.value) == (Status.OPTIMAL, pytest.approx(1e15))


@pytest.mark.parametrize(("gap", "status"), [(1e-9, Status.OPTIMAL), (1e-7, Status.INFEASIBLE)])
def test_the_tolerance_decides_feasibility(gap, status):
    problem = case(None, [0], [[1], [1e4]], [-INF, gap, -INF], [INF, gap, 0])
    result = problem.solve(only_feasible=True)
    assert result.status == status
    assert result.is_feasible == (problem.violations(result.x).max() <= 1e-8)


def test_a_column_that_rounding_would_hide():
    result = case(None, [-1, 0], [1e-13, 1], [0, 0, -INF], [INF, INF, 1]).solve()
    assert (result.status, result.value) == (Status.OPTIMAL, pytest.approx(-1e13))


@pytest.mark.parametrize("size", [1e-300, 1e-160, 1e160, 1e300])
def test_overflow_and_underflow_end_the_solve(size):
    rng = np.random.default_rng(1)
    h, c, a = rng.normal(size=(5, 5)), rng.normal(size=5), rng.normal(size=(4, 5))
    successes = 0
    for factors in np.where(np.eye(3), size, 1):
        data = (factor * part for factor, part in zip(factors, (h + h.T, c, a), strict=True))
        problem = case(*data, [-1] * 9, [1] * 9, np.full(5, 0.5))
        result = problem.solve()
        assert result.status > Status.WEAK or abs(result.x).max() <= 1 + 1e-8
        successes += result.status <= Status.WEAK
    assert successes >= 2


def test_an_lp_of_many_variables_needs_no_square_matrix():
    n = 200_000
    lp = np.r_[-2.0, -1, np.ones(n - 2)], np.ones((1, n)), np.zeros(n + 1), np.ones(n + 1)
    result = case(np.zeros((1, 1)), *lp).solve()
    assert (result.status, result.value) == (Status.OPTIMAL, -2)


@pytest.mark.parametrize("make", [polytope, convex, least_squares, indefinite])
def test_extreme_elements_end_the_solve_and_a_success_is_feasible(make):
    """CI also runs this with every memory access checked."""
    extremes = [5e-324, 1e-300, 1e-160, 1e-16, 1e16, -1e160, 1e300, -1.7e308]
    successes = 0
    for rng in (np.random.default_rng(seed) for seed in range(60)):
        problem = make(rng, rng.choice([3, 8, 40]))
        for part in (problem.c, problem.a, problem.x0, *(problem.fit or [problem.h])):
            if part.size and rng.random() < 0.25:
                part.flat[rng.integers(part.size)] = rng.choice(extremes)
        cold = problem.solve(total_limit=500, minimises_infeasibility=rng.random() < 0.5)
        anyhow = cold._replace(x=problem.x0, sides=rng.integers(-2, 5, len(problem.lower)))
        for result in (cold, problem.solve(anyhow, lambda now: None, total_limit=500)):
            assert result.iterations <= 500
            if result.status <= Status.WEAK:
                with np.errstate(all="ignore"):
                    rounding = 4e-14 * abs(result.x).max() * abs(problem.normals).sum(1)
                    assert (problem.violations(result.x) <= 1e-8 + rounding).all()
                successes += 1
    assert successes >= 60
