"""The QP solver, against DAQP, HiGHS and problems built backwards from their solutions."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import linprog
from support.qps import INF, QP, assert_optimal, factor

from naglike.qp.solver import find_feasible_point

SEEDS = range(60)


def random_qp(seed, largest=12):
    """Feasible, with two-sided, one-sided, free and equality constraints."""
    rng = np.random.default_rng(seed)
    n = rng.integers(1 + largest // 3, largest)
    rows = rng.standard_normal((rng.integers(1, 2 * n + 1), n))
    inside = rng.standard_normal(n)
    values = np.concatenate([inside, rows @ inside])
    below, above = rng.choice([0.1, 1, INF], (2, len(values)))
    equalities = rng.permutation(len(values))[: n // 4]
    below[equalities] = above[equalities] = 0
    return QP(3 * rng.standard_normal(n), factor(rng, n), rows, values - below, values + above)


def built_backwards(seed, n, rows, active, condition=1e3):
    """`active` constraints meet at a chosen solution, and a third have zero multipliers."""
    rng = np.random.default_rng(seed)
    solution, R = rng.standard_normal(n), factor(rng, n, condition)
    normals = np.vstack([np.eye(n), rows])
    chosen = rng.permutation(len(normals))[:active]
    lower = normals @ solution - rng.uniform(0.1, 1, len(normals))
    lower[chosen] = normals[chosen] @ solution
    multipliers = rng.random(active) * (rng.random(active) > 1 / 3)
    g = multipliers @ normals[chosen] - R.T @ (R @ solution)
    return QP(g, R, rows, lower, np.full(len(lower), INF)), solution


@pytest.mark.parametrize("largest", [12, 110])
@pytest.mark.parametrize("seed", SEEDS)
def test_agrees_with_daqp(seed, largest):
    qp = random_qp(seed, largest)
    summary, p, multipliers, side = qp.solve()
    expected, flag = qp.by_daqp()
    assert flag == 1 and not summary.infeasible
    assert p == pytest.approx(expected, abs=1e-5)
    assert_optimal(qp, p, multipliers, side)


@pytest.mark.parametrize("largest", [12, 110])
@pytest.mark.parametrize("seed", range(30))
def test_any_warm_start_gives_the_same_solution(seed, largest):
    qp = random_qp(seed, largest)
    guess = np.random.default_rng(seed).integers(-3, 6, len(qp.lower))
    _, p, multipliers, side = qp.solve(guess)
    assert_optimal(qp, p, multipliers, side)
    assert qp.solve(side)[0].iterations <= 1


@pytest.mark.parametrize("largest", [12, 110])
@pytest.mark.parametrize("seed", range(10))
def test_no_factor_stands_for_the_identity(seed, largest):
    qp = random_qp(seed, largest)
    assert_optimal(replace(qp, R=np.eye(len(qp.g))), *replace(qp, R=None).solve()[1:])


@pytest.mark.parametrize("n", [5, 50])
@pytest.mark.parametrize("seed", range(30))
def test_a_degenerate_vertex(seed, n):
    rows = np.random.default_rng(seed + 1000).integers(-2, 3, (3 * n, n)).astype(float)
    qp, solution = built_backwards(seed, n, rows, active=3 * n)
    _, p, multipliers, side = qp.solve()
    assert p == pytest.approx(solution, abs=1e-7)
    assert p == pytest.approx(qp.by_daqp()[0], abs=1e-4)
    assert_optimal(qp, p, multipliers, side)


@pytest.mark.parametrize("n", [8, 60])
@pytest.mark.parametrize("seed", range(30))
def test_rank_deficient_equalities(seed, n):
    rng = np.random.default_rng(seed)
    independent = rng.standard_normal((n // 2, n))
    rows = np.vstack([independent, rng.standard_normal((n, n // 2)) @ independent, np.zeros(n)])
    values = rows @ rng.uniform(-1, 1, n)
    lower, upper = np.r_[-np.ones(n), values], np.r_[np.ones(n), values]
    qp = QP(rng.standard_normal(n), factor(rng, n), rows, lower, upper)
    kept = slice(n + n // 2)
    reduced = replace(qp, rows=independent, lower=lower[kept], upper=upper[kept])
    _, p, multipliers, side = qp.solve()
    assert p == pytest.approx(reduced.by_daqp()[0], abs=1e-5)
    assert_optimal(qp, p, multipliers, side)


@pytest.mark.parametrize("seed", range(30))
def test_an_ill_conditioned_hessian(seed):
    rows = np.random.default_rng(seed + 1000).standard_normal((10, 20))
    qp, solution = built_backwards(seed, 20, rows, active=8, condition=1e14)
    _, p, multipliers, side = qp.solve()
    assert qp.R @ p == pytest.approx(qp.R @ solution, abs=1e-6)
    assert_optimal(qp, p, multipliers, side)


def test_beales_cycling_example():
    rows = np.array([[0.25, -8, -1, 9], [0.5, -12, -0.5, 3], [0, 0, 1, 0]])
    lower, upper = np.r_[np.zeros(4), [-INF] * 3], np.r_[[INF] * 4, 0, 0, 1]
    qp = QP(np.array([-0.75, 20, -0.5, 6]), 1e-4 * np.eye(4), rows, lower, upper)
    assert qp.solve(np.array([1, 1, 1, 1, 0, 0, 0], np.int64))[1] == pytest.approx([1, 0, 1, 0])


def with_contradiction(seed):
    """A last row, a positive combination of the others, is held below its least value."""
    rng = np.random.default_rng(seed)
    n, m = rng.integers(2, 9, 2)
    rows, floors, weights = rng.standard_normal((m, n)), rng.standard_normal(m), rng.random(m)
    lower = np.r_[np.full(n, -3.0), floors, -INF]
    upper = np.r_[np.full(n, 3.0), np.full(m, INF), weights @ floors - 0.1]
    return QP(
        rng.standard_normal(n), factor(rng, n), np.vstack([rows, weights @ rows]), lower, upper
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_infeasible_where_daqp_says_so(seed):
    qp = with_contradiction(seed)
    assert qp.by_daqp()[1] == -1
    assert qp.solve()[0].infeasible


@pytest.mark.parametrize("seed", SEEDS)
def test_an_elastic_qp_is_a_qp_with_slack_variables(seed):
    qp, weight = with_contradiction(seed), 2.0
    n, m = len(qp.g), len(qp.rows)
    slacks = np.diag(np.r_[np.ones(m - 1), -1])
    R = np.block([[qp.R, np.zeros((n, m))], [np.zeros((m, n)), 1e-3 * np.eye(m)]])
    lower, upper = np.insert(qp.lower, n, np.zeros(m)), np.insert(qp.upper, n, np.full(m, INF))
    wide = QP(np.r_[qp.g, np.full(m, weight)], R, np.hstack([qp.rows, slacks]), lower, upper)
    summary, p, multipliers, _ = qp.solve(nclin=0, weight=weight)
    assert summary.violated and abs(multipliers[n:]).max() == pytest.approx(weight)
    assert p == pytest.approx(wide.by_daqp()[0][:n], abs=1e-3)


@pytest.mark.parametrize("elastic_bounds", [False, True])
@pytest.mark.parametrize("seed", SEEDS)
def test_the_least_sum_of_infeasibilities_is_that_of_highs(seed, elastic_bounds):
    qp = with_contradiction(seed)
    qp.lower[: len(qp.g)], qp.upper[: len(qp.g)] = -0.1, 0.1
    n, total = len(qp.g), len(qp.lower)
    side, move = np.zeros(total, np.int64), np.zeros(total)
    summary = find_feasible_point(
        n, None, qp.rows, qp.lower, qp.upper, np.zeros(total), side, move, np.zeros(total),
        1e-8, elastic_bounds, 1000, None,
    )  # fmt: skip
    matrix = np.block([[qp.normals, -np.eye(total)], [-qp.normals, -np.eye(total)]])
    limits = np.r_[qp.upper, -qp.lower]
    ranges = (
        [(None, None)] * n + [(0, None if elastic_bounds else 0)] * n + [(0, None)] * (total - n)
    )
    cost, is_finite = np.r_[np.zeros(n), np.ones(total)], np.isfinite(limits)
    least = linprog(cost, matrix[is_finite], limits[is_finite], bounds=ranges).fun
    values = qp.normals @ move[:n]
    assert summary.infeasible
    assert np.maximum(qp.lower - values, values - qp.upper).clip(0).sum() == pytest.approx(least)


def test_a_truncated_solve_is_feasible_and_downhill():
    n = 20
    qp = QP(np.linspace(2, 5, n), np.eye(n), np.empty((0, n)), -np.ones(n), np.ones(n))
    summary, p, _, _ = qp.solve(limit=3)
    assert summary.truncated and summary.iterations == 3
    assert abs(p).max() <= 1 and qp.g @ p + p @ p / 2 < 0
