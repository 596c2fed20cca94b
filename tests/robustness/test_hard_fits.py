"""Fits on which plain Gauss-Newton steps go astray, with answers that are known."""

import numpy as np
import pytest
from support.drivers import solve
from support.expressions import differentiate
from support.problems import least_squares

LIMIT = "Major Iteration Limit = 500"
levels = pytest.mark.parametrize("level", [3, 0])


def fit(model, y, x0, level=3, *options):
    model, jacobian = map(np.errstate(all="ignore"), (model, differentiate(model)))
    problem = least_squares(model, jacobian, y, x0).at_derivative_level(level)
    return solve("e04us", problem, f"Derivative Level = {level}", LIMIT, *options)


@levels
@pytest.mark.parametrize(("m", "rank", "n"), [(2, 2, 5), (30, 3, 4), (30, 2, 8), (1, 1, 2)])
@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("method", ["Classic", "Adaptive"])
def test_parameters_that_the_data_do_not_fix_do_not_wander(method, seed, m, rank, n, level):
    rng = np.random.default_rng(seed)
    design = rng.standard_normal((m, rank)) @ rng.standard_normal((rank, n))
    y = rng.standard_normal(m)
    shortest = np.linalg.lstsq(design, y, rcond=1e-10)[0]
    result = fit(lambda x: design @ x, y, np.zeros(n), level, f"Method = {method}")
    assert result.ifail == 0
    assert result.f == pytest.approx(design @ shortest, abs=1e-5)
    assert np.linalg.norm(result.x) <= 1e3 * np.linalg.norm(shortest)


@levels
@pytest.mark.parametrize("seed", [2, 38, 110, 151])
def test_a_singular_linear_fit_takes_no_steps_that_are_only_rounding(seed, level):
    """These designs have a short column, along which rounding makes the longest steps."""
    rng = np.random.default_rng(seed)
    design, y = rng.standard_normal((30, 2)) @ rng.standard_normal((2, 8)), rng.standard_normal(30)
    result = fit(lambda x: design @ x, y, np.zeros(8), level)
    assert result.ifail == 0 and result.iter <= 2
    assert result.f == pytest.approx(design @ np.linalg.lstsq(design, y, rcond=1e-10)[0], abs=1e-9)


@levels
def test_two_parameters_that_appear_only_as_a_product(level):
    t = np.linspace(0, 4, 12)
    result = fit(lambda b: b[0] * b[1] * np.exp(-b[2] * t), 6 * np.exp(-0.7 * t), (1, 1, 0), level)
    assert result.ifail == 0 and abs(result.x).max() < 100
    assert (result.x[0] * result.x[1], result.x[2]) == pytest.approx((6, 0.7), rel=1e-5)


@pytest.mark.parametrize(
    ("model", "t", "answer", "x0"),
    [
        (lambda b, t: b[0] * np.exp(-b[1] * t), np.arange(5.0), (2, 0.3), (0, 0)),
        (lambda b, t: b[0] * (1 - np.exp(-b[1] * t)), np.arange(1.0, 11), (200, 0.5), (1, 1)),
        (lambda b, t: b[0] * (b[1] + t) ** -b[2], np.linspace(7, 12, 40), (2500, 47, 1.1),
         (1500, 45, 1.2)),
        (lambda b, t: b[0] * np.exp(b[1] / (t + b[2])), np.arange(50.0, 130, 5), (6e-3, 6e3, 350),
         (0.02, 4e3, 250)),
    ],
)  # fmt: skip
def test_a_curved_valley_or_a_singular_start(model, t, answer, x0):
    result = fit(lambda b: model(b, t), model(answer, t), x0)
    assert result.ifail in (0, 1)
    assert result.x == pytest.approx(answer, rel=1e-4)


@pytest.mark.parametrize("seed", range(12))
def test_a_first_step_that_overflows_is_damped_and_not_just_shortened(seed):
    """Both exponentials have died by the second observation, so rounding picks the direction."""
    t, answer = np.arange(0.0, 330, 10), (0.4, 2, -1.5, 0.013, 0.022)

    def model(b):
        return b[0] + b[1] * np.exp(-b[3] * t) + b[2] * np.exp(-b[4] * t)

    x0 = [50, 150, -100, 1, 2] * np.random.default_rng(seed).normal(1, 1e-3, 5)
    result = fit(model, model(answer), x0, 3, "Method Adaptive")
    assert result.f == pytest.approx(model(answer), abs=1e-6)
