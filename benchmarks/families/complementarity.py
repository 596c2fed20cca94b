"""Pairs of which one must vanish, written as x y <= 0. No constraint qualification holds."""

from typing import Any

import numpy as np
from numpy.random import Generator

from benchmarks.families.modelling import Rows, model, squares
from benchmarks.families.reference import Model, by_slsqp


def either_or(rng: Generator) -> Model:
    """The nearest point at which each pair has a zero. The best keeps each pair's larger part."""
    k = int(rng.integers(1, 5))
    target = rng.uniform(-0.5, 2, (2, k))
    rows = [Rows(lambda x: x[..., :k] * x[..., k:], upper=0)]
    p = model(lambda x: squares(x - target.ravel()), np.ones(2 * k), 0, rows=rows)
    best = np.where(target == target.max(axis=0), np.maximum(target, 0), 0)
    return Model(p, best.ravel(), is_convex=False)


def battery(rng: Generator) -> Model:
    """Charge, discharge and store for each hour, never charging and discharging at once."""
    hours = 6
    load, same = rng.uniform(-1, 2, hours), np.eye(hours)
    balances = np.hstack([-0.9 * same, same / 0.9, same - np.eye(hours, k=-1)])
    stored = rng.uniform(0, 1) * same[0]

    def parts(x: Any) -> Any:
        return x[..., :hours], x[..., hours : 2 * hours]

    rows = [Rows(balances, stored, stored), Rows(lambda x: np.multiply(*parts(x)), upper=0)]
    upper = np.repeat([1, 1, 2], hours)
    p = model(lambda x: squares(load + np.subtract(*parts(x))), 0 * upper, 0, upper, rows)
    return by_slsqp(p, is_convex=False)


def leader_and_followers(rng: Generator) -> Model:
    """A leader's output, then its rivals' outputs and the multipliers of their own optimality."""
    k, demand = int(rng.integers(2, 5)), rng.uniform(8, 12)
    own_cost, margins = rng.uniform(1, 2), demand - rng.uniform(1, 7, k)
    replies = np.hstack([np.ones((k, 1)), 1 + np.eye(k), -np.eye(k)])

    def loss(x: Any) -> Any:
        return x[..., 0] * (own_cost - demand + x[..., : k + 1].sum(axis=-1))

    pairs = Rows(lambda x: x[..., 1 : k + 1] * x[..., k + 1 :], upper=0)
    p = model(loss, np.zeros(2 * k + 1), 0, rows=[Rows(replies, margins, margins), pairs])
    return by_slsqp(p, is_convex=False)
