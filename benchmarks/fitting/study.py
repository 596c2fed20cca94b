"""A model with its data, and the parameters that made them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from benchmarks.families.modelling import Rows, derivative, model, squares
from benchmarks.problem import Array, Fit, Problem


@dataclass(frozen=True)
class Study:
    """`function` takes the parameters one by one. It gives the curve if there is a `y`, and
    otherwise minus the log-likelihood of each observation."""

    function: Callable[..., Any]
    truth: Array
    y: Array | None = None
    lower: ArrayLike = -np.inf
    upper: ArrayLike = np.inf
    rows: Sequence[Rows] = ()
    spread: ArrayLike | None = None
    """How far out a rough guess is. By default, half of each value."""
    naive: ArrayLike | None = 1.0
    """The guess of someone who has not looked at the data, if it has any chance."""

    def values(self, b: Any) -> Any:
        return self.function(*np.moveaxis(b, -1, 0)[..., None])

    def objective(self, b: Any) -> Any:
        values = self.values(b)
        return np.sum(values, axis=-1) if self.y is None else squares(values - self.y) / 2

    def problem(self, x0: Array) -> Problem:
        return model(self.objective, x0, self.lower, self.upper, self.rows)

    def fit(self, x0: Array) -> Fit | None:
        """For the solvers that take only sums of squares, and only bounds."""
        if self.y is None or self.rows:
            return None
        p = self.problem(x0)
        return Fit("", x0, p.lower, p.upper, self.y, self.values, derivative(self.values))

    def rough_guess(self, rng: Generator) -> Array:
        spread = np.abs(self.truth) / 2 if self.spread is None else np.asarray(self.spread)
        guess = self.truth + spread * rng.uniform(-1, 1, self.truth.size)
        return np.asarray(np.clip(guess, self.lower, self.upper))


def measured(rng: Generator, curve: Callable[..., Any], truth: ArrayLike, **rest: Any) -> Study:
    """Data from the curve, with noise of 0.1% to 3% of its range."""
    values = curve(*np.asarray(truth, float))
    noise = np.ptp(values) * 10 ** rng.uniform(-3, -1.5) * rng.normal(size=values.size)
    return Study(curve, np.asarray(truth, float), values + noise, **rest)


def about(rng: Generator, *values: float) -> Array:
    """Each within a factor of two."""
    return np.asarray(values * 2 ** rng.uniform(-1, 1, len(values)))


def decades(rng: Generator, low: int, high: int) -> float:
    return 10.0 ** int(rng.integers(low, high + 1))


def maybe(rng: Generator, lower: ArrayLike) -> ArrayLike:
    """Half of people give the bounds that they know."""
    return lower if rng.random() < 0.5 else -np.inf
