"""Problems as users pose them, at default options."""

import numpy as np
import pytest
from scipy.optimize import linprog
from support.qp_examples import e04mf, e04nc, example

pytestmark = pytest.mark.filterwarnings("ignore:.*Weak:naglike.NagWarning")
INF = np.inf


@pytest.mark.parametrize("degree", [7, 9])
def test_a_minimax_polynomial_in_raw_powers(degree):
    """Its columns differ by up to 1e18."""
    t, n, m = np.linspace(0, 1, 80), degree + 2, 80
    y, ones = np.exp(np.sin(3 * t)), np.ones((m, 1))
    well_posed = np.polynomial.chebyshev.chebvander(2 * t - 1, degree)
    rows = np.block([[-well_posed, -ones], [well_posed, -ones]])
    least = linprog(np.eye(n)[-1], rows, np.r_[-y, y], bounds=(None, None)).fun

    powers = np.vander(100 * t, degree + 1)
    bounds = np.r_[[-INF] * n, y, [-INF] * m], np.r_[[INF] * (n + m), y]
    lp = example(np.block([[powers, ones], [powers, -ones]]), *bounds, np.eye(n)[-1], np.zeros(n))
    cold = e04mf(lp)
    assert cold.obj == pytest.approx(least, abs=2e-7)
    assert e04mf(lp._replace(x=cold.x), "Warm Start", istate=cold.istate).iter == 0


@pytest.mark.parametrize(
    ("seed", "least"), [(93, 9.881194e-5), (151, 4.043102e-5), (166, 6.475659e-5)]
)
def test_a_sum_of_exponentials_with_little_noise(seed, least):
    """Rounding in the gradient hides the last gains. `least` is from SciPy 1.17's nnls."""
    rng = np.random.default_rng(seed)
    n, m = rng.integers(20, 120), rng.integers(20, 200)
    matrix = np.exp(-np.outer(np.linspace(0, 5, m), np.logspace(-1, 1.5, n)))
    b = matrix @ (1e4 * (rng.random(n) < 0.1)) + rng.choice([0, 1e-3, 10]) * rng.normal(size=m)
    result = e04nc(example([], np.zeros(n), np.full(n, INF), [], np.zeros(n), matrix, b))
    assert result.obj == pytest.approx(least, rel=1e-5)


def test_a_dense_lp_in_a_wide_box_needs_under_half_of_its_iteration_limit():
    """Choosing by the multipliers alone would take all of it."""
    rng, n, m = np.random.default_rng(1), 234, 100
    c, a = rng.normal(size=n), rng.normal(size=(m, n))
    result = e04mf(example(a, [-1e4] * (n + m), [1e4] * n + [1] * m, c, np.zeros(n)))
    best = linprog(c, np.vstack([a, -a]), [1] * m + [1e4] * m, bounds=(-1e4, 1e4)).fun
    assert result.obj == pytest.approx(best)
    assert result.iter < 2.5 * (n + m)


def test_an_answer_that_needs_its_tolerances_is_its_own_warm_start():
    lp = example([[1, 1], [1, -1]], [0, 0, -INF, -INF], [1, 1, -1.4e-8, 1], [1, 1], [0.5, 0.5])
    cold = e04mf(lp)
    warm = e04mf(lp._replace(x=cold.x), "Warm Start", istate=cold.istate)
    assert (warm.iter, warm.x.tolist()) == (0, cold.x.tolist())
    assert max(cold.ax[0] + 1.4e-8, *-cold.x) <= 1.06e-8
