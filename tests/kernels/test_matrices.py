"""The engine's own products and factorizations, against NumPy's and SciPy's."""

import numpy as np
import pytest
from scipy.linalg import qr

from naglike.linalg import matrices
from naglike.sqp.kernels.points import inner

SHAPES = [
    (1, 1),
    (3, 7),
    (7, 3),
    (25, 25),
    (90, 70),
    (1000, 5),
    (1500, 230),
    (20_011, 30),
    (999, 450),
]


def random_matrix(m, n):
    return np.random.default_rng(m + n).standard_normal((m, n))


@pytest.mark.parametrize(("m", "n"), [*SHAPES, (0, 4), (5, 12_000)])
def test_products_with_a_vector(m, n):
    matrix, x, y = random_matrix(m, n), np.cos(np.arange(n)), np.sin(np.arange(m))
    assert matrices.times_vector(matrix, x) == pytest.approx(matrix @ x)
    assert matrices.vector_times(y, matrix) == pytest.approx(y @ matrix)
    assert inner(y, y) == pytest.approx(y @ y)


@pytest.mark.parametrize("n", range(25, 33))
def test_products_are_the_same_at_every_alignment(n):
    """These lengths leave every remainder of a cache line."""
    matrix, x, y = random_matrix(11, n), np.cos(np.arange(n)), np.sin(np.arange(11))
    products = set()
    for offset in range(8):
        moved = np.r_[np.zeros(offset), matrix.ravel()][offset:].reshape(matrix.shape)
        both = np.r_[matrices.times_vector(moved, x), matrices.vector_times(y, moved)]
        assert both == pytest.approx(np.r_[matrix @ x, y @ matrix], abs=1e-13)
        products.add(both.tobytes())
    assert len(products) == 1


@pytest.mark.parametrize(("m", "n"), SHAPES)
def test_the_gram_matrix_and_its_two_factors(m, n):
    matrix = random_matrix(m, n)
    expected, R = matrix.T @ matrix, matrices.qr_factor(matrix)
    np.testing.assert_allclose(matrices.gram(matrix), expected, atol=1e-12 * m)
    np.testing.assert_allclose(R.T @ R, expected, atol=1e-12 * m)
    assert not np.tril(R, -1).any()
    shifted = expected + np.eye(n)
    np.testing.assert_allclose(
        matrices.cholesky_factor(shifted, 0), np.linalg.cholesky(shifted).T, atol=1e-10
    )


def test_the_qr_factor_keeps_what_the_gram_matrix_loses():
    left, right = (np.linalg.qr(random_matrix(m, 40))[0] for m in (900, 40))
    values = np.geomspace(1, 1e-11, 40)
    R = matrices.qr_factor(left * values @ right)
    np.testing.assert_allclose(np.linalg.svd(R)[1], values, rtol=1e-3)


@pytest.mark.parametrize(("corner", "least"), [(1.0, 0), (np.nan, 0), (1 + 1e-9, 1e-7)])
def test_cholesky_gives_up_on_a_lost_pivot(corner, least):
    assert matrices.cholesky_factor(np.array([[1, 1], [1, corner]]), least) is None


@pytest.mark.parametrize("n", [1, 2, 9, 120])
def test_the_pivoted_factor_is_lapacks(n):
    matrix = random_matrix(n, n) * np.geomspace(1, 1e-6, n)[:, None]
    R, order = matrices.pivoted_factor(matrix)
    expected, expected_order = qr(matrix, mode="r", pivoting=True)
    assert order.tolist() == expected_order.tolist()
    np.testing.assert_allclose(R, expected, atol=1e-12)
