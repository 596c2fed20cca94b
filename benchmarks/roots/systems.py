"""Each system is f(x) = scales * (mixing @ g(x / sizes)), where g_j is a curve in u_j alone.

The mixing is not singular, so the roots are the points at which every curve is zero.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator

from benchmarks.problem import Array


class Curve(NamedTuple):
    value: Callable[[Any], Any]
    roots: tuple[float, ...]
    starts: tuple[float, float]
    """The range from which a start is drawn."""
    multiplicity: int = 1


LINE = Curve(lambda u: u - 1, (1,), (0, 2))
SIMPLE = (
    LINE,
    Curve(lambda u: u * u - 2, (-(2**0.5), 2**0.5), (0.3, 6)),
    Curve(lambda u: np.exp(u) - 2, (np.log(2),), (-2, 4)),
    Curve(lambda u: u**3 + u - 10, (2,), (-3, 5)),
    Curve(lambda u: np.log(u) - 1, (np.e,), (0.2, 9)),
    Curve(lambda u: 1 / u - 3, (1 / 3,), (0.05, 0.6)),
)
SPECIAL = {
    "simple roots": SIMPLE,
    "hard starts": (
        Curve(lambda u: np.exp(u) - 2, (np.log(2),), (-20, -5)),
        Curve(lambda u: np.exp(u) - 2, (np.log(2),), (10, 40)),
        Curve(lambda u: np.tanh(u) - 0.5, (np.arctanh(0.5),), (3, 12)),
        Curve(lambda u: u * u - 2, (-(2**0.5), 2**0.5), (1e3, 1e6)),
    ),
    "roots at zero": (
        Curve(lambda u: u + u**3, (0,), (-2, 2)),
        Curve(lambda u: np.exp(u) - 1, (0,), (-1, 2)),
        Curve(np.arctan, (0,), (-1, 1)),
        Curve(lambda u: u * u, (0,), (-2, 2), 2),
        Curve(lambda u: np.cosh(u) - 1, (0,), (-2, 2), 2),
        Curve(lambda u: u**3, (0,), (-2, 2), 3),
    ),
    "multiple roots": (
        Curve(lambda u: (u - 1) ** 2, (1,), (-2, 4), 2),
        Curve(lambda u: u * u - 0.6 * u + 0.09, (0.3,), (-2, 4), 2),
        Curve(lambda u: (u - 1) ** 3, (1,), (-2, 4), 3),
        Curve(lambda u: u**3 - 3 * u * u + 3 * u - 1, (1,), (-2, 4), 3),
    ),
    "no root": (
        Curve(lambda u: u * u + 1, (), (-5, 5)),
        Curve(lambda u: u * u + 1, (), (1e2, 1e5)),
        Curve(lambda u: (u - 3) ** 2 + 1e-2, (), (-5, 5)),
        Curve(lambda u: np.exp(u) + 1, (), (-5, 30)),
        Curve(lambda u: np.sin(u) + 1.5, (), (-5, 5)),
        Curve(lambda u: np.abs(u) + 0.1, (), (-5, 5)),
    ),
}


class System(NamedTuple):
    name: str
    kind: str
    curves: list[Curve]
    sizes: Array
    rows: Array
    """The mixing, times the scales."""
    x0: Array
    band: int
    xtol: float

    def residuals(self, x: Array) -> Array:
        values = [curve.value(u) for curve, u in zip(self.curves, x / self.sizes, strict=True)]
        residuals: Array = self.rows @ np.array(values)
        return residuals

    def error(self, x: Array) -> float:
        """The largest distance of any u_j from a root of its curve, to the root's multiplicity."""
        errors = [
            min((np.abs(u - root) for root in curve.roots), default=np.inf) ** curve.multiplicity
            for curve, u in zip(self.curves, x / self.sizes, strict=True)
        ]
        return float(np.max(errors))


def draw(seed: int) -> System:
    """The first unknown is the one that may be large, and the last has the special curve."""
    rng = np.random.default_rng(seed)
    kind, form = str(rng.choice(list(SPECIAL))), str(rng.choice(["apart", "banded", "dense"]))
    n = int(rng.integers(4, 13) if form == "banded" else rng.integers(2, 5))
    ordinary = [SIMPLE[i] for i in rng.integers(len(SIMPLE), size=n - 2)]
    curves = [LINE, *ordinary, SPECIAL[kind][rng.integers(len(SPECIAL[kind]))]]
    sizes = _powers(rng, n, 4) if rng.random() < 0.4 else np.ones(n)
    sizes[0] = 10.0 ** rng.choice([0, 3, 5, 7, 9])
    band = {"apart": 0, "banded": 1, "dense": n - 1}[form]
    rows = np.eye(n) + np.triu(np.tril(rng.uniform(-0.9, 0.9, (n, n)), band), -band) / (
        2 * band + 1
    )
    if rng.random() < 0.5:  # the large unknown enters as x - 1e5, not as x / 1e5 - 1
        rows[:, 0] *= sizes[0]
    if rng.random() < 0.3:
        rows *= _powers(rng, n, 8)[:, None]
    start = np.array([rng.uniform(*curve.starts) for curve in curves])
    if rng.random() < 0.5:
        start[0] = 1
    if rng.random() < 0.15:  # as from an earlier answer
        start = np.array([(*c.roots, u)[0] for c, u in zip(curves, start, strict=True)], float)
        start += 10.0 ** rng.integers(-16, -6) * rng.normal(size=n)
    xtol = float(rng.choice([2**-26.5, 1e-12, 1e-5, 1e-3], p=[0.7, 0.1, 0.1, 0.1]))
    name = f"seed {seed}, {form}, sizes to {sizes.max():.0e}, xtol {xtol:.0e}"
    return System(name, kind, curves, sizes, rows, start * sizes, band, xtol)


def _powers(rng: Generator, size: int, most: int) -> Array:
    powers: Array = np.power(10.0, rng.integers(-most, most + 1, size))
    return powers
