"""Write a model from its functions alone. A complex step gives the derivatives, to rounding.

So a function takes complex points, stacked along the leading axes of its argument.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from benchmarks.problem import Array, Problem, no_constraints, no_jacobian

Function = Callable[[Any], Any]

COMPLEX_STEP = 1e-100


class Rows(NamedTuple):
    """lower <= body <= upper, where the body is a matrix or a function."""

    body: Any
    lower: ArrayLike = -np.inf
    upper: ArrayLike = np.inf


def derivative(function: Function) -> Callable[[Array], Array]:
    return lambda x: function(x + 1j * COMPLEX_STEP * np.eye(x.size)).imag.T / COMPLEX_STEP


def stacked(*values: Any) -> Any:
    """Scalar functions' values as a vector function's."""
    return np.stack(values, axis=-1)


def squares(values: Any) -> Any:
    return np.sum(values**2, axis=-1)


def model(
    objective: Function,
    x0: ArrayLike,
    lower: ArrayLike = -np.inf,
    upper: ArrayLike = np.inf,
    rows: Sequence[Rows] = (),
) -> Problem:
    start = np.array(x0, float)
    linear = [r._replace(body=np.atleast_2d(r.body)) for r in rows if not callable(r.body)]
    nonlinear = [r for r in rows if callable(r.body)]
    blocks = [Rows(None, lower, upper), *linear, *nonlinear]
    sizes = [start.size, *(len(r.body) for r in linear), *(r.body(start).size for r in nonlinear)]

    def constraints(x: Any) -> Any:
        return np.concatenate([r.body(x) for r in nonlinear], axis=-1)

    def side(limits: list[ArrayLike]) -> Array:
        return np.concatenate(list(map(np.full, sizes, limits)), dtype=float)

    return Problem(
        "",
        start,
        side([block.lower for block in blocks]),
        side([block.upper for block in blocks]),
        np.vstack([np.empty((0, start.size)), *(r.body for r in linear)]),
        lambda x: float(objective(x)),
        derivative(objective),
        constraints if nonlinear else no_constraints,
        derivative(constraints) if nonlinear else no_jacobian,
    )
