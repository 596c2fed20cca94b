"""Choose a point and its multipliers, and then a convex problem that they solve.

A seed's problem depends on the order in which numbers are drawn here.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.random import Generator

from benchmarks.problem import Array, Problem

KINDS = ("quadratic", "softplus", "quartic", "entropy", "linear")

Objective = tuple[Callable[[Array], Any], Callable[[Array], Array]]


def solved_at_start(rng: Generator, kind: str) -> Problem:
    """Its x0 is its answer: a linear term makes the multipliers balance the gradient there."""
    n = int(rng.integers(2, 13))
    x = rng.uniform(0.5, 2, n)
    base, base_gradient = _objective(rng, kind, n)
    lower, upper, force = _bounds(rng, kind, x)
    a, low, high = _linear_rows(rng, x, force)
    is_held = (lower == x) | (upper == x)
    held = np.vstack([np.eye(n)[is_held], a[low > a @ x - 0.5]])
    centres, limits = _balls(rng, x, _inward(held), force)
    tilt = force - base_gradient(x)
    return Problem(
        kind,
        x,
        np.concatenate([lower, low, np.full(len(limits), -np.inf)]),
        np.concatenate([upper, high, limits]),
        a,
        lambda v: float(base(v) + tilt @ v),
        lambda v: base_gradient(v) + tilt,
        lambda v: np.sum((v - centres) ** 2, axis=1),
        lambda v: 2 * (v - centres),
    )


def _objective(rng: Generator, kind: str, n: int) -> Objective:
    """A convex function and its gradient. Entropy is defined only for x > 0."""
    b, m = rng.normal(size=(2 * n, n)), rng.uniform(0.5, 2, n)
    if kind == "quadratic":
        q = np.linalg.qr(rng.normal(size=(n, n)))[0]
        h = q * np.logspace(-2, 2, n) @ q.T
        return lambda x: x @ h @ x / 2, lambda x: h @ x
    if kind == "softplus":
        return (
            lambda x: np.logaddexp(0, b @ (x - m)).sum(),
            lambda x: b.T @ (1 / (1 + np.exp(b @ (m - x)))),
        )
    if kind == "quartic":
        return lambda x: np.sum((x - m) ** 4) + x @ x / 20, lambda x: 4 * (x - m) ** 3 + x / 10
    if kind == "entropy":
        return lambda x: np.sum(x * np.log(x / m)), lambda x: np.log(x / m) + 1
    return lambda x: 0.0, lambda x: np.zeros(n)


def _price(rng: Generator) -> float:
    """An inequality's multiplier. Some are active at no price."""
    return rng.uniform(0.2, 2) * (rng.random() > 0.15)


def _bounds(rng: Generator, kind: str, x: Array) -> tuple[Array, Array, Array]:
    """The bounds, and the force with which they push on x."""
    sides = rng.choice(["open", "floor", "box", "low", "high"], x.size, p=[0.2, 0.3, 0.3, 0.1, 0.1])
    if kind in ("entropy", "linear", "softplus"):
        sides[sides == "open"] = "box"
    floor = 1e-12 if kind == "entropy" else 0.0
    lower = np.select([sides == "open", sides == "low"], [-np.inf, x], floor)
    upper = np.select([sides == "box", sides == "high"], [10.0, x], np.inf)
    force = np.array([_price(rng) * {"low": 1, "high": -1}.get(side, 0) for side in sides])
    return lower, upper, force


def _linear_rows(rng: Generator, x: Array, force: Array) -> tuple[Array, Array, Array]:
    """The rows and their bounds. Their force is added to `force`."""
    n, rows, low, high = x.size, [], [], []
    for _ in range(rng.integers(0, n)):
        row = rng.integers(-1, 2, n).astype(float) if rng.random() < 0.5 else rng.normal(size=n)
        if row.any():
            role = rng.choice(["equal", "active", "slack"])
            force += row * {"equal": rng.normal(), "active": _price(rng), "slack": 0}[role]
            rows.append(row)
            low.append(row @ x - (role == "slack"))
            high.append(row @ x if role == "equal" else np.inf)
    return np.reshape(rows, (-1, n)), np.array(low), np.array(high)


def _inward(held: Array) -> Array | None:
    """A direction that keeps the active bounds and linear rows, if there is one."""
    n = held.shape[1]
    if len(held) >= n:
        return None
    direction: Array = np.linalg.svd(np.vstack([held, np.zeros(n)]))[2][-1]
    return direction


def _balls(rng: Generator, x: Array, inward: Array | None, force: Array) -> tuple[Array, Array]:
    """Their centres and squared radii. Their force is added to `force`."""
    centres, limits = [], []
    for _ in range(rng.integers(0, 4)):
        offset, room = rng.normal(size=x.size), 1
        if inward is not None and rng.random() < 0.6:
            # So that `inward` leads into the ball, and x is not the only feasible point.
            offset += inward * (1 + abs(offset @ inward) - offset @ inward)
            force += 2 * offset * _price(rng)
            room = 0
        centres.append(x + offset)
        limits.append(offset @ offset + room)
    return np.reshape(centres, (-1, x.size)), np.array(limits)
