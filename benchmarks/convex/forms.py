"""Ways in which people write the same problem. Each keeps x0 the answer."""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.random import Generator

from benchmarks.problem import Array, Problem


def lifted(p: Problem, rng: Generator, is_nonlinear: bool) -> Problem:
    """The objective reads only y and the rows only x. y - d x = 0 ties them, like dynamics."""
    n, split, d = p.n, p.n + p.nclin, rng.uniform(0.5, 2, p.n)
    tie = np.hstack([-np.diag(d), np.eye(n)])
    linear_tie, nonlinear_tie = (tie[:0], tie) if is_nonlinear else (tie, tie[:0])

    def side(b: Array) -> Array:
        return np.concatenate([b[:n], d * b[:n], b[n:split], np.zeros(n), b[split:]])

    return Problem(
        p.name,
        np.concatenate([p.x0, d * p.x0]),
        side(p.lower),
        side(p.upper),
        np.vstack([_widened(p.a, n), linear_tie]),
        lambda v: p.objective(v[n:] / d),
        lambda v: np.concatenate([np.zeros(n), p.gradient(v[n:] / d) / d]),
        lambda v: np.concatenate([nonlinear_tie @ v, p.constraints(v[:n])]),
        lambda v: np.vstack([nonlinear_tie, _widened(p.jacobian(v[:n]), n)]),
    )


def with_budget(p: Problem, rng: Generator) -> Problem:
    """One more variable, which no function reads, takes up what is left of a large total."""
    n, split, total = p.n, p.n + p.nclin, 10.0 ** rng.integers(2, 5)

    def side(b: Array, own: float) -> Array:
        return np.concatenate([b[:n], [own], b[n:split], [total], b[split:]])

    return Problem(
        p.name,
        np.append(p.x0, total - p.x0.sum()),
        side(p.lower, 0),
        side(p.upper, np.inf),
        np.vstack([_widened(p.a, 1), np.ones(n + 1)]),
        lambda v: p.objective(v[:n]),
        lambda v: np.append(p.gradient(v[:n]), 0),
        lambda v: p.constraints(v[:n]),
        lambda v: _widened(p.jacobian(v[:n]), 1),
    )


def in_units(p: Problem, unit: Array, f_scale: float, row_scale: Array) -> Problem:
    """The solver sees y, where x = unit * y."""
    scale = np.concatenate([1 / unit, row_scale])
    linear, nonlinear = row_scale[: p.nclin], row_scale[p.nclin :]
    return Problem(
        p.name,
        p.x0 / unit,
        p.lower * scale,
        p.upper * scale,
        linear[:, None] * p.a * unit,
        lambda y: f_scale * p.objective(unit * y),
        lambda y: f_scale * p.gradient(unit * y) * unit,
        lambda y: nonlinear * p.constraints(unit * y),
        lambda y: nonlinear[:, None] * p.jacobian(unit * y) * unit,
    )


def _widened(rows: Array, columns: int) -> Array:
    return np.hstack([rows, np.zeros((len(rows), columns))])


FORMS: dict[str, Callable[[Problem, Generator], Problem]] = {
    "plain": lambda p, rng: p,
    "tied": partial(lifted, is_nonlinear=False),
    "dynamics": partial(lifted, is_nonlinear=True),
    "budget": with_budget,
}
