"""Problems of one shape in turn, each to be started from the answer to the last.

A plant moves as the reference's plans say, so that every solver meets the same problems.
"""

from typing import Any

import numpy as np
from numpy.random import Generator

from benchmarks.families.dynamics import VEHICLE, Plant, two_carts
from benchmarks.families.modelling import Rows, model, squares
from benchmarks.families.reference import Model, Sizes, by_slsqp
from benchmarks.problem import Array

STEPS = 6


def _closed_loop(plant: Plant, before: Array, after: Array) -> list[Model]:
    state, plans = np.zeros(4), []
    for step in range(STEPS):
        plans.append(plant.plan(state, before if step < 2 else after))
        state = plant.advance(state, plans[-1])
    return plans


def steering(rng: Generator) -> list[Model]:
    """The first goal is dead ahead, which leaves rounding dust in all that steers."""
    return _closed_loop(VEHICLE, np.array([rng.uniform(1, 3), 0]), rng.uniform([1, -3], 3))


def set_point(rng: Generator) -> list[Model]:
    """The carts rest at their goal until it moves."""
    return _closed_loop(two_carts(rng), np.zeros(2), np.full(2, rng.uniform(-3, 3)))


def frontier(rng: Generator) -> list[Model]:
    """Portfolios of least variance, as the return asked for falls and assets come back in."""
    n = int(rng.integers(5, 15))
    returns, loadings = rng.uniform(0.02, 0.12, n), rng.normal(0, 0.08, (n, 3))
    covariance = loadings @ loadings.T + np.diag((2 * returns) ** 2)

    def variance(x: Any) -> Any:
        return np.sum(x @ covariance * x, axis=-1)

    def portfolio(wanted: float) -> Model:
        rows = [Rows(np.ones(n), 1, 1), Rows(returns, lower=wanted)]
        p = model(variance, np.full(n, 1 / n), 0, 1, rows)
        return by_slsqp(p, True, Sizes(f=0.01, rows=[1, 0.1]))

    return list(map(portfolio, np.linspace(0.999 * returns.max(), returns.min(), STEPS)))


def hanging_chain(rng: Generator) -> list[Model]:
    """A continuation: the far end is drawn in, and the chain sags on to a floor."""
    links, floor = int(rng.integers(5, 10)), -rng.uniform(1.2, 2.5)
    joints, fractions = links - 1, np.arange(1, links) / links
    steps = np.eye(joints, links) - np.eye(joints, links, k=1)
    lower = np.repeat([-np.inf, floor], joints)

    def chain(span: float) -> Model:
        end = span * np.eye(links)[-1]

        def lengths(x: Any) -> Any:
            return (x[..., :joints] @ steps + end) ** 2 + (x[..., joints:] @ steps) ** 2

        def energy(x: Any) -> Any:
            stiffness = 0.1 * squares(x[..., :joints] @ steps + end)  # or it lies anyhow
            return x[..., joints:].sum(axis=-1) + stiffness

        straight = np.append(span * fractions, np.zeros(joints))
        return by_slsqp(model(energy, straight, lower, rows=[Rows(lengths, upper=1)]), True)

    return list(map(chain, links * np.linspace(0.98, 0.5, STEPS)))
