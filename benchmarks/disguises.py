"""Ways to pose a problem badly without changing its answer."""

import zlib
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from benchmarks.problem import Array, Problem


class Disguised(NamedTuple):
    problem: Problem
    x_unit: Array | float = 1.0
    """The clean problem's x is the disguised one's over this."""


Disguise = Callable[[Problem, Array, np.random.Generator], Disguised]
"""It takes the clean problem and its answer."""


def rescaled(p: Problem, x: Array | float, f: float, rows: Array | float) -> Disguised:
    """The variables, the objective and the rows, each multiplied by these."""
    x, rows = np.broadcast_to(x, p.n), np.broadcast_to(rows, p.nclin + p.ncnln)
    both, linear, nonlinear = np.concatenate([x, rows]), rows[: p.nclin], rows[p.nclin :]
    problem = Problem(
        p.name,
        p.x0 * x,
        p.lower * both,
        p.upper * both,
        linear[:, None] * p.a / x,
        lambda z: f * p.objective(z / x),
        lambda z: f * p.gradient(z / x) / x,
        lambda z: nonlinear * p.constraints(z / x),
        lambda z: nonlinear[:, None] * p.jacobian(z / x) / x,
    )
    return Disguised(problem, x)


def uniform(x: float = 1, f: float = 1, rows: float = 1) -> Disguise:
    return lambda p, answer, rng: rescaled(p, x, f, rows)


def mixed(most: int, p: Problem, answer: Array, rng: np.random.Generator) -> Disguised:
    powers: Array = np.power(10.0, rng.integers(-most, most + 1, len(p.lower)))
    return rescaled(p, powers[: p.n], 1, powers[p.n :])


def offset(p: Problem, answer: Array, rng: np.random.Generator) -> Disguised:
    return Disguised(replace(p, objective=lambda x: p.objective(x) + 1e6))


def farther(times: float, p: Problem, answer: Array, rng: np.random.Generator) -> Disguised:
    return Disguised(replace(p, x0=answer + times * (p.x0 - answer)))


def doubled(p: Problem, answer: Array, rng: np.random.Generator) -> Disguised:
    order = np.concatenate([np.arange(p.n), np.repeat(np.arange(p.n, len(p.lower)), 2)])
    return Disguised(
        replace(
            p,
            lower=p.lower[order],
            upper=p.upper[order],
            a=np.repeat(p.a, 2, axis=0),
            constraints=lambda x: np.repeat(p.constraints(x), 2),
            jacobian=lambda x: np.repeat(p.jacobian(x), 2, axis=0),
        )
    )


def noisy(level: float, p: Problem, answer: Array, rng: np.random.Generator) -> Disguised:
    """Relative noise that is the same at the same point."""
    seed = int(rng.integers(2**31))

    def factors(x: Array) -> Array:
        source = np.random.default_rng([seed, zlib.crc32(x.tobytes())])
        return 1 + level * source.uniform(-1, 1, 1 + p.ncnln)

    return Disguised(
        replace(
            p,
            objective=lambda x: p.objective(x) * float(factors(x)[0]),
            constraints=lambda x: p.constraints(x) * factors(x)[1:],
        )
    )


POWERS = (-10, -6, -3, 3, 6)
SMOOTH: dict[str, Disguise] = {
    **{f"x 1e{k}": uniform(x=10.0**k) for k in POWERS},
    **{f"F 1e{k}": uniform(f=10.0**k) for k in POWERS},
    **{f"rows 1e{k}": uniform(rows=10.0**k) for k in (-10, -6, 6)},
    **{f"mixed 1e{k}": partial(mixed, k) for k in (3, 6)},
    "F + 1e6": offset,
    **{f"{k} times farther": partial(farther, k) for k in (10, 100)},
    "rows twice": doubled,
}
NOISY: dict[str, Disguise] = {f"noise 1e{k}": partial(noisy, 10.0**k) for k in (-10, -8, -6)}
