"""Curves fitted to data with 2% of noise, in the laboratory's units, from rough guesses."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike
from scipy.optimize import nnls

from benchmarks.families.modelling import derivative
from benchmarks.families.reference import Model, Sizes, by_least_squares
from benchmarks.problem import Array, Fit


def _fit(
    rng: Generator, curve: Callable[..., Any], truth: Array, guess: ArrayLike, lower: ArrayLike
) -> Model:
    """`curve` takes the parameters one by one."""

    def values(b: Any) -> Any:
        return curve(*np.moveaxis(b, -1, 0)[..., None])

    y, n = values(truth), truth.size
    y = y * rng.normal(1, 0.02, y.size)
    bounds = np.full(n, lower, float), np.full(n, np.inf)
    fit = Fit("", np.array(guess, float), *bounds, y, values, derivative(values))
    return by_least_squares(fit, truth)


def decay(rng: Generator) -> Model:
    """Counts against seconds, over a background that is first taken to be nothing."""
    t = np.linspace(0, 600, 30)
    truth = rng.uniform([500, 0.005, 30], [5000, 0.02, 100])
    return _fit(rng, lambda a, rate, b: a * np.exp(-rate * t) + b, truth, [1000, 0.01, 0], 0)


def enzyme(rng: Generator) -> Model:
    """Michaelis and Menten's law, in micromoles a minute against moles a litre."""
    s = np.geomspace(1e-6, 1e-3, 12)
    truth = rng.uniform([5, 2e-5], [50, 2e-4])
    return _fit(rng, lambda most, half: most * s / (half + s), truth, [1, 1e-4], 1e-12)


def spectral_line(rng: Generator) -> Model:
    """A peak on a baseline, against nanometres."""
    w = np.linspace(640, 670, 40)
    truth = rng.uniform([0.5, 654, 1.5, 0.05], [3, 658, 3, 0.2])

    def peak(height: Any, centre: Any, width: Any, base: Any) -> Any:
        return height * np.exp(-(((w - centre) / width) ** 2) / 2) + base

    return _fit(rng, peak, truth, [1, 656, 2, 0], [0, -np.inf, 1e-6, -np.inf])


def growth(rng: Generator) -> Model:
    """A logistic curve of people against years."""
    year = np.arange(1900, 2021, 5)
    truth = rng.uniform([2e6, 0.04, 1950], [9e6, 0.08, 1980])

    def people(most: Any, rate: Any, middle: Any) -> Any:
        return most * (1 + np.tanh(rate * (year - middle) / 2)) / 2

    return _fit(rng, people, truth, [5e6, 0.05, 1960], 0)


def unmixing(rng: Generator) -> Model:
    """The amounts of eight pigments in a spectrum, from none of any. About half are absent."""
    spectra = np.exp(-((np.linspace(0, 1, 30)[:, None] - np.linspace(0, 1, 8)) ** 2) / 0.03)
    y = spectra @ np.maximum(rng.normal(size=8), 0) + rng.normal(0, 0.02, 30)
    fit = Fit("", np.zeros(8), np.zeros(8), np.full(8, np.inf), y, spectra.dot, lambda b: spectra)
    amounts, misfit = nnls(spectra, y)
    return Model(fit.as_problem(), amounts, True, Sizes(f=misfit**2 / 2), fit)
