"""A problem's general constraints, in the two forms that the peers take."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from benchmarks.problem import Array, Problem

Indices = NDArray[np.intp]


class Block(NamedTuple):
    """Constraints values(x) = 0, or one-sided inequalities on values(x)."""

    is_equality: bool
    size: int
    values: Callable[[Array], Array]
    jacobian: Callable[[Array], Array]


def one_sided_blocks(problem: Problem, sense: float) -> Iterator[Block]:
    """The general constraints as equalities and as inequalities sense * values(x) >= 0."""
    n, split = problem.n, problem.n + problem.nclin
    for part, build in ((slice(n, split), _linear), (slice(split, None), _nonlinear)):
        lower, upper = problem.lower[part], problem.upper[part]
        if not lower.size:
            continue
        equal = lower == upper
        if equal.any():
            rows = equal.nonzero()[0]
            yield build(problem, True, rows, np.ones(rows.size), lower[rows])
        below = (~equal & (lower > -np.inf)).nonzero()[0]
        above = (~equal & (upper < np.inf)).nonzero()[0]
        if below.size or above.size:
            signs = np.array([sense] * below.size + [-sense] * above.size)
            bounds = np.concatenate([lower[below], upper[above]])
            yield build(problem, False, np.concatenate([below, above]), signs, bounds)


def _linear(problem: Problem, equality: bool, rows: Indices, signs: Array, bounds: Array) -> Block:
    a, b = signs[:, None] * problem.a[rows], signs * bounds
    return Block(equality, rows.size, lambda x: a @ x - b, lambda x: a)


def _nonlinear(
    problem: Problem, equality: bool, rows: Indices, signs: Array, bounds: Array
) -> Block:
    constraints, jacobian, column = problem.constraints, problem.jacobian, signs[:, None]
    if equality and rows.size == problem.ncnln:  # nothing to select or negate
        return Block(True, rows.size, lambda x: constraints(x) - bounds, jacobian)
    return Block(
        equality,
        rows.size,
        lambda x: signs * (constraints(x)[rows] - bounds),
        lambda x: column * jacobian(x)[rows],
    )


class Stacked:
    """Linear rows above nonlinear ones, with callbacks that write into the solver's arrays."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.nclin, self.ncnln = problem.nclin, problem.ncnln
        self.size = self.nclin + self.ncnln
        self.lower, self.upper = problem.lower[problem.n :], problem.upper[problem.n :]
        self.rows, self.columns = np.divmod(np.arange(self.size * problem.n), problem.n)
        self.linear_entries = problem.a.ravel()

    def gradient(self, x: Array, out: Array) -> None:
        out[:] = self.problem.gradient(x)

    def values(self, x: Array, out: Array) -> None:
        if self.nclin:
            out[: self.nclin] = self.problem.a @ x
        if self.ncnln:
            out[self.nclin :] = self.problem.constraints(x)

    def jacobian(self, x: Array, out: Array) -> None:
        if self.nclin:
            out[: self.linear_entries.size] = self.linear_entries
        if self.ncnln:
            out[self.linear_entries.size :] = self.problem.jacobian(x).ravel()
