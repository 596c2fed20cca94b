"""Flows on networks, most of them from no flow at all."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.random import Generator

from benchmarks.families.modelling import Rows, model, stacked
from benchmarks.families.reference import Model, Sizes, by_highs, by_slsqp
from benchmarks.problem import Array, Problem


def _incidence(rng: Generator) -> Array:
    """Nodes by arcs, for a ring with chords. Its rows sum to zero, so one is redundant."""
    nodes = int(rng.integers(4, 9))
    ring = [(i, (i + 1) % nodes) for i in range(nodes)]
    chords = [rng.choice(nodes, 2, replace=False) for _ in range(nodes)]
    tails, heads = np.array([*ring, *chords]).T
    return np.eye(nodes)[:, heads] - np.eye(nodes)[:, tails]


def _less_one_balance(p: Problem) -> Problem:
    """For SLSQP, which cannot take a redundant equality."""
    return replace(p, a=p.a[:-1], lower=p.lower[:-1], upper=p.upper[:-1])


def shipping(rng: Generator) -> Model:
    """The cheapest flow within capacities, in whole numbers, so that vertices are degenerate."""
    a = _incidence(rng)
    flow, spare, cost = rng.integers([[0], [0], [1]], [[30], [20], [10]], (3, a.shape[1]))
    balances = Rows(a, a @ flow, a @ flow)
    return by_highs(model(lambda x: x @ cost, 0 * flow, 0, flow + spare, [balances]))


def traffic(rng: Generator) -> Model:
    """Vehicles an hour at equilibrium, where delay grows as the fourth power of the load."""
    a = _incidence(rng)
    minutes, capacity = rng.uniform([[2], [500]], [[15], [2000]], (2, a.shape[1]))
    demand = rng.uniform(1000, 4000) * (np.eye(len(a))[len(a) // 2] - np.eye(len(a))[0])

    def potential(x: Any) -> Any:
        return (x + 0.03 * x * (x / capacity) ** 4) @ minutes

    p = model(potential, 0 * minutes, 0, rows=[Rows(a, demand, demand)])
    return replace(by_slsqp(_less_one_balance(p), True, Sizes(1e3, 1e4, 1e3)), problem=p)


def power_grid(rng: Generator) -> Model:
    """Each bus's generation and phase angle, in per-unit terms, with flows that go as sines."""
    a = _incidence(rng)
    buses, admittance = len(a), rng.uniform(2, 8, a.shape[1])
    load, price = rng.uniform([[0.2], [10.0]], [[1], [40]], (2, buses))

    def flows(x: Any) -> Any:
        return admittance * np.sin(x[..., buses:] @ a)

    def cost(x: Any) -> Any:
        return (x[..., :buses] + 0.2 * x[..., :buses] ** 2) @ price

    balances = Rows(lambda x: x[..., :buses] - flows(x) @ a.T, load, load)
    swing = np.append(0, np.full(buses - 1, 0.5))  # the first bus fixes the phase
    lower, upper = np.append(0 * load, -swing), np.append(load + 1, swing)
    p = model(cost, np.zeros(2 * buses), lower, upper, [balances, Rows(flows, -0.4, 0.4)])
    return by_slsqp(p, False, Sizes(f=10))


def pooling(rng: Generator) -> Model:
    """Two crudes mix in a pool, and with a third make two products of limited sulphur."""
    margin = np.array([-6, -16, 9, 15, -1, 5, 0]) + np.append(rng.uniform(-0.5, 0.5, 6), 0)

    def sulphur(x: Any) -> Any:
        sour, sweet, pool_1, pool_2, third_1, third_2, share = np.moveaxis(x, -1, 0)
        return stacked(
            share * (pool_1 + pool_2) - 3 * sour - sweet,
            share * pool_1 + 2 * third_1 - 2.5 * (pool_1 + third_1),
            share * pool_2 + 2 * third_2 - 1.5 * (pool_2 + third_2),
        )

    rows = [
        Rows([1, 1, -1, -1, 0, 0, 0], 0, 0),
        Rows([[0, 0, 1, 0, 1, 0, 0], [0, 0, 0, 1, 0, 1, 0]], upper=rng.uniform(50, 300, 2)),
        Rows(sulphur, [0, -np.inf, -np.inf], 0),
    ]
    start = [10] * 6 + [2]  # with no flow it would be stationary
    p = model(lambda x: -x @ margin, start, [0] * 6 + [1], [np.inf] * 6 + [3], rows)
    return by_slsqp(p, False, Sizes([100] * 6 + [1], 100, 100))
