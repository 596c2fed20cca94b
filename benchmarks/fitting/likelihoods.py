"""Likelihoods, with their covariates as they were recorded."""

from typing import Any

import numpy as np
from numpy.random import Generator

from benchmarks.families.modelling import Rows
from benchmarks.fitting.study import Study, about, decades

INF = np.inf


def yearly_counts(rng: Generator) -> Study:
    """Poisson regression on the calendar year."""
    year, growth = np.arange(1990.0, 2020), rng.uniform(0.02, 0.08)
    truth = np.array([np.log(8) - 1990 * growth, growth])
    y = rng.poisson(np.exp(truth[0] + growth * year))

    def terms(a: Any, b: Any) -> Any:
        return np.exp(a + b * year) - y * (a + b * year)

    return Study(terms, truth, spread=[1, 1e-3], naive=0)


def defaults(rng: Generator) -> Study:
    """Logistic regression on income, age and age squared."""
    income, age = rng.lognormal(10.5, 0.6, 300), rng.uniform(20, 70, 300)
    truth = about(rng, 1, -4e-5, 0.08, -1e-3)

    def index(a: Any, b: Any, c: Any, d: Any) -> Any:
        return a + b * income + c * age + d * age**2

    y = rng.random(300) < 1 / (1 + np.exp(-index(*truth)))
    return Study(lambda *b: np.log(1 + np.exp(index(*b))) - y * index(*b), truth, naive=0)


def lifetimes(rng: Generator) -> Study:
    """Weibull's distribution of seconds or of cycles, with the longest cut off."""
    truth = about(rng, decades(rng, -6, 8), 2)
    t = truth[0] * rng.weibull(truth[1], 80)
    failed, t = t < 1.3 * truth[0], t.clip(max=1.3 * truth[0])

    def terms(scale: Any, k: Any) -> Any:
        return (t / scale) ** k - failed * (np.log(k / scale) + (k - 1) * np.log(t / scale))

    return Study(terms, truth, lower=[1e-12, 1e-2])


def variance(rng: Generator) -> Study:
    """A normal sample of a tiny quantity, by its mean and its variance."""
    size = decades(rng, -7, 4)
    y, truth = size * rng.normal(20, 1, 60), np.array([20 * size, size**2])

    def terms(mean: Any, v: Any) -> Any:
        return (np.log(v) + (y - mean) ** 2 / v) / 2

    return Study(terms, truth, lower=[-INF, 0], spread=[2 * size, size**2 / 2])


def two_populations(rng: Generator) -> Study:
    """A mixture of two normals, whose weights sum to 1."""
    size = decades(rng, -6, 4)
    truth = np.array([0.35, 0.65, 10 * size, 14 * size, size, 1.3 * size])
    is_first = rng.random(200) < truth[0]
    y = np.where(is_first, rng.normal(truth[2], truth[4], 200), rng.normal(truth[3], truth[5], 200))

    def terms(p: Any, q: Any, m: Any, n: Any, s: Any, t: Any) -> Any:
        first, second = ((y - m) / s) ** 2, ((y - n) / t) ** 2
        return -np.log(p / s * np.exp(-first / 2) + q / t * np.exp(-second / 2))

    lower, rows = [0, 0, -INF, -INF, size / 10, size / 10], [Rows([1, 1, 0, 0, 0, 0], 1, 1)]
    spread = [0.2, 0.2, size, size, size / 2, size / 2]
    return Study(terms, truth, lower=lower, rows=rows, spread=spread, naive=None)


def volatility(rng: Generator) -> Study:
    """ARCH(2) on daily returns, which must be stationary."""
    truth, r = about(rng, 5e-5, 0.2, 0.15), np.zeros(400)
    for i in range(2, r.size):
        r[i] = np.sqrt(truth @ [1, r[i - 1] ** 2, r[i - 2] ** 2]) * rng.normal()

    def terms(omega: Any, a: Any, b: Any) -> Any:
        v = omega + a * r[1:-1] ** 2 + b * r[:-2] ** 2
        return (np.log(v) + r[2:] ** 2 / v) / 2

    rows = [Rows([0, 1, 1], upper=0.999)]
    return Study(terms, truth, lower=[1e-14, 0, 0], rows=rows, naive=0.1)


FAMILIES = yearly_counts, defaults, lifetimes, variance, two_populations, volatility
