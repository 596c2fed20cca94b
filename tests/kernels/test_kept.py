"""Factors that outlive a call, against a Hessian that is updated as a plain matrix."""

from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from scipy.linalg import null_space
from support.qps import INF, QP, assert_optimal, factor

from naglike.qp import bfgs
from naglike.qp.factors import transform_factor
from naglike.qp.kept import kept_length
from naglike.qp.solver import find_feasible_point

N = 48
HEADER = 5
SHAPES = [(0, 0), (1, 0), (2, 0), (12, 0), (12, 2), (0, 3), (5, 20), (70, 0)]


class Sequence:
    """QPs that differ as those of successive major iterations do."""

    def __init__(self, seed, nclin, ncnln, condition=1e3):
        self.rng = rng = np.random.default_rng(seed)
        self.nclin, m = nclin, nclin + ncnln
        lower, upper = -rng.choice([0.3, 1, INF], N + m), rng.choice([0.3, 1, INF], N + m)
        lower[N : N + m // 4] = upper[N : N + m // 4] = 0
        R, rows = factor(rng, N, condition), rng.standard_normal((m, N))
        self.qp, self.H = QP(0.1 * rng.standard_normal(N), R, rows, lower, upper), R.T @ R
        self.kept, self.side = np.zeros(kept_length(N, m)), np.zeros(N + m, np.int64)

    @property
    def factors(self):
        return self.qp.R, self.kept, self.qp.rows[: self.nclin], self.qp.rows[self.nclin :]

    def solve(self):
        _, p, multipliers, self.side = self.qp.solve(self.side, self.nclin, kept=self.kept)
        reference = replace(self.qp, R=np.linalg.cholesky(self.H).T)
        assert_optimal(reference, p, multipliers, self.side)

    def move_on(self):
        s = self.rng.standard_normal(N)
        Hs = self.H @ s
        y = Hs + 0.1 * self.rng.random(N) * s
        bfgs.update_factor(*self.factors, s, y, y @ s)
        self.H += np.outer(y, y) / (y @ s) - np.outer(Hs, Hs) / (s @ Hs)
        self.qp.g += 0.01 * self.rng.standard_normal(N)
        self.qp.rows[self.nclin :] += 0.01 * self.rng.standard_normal(N)

    def assert_holds_hessian(self):
        v, diagonal, R = self.rng.standard_normal(N), np.empty(N), np.empty((N, N))
        product, curvature = bfgs.multiply(self.qp.R, self.kept, v)
        assert curvature == pytest.approx(v @ self.H @ v)
        assert product == pytest.approx(self.H @ v)
        bfgs.get_diagonal(self.qp.R, self.kept, diagonal)
        assert diagonal == pytest.approx(self.H.diagonal())
        none = np.zeros_like(self.side)
        before = self.kept.copy()
        transform_factor(*self.factors, none, R)
        assert np.allclose(R.T @ R, self.H, atol=1e-10)
        assert np.array_equal(self.kept, before)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("seed", range(4))
def test_every_qp_of_a_sequence_is_solved(seed, shape):
    run = Sequence(seed, *shape)
    for k in range(40):
        run.solve()
        if k % 7 == 3:
            bfgs.scale_factor(run.qp.R, run.kept, 0.8)
            run.H *= 0.8
        if k == 25:
            run.H = np.diag(run.H.diagonal())
            bfgs.make_diagonal(run.qp.R, run.kept, run.H.diagonal().copy())
        run.move_on()
    run.assert_holds_hessian()


@pytest.mark.parametrize("shape", SHAPES)
def test_an_ill_conditioned_sequence(shape):
    run = Sequence(0, *shape, condition=1e12)
    run.qp.lower[:N], run.qp.upper[:N] = -1, 1
    for _ in range(10):
        run.solve()
        run.move_on()


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("condition", [1e2, 1e12])
def test_the_last_factor_is_made_from_those_kept(shape, condition):
    """Few bounds are active, so Rz is bordered, unless that loses too many digits."""
    run = Sequence(1, *shape, condition=condition)
    run.qp.lower[5:N], run.qp.upper[5:N] = -INF, INF
    run.qp.g = run.H @ run.rng.standard_normal(N)
    run.solve()
    before, R = np.linalg.cholesky(run.H).T if shape == (0, 0) else run.qp.R.copy(), run.qp.R
    transform_factor(*run.factors, run.side, R)
    Z = null_space(run.qp.normals[run.side > 0])
    nz, values = Z.shape[1], partial(np.linalg.svd, compute_uv=False)
    assert values(R[:nz, :nz]) == pytest.approx(values(before @ Z), rel=1e-4)
    assert values(R) == pytest.approx(values(before), rel=1e-4)
    assert not np.tril(R, -1).any() and (R.diagonal() > 0).all()


def test_the_first_qp_takes_over_the_feasibility_phases_basis():
    run = Sequence(0, 12, 0)
    qp, (move, multipliers, origin) = run.qp, np.zeros((3, N + 12))
    qp.g[:] = 0
    find_feasible_point(
        N, run.kept, qp.rows, qp.lower, qp.upper, origin, run.side, move, multipliers,
        1e-8, False, 100, None,
    )  # fmt: skip
    Z, _ = null_space_and_triangle(run)
    Z[0] *= -1
    marked = Z.copy()
    run.solve()
    assert np.array_equal(Z, marked) and Z.shape == (N - 3, N)


def null_space_and_triangle(run):
    nz = int(run.kept[1] - run.kept[2])
    squares = run.kept[HEADER + 2 * N :].reshape(-1, N)
    return squares[:nz, : int(run.kept[1])], squares[N : N + nz, :nz]


def test_the_factors_are_updated_and_not_formed_again():
    """A fresh Z would not have the sign that is given here to one of its columns."""
    run = Sequence(0, 12, 0)
    run.solve()
    Z, Rz = null_space_and_triangle(run)
    Z[0] *= -1
    Rz[0, 0] *= -1
    marked, g = Z.copy(), run.qp.g.copy()
    bfgs.scale_factor(run.qp.R, run.kept, 4.0)
    run.H, run.qp.g = 4 * run.H, 4 * g
    run.solve()
    assert np.array_equal(Z, marked) and Rz[0, 0] < 0
    run.move_on()
    free = run.kept[HEADER : HEADER + Z.shape[1]].astype(int)
    assert np.allclose(Rz.T @ Rz, Z @ run.H[np.ix_(free, free)] @ Z.T, atol=1e-13)


@pytest.mark.parametrize("part", ["Z", "Y", "Rz", "U", "rows"])
def test_error_that_has_built_up_is_noticed(part):
    run = Sequence(1, 12, 0)
    run.solve()
    squares = run.kept[HEADER + 2 * N :].reshape(-1, N)
    vectors = {"Z": squares[0], "Y": squares[N - 1], "Rz": squares[N], "U": squares[-1]}
    vectors.get(part, run.qp.rows[0])[:] += 1e-5 * run.rng.standard_normal(N)
    run.solve()


@pytest.mark.parametrize("value", [-1, 0, 0.5, 3, N, N + 5, 1e9, 1e300, INF, np.nan])
@pytest.mark.parametrize("place", [0, 1, 2, 3, 4, HEADER, HEADER + 1, HEADER + N])
def test_a_damaged_index_is_never_used(place, value):
    run = Sequence(2, 12, 1)
    run.solve()
    run.kept[place] = value
    bfgs.scale_factor(run.qp.R, run.kept, 1.0)
    run.move_on()
    run.solve()


@pytest.mark.parametrize("value", [-1, 0.5, N + 5, 1e300, np.nan])
@pytest.mark.parametrize("place", [0, 1, 2, 3, HEADER])
def test_a_damaged_order_still_leaves_a_hessian(place, value):
    run = Sequence(3, 0, 0)
    run.solve()
    run.kept[place] = value
    for unit, row in zip(np.eye(N), run.H, strict=True):
        row[:] = bfgs.multiply(run.qp.R, run.kept, unit)[0]
    run.solve()


@pytest.mark.parametrize("copies", [1, 20, 90])
def test_repeated_equalities_leave_the_factors_in_use(copies):
    run = Sequence(4, 12, 0)
    repeated, zeros = np.resize(run.qp.rows[:3], (copies, N)), np.zeros(copies)
    run.qp = replace(
        run.qp,
        rows=np.vstack([repeated, run.qp.rows]),
        lower=np.insert(run.qp.lower, N, zeros),
        upper=np.insert(run.qp.upper, N, zeros),
    )
    run.nclin, run.side = 12 + copies, np.zeros(N + 12 + copies, np.int64)
    run.solve()
    Z, Rz = null_space_and_triangle(run)
    Z[0] *= -1
    Rz[0, 0] *= -1
    marked = Z.copy()
    run.solve()
    assert np.array_equal(Z, marked)


def test_factors_kept_for_another_problem_are_refused():
    run = Sequence(0, 3, 0)
    for length in (kept_length(N, 0), kept_length(N, 3) - 1, kept_length(N + 1, 3)):
        with pytest.raises(ValueError):
            run.qp.solve(kept=np.zeros(length))
