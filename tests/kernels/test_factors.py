"""The Hessian's factor, and the checks that stand between Python and the kernels' pointers."""

import numpy as np
import pytest
from scipy.linalg import null_space

from naglike.buffers.checksum import checksum
from naglike.buffers.copies import assign
from naglike.qp.bfgs import update_factor
from naglike.qp.factors import transform_factor

NONE = np.empty(0)


def random_factor(rng, n):
    return np.triu(rng.standard_normal((n, n))) / np.sqrt(n) + 3 * np.eye(n)


@pytest.mark.parametrize("n", [1, 2, 7, 90])
def test_the_update_is_bfgs(n):
    rng = np.random.default_rng(n)
    R, s = random_factor(rng, n), rng.standard_normal(n)
    H, y = R.T @ R, s * rng.uniform(0.5, 2, n)
    update_factor(R, NONE, NONE, NONE, s, y, y @ s)
    expected = H - np.outer(H @ s, H @ s) / (s @ H @ s) + np.outer(y, y) / (y @ s)
    assert pytest.approx(expected) == R.T @ R
    assert not np.tril(R, -1).any()


@pytest.mark.parametrize(("n", "m"), [(6, 0), (6, 2), (150, 0), (150, 70), (330, 140)])
def test_the_transformed_factor_begins_with_the_reduced_hessian(n, m):
    rng = np.random.default_rng(n + m)
    R, rows, result = random_factor(rng, n), rng.standard_normal((m, n)), np.empty((n, n))
    is_fixed = np.arange(n) % 3 == 0
    transform_factor(R, NONE, rows, rows[:0], np.r_[is_fixed, np.ones(m)].astype(np.int64), result)
    Z = null_space(np.vstack([np.eye(n)[is_fixed], rows]))
    nz = Z.shape[1]
    assert np.linalg.svd(result[:nz, :nz])[1] == pytest.approx(np.linalg.svd(R @ Z)[1])
    assert np.linalg.svd(result)[1] == pytest.approx(np.linalg.svd(R)[1])
    last = result[:, -is_fixed.sum() :]
    assert last.T @ last == pytest.approx(R[:, is_fixed].T @ R[:, is_fixed])
    assert not np.tril(result, -1).any() and (result.diagonal() > 0).all()


@pytest.mark.parametrize(("n", "m", "condition"), [(150, 40, 1e9), (1300, 100, 1.0)])
def test_the_transformed_factor_keeps_the_determinant_and_the_trace(n, m, condition):
    """Too ill-conditioned for Cholesky's method; and so large that the products go whole."""
    rng = np.random.default_rng(n)
    R = random_factor(rng, n) * np.geomspace(1, condition, n)[:, None]
    rows, result = rng.standard_normal((m, n)), np.empty((n, n))
    rows[[3, 37]] = rows[0] - rows[1]
    side = np.r_[np.arange(n) % 9 == 0, np.ones(m)].astype(np.int64)
    assert len(transform_factor(R, NONE, rows, rows[:0], side, result)) == m - 2
    assert np.log(result.diagonal()).sum() == pytest.approx(np.log(abs(R.diagonal())).sum())
    assert np.linalg.norm(result) == pytest.approx(np.linalg.norm(R), rel=1e-12)
    assert not np.tril(result, -1).any()


@pytest.mark.parametrize(
    "y", [np.ones(2), np.ones(6)[::2], np.ones(3, np.float32), np.ones(3, ">f8"), [1.0] * 3, None]
)
def test_kernels_refuse_an_array_of_another_size_type_or_order(y):
    with pytest.raises((ValueError, TypeError)):
        update_factor(np.eye(3), NONE, NONE, NONE, np.ones(3), y, 1.0)
    with pytest.raises((ValueError, TypeError)):
        assign(np.zeros(3), y)


def test_the_checksum_sees_any_bit_and_any_swap():
    values = np.random.default_rng(0).standard_normal(20)
    sums = {checksum(values), checksum(values[[1, 0, *range(2, 20)]])}
    for bit in range(64):
        changed = values.copy()
        changed.view(np.uint64)[7] ^= np.uint64(1 << bit)
        sums.add(checksum(changed))
    assert len(sums) == 66


def test_the_checksum_ignores_what_text_files_lose():
    assert checksum(np.array([0.0, np.nan])) == checksum(-np.array([0.0, np.nan]))
    assert checksum(np.array([np.inf])) != checksum(np.array([np.nan]))
