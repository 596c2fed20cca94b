"""The forms in which every solver receives a problem and gives its answer."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

ITERATION_LIMIT = 1000
DENIALS = ("no feasible", "infeasible", "unbounded")


def no_constraints(x: Array) -> Array:
    return np.empty(0)


def no_jacobian(x: Array) -> Array:
    return np.empty((0, x.size))


@dataclass(frozen=True)
class Problem:
    """Minimise objective(x) subject to lower <= (x, a @ x, constraints(x)) <= upper.

    A missing bound is infinite. `a` is nclin by n, and `jacobian` is dense, ncnln by n.
    """

    name: str
    x0: Array
    lower: Array
    upper: Array
    a: Array
    objective: Callable[[Array], float]
    gradient: Callable[[Array], Array]
    constraints: Callable[[Array], Array] = no_constraints
    jacobian: Callable[[Array], Array] = no_jacobian

    def rows(self, x: Array) -> Array:
        """The values that `lower` and `upper` bound."""
        return np.concatenate([x, self.a @ x, self.constraints(x)])

    def normals(self, x: Array) -> Array:
        """The gradients of `rows`."""
        return np.vstack([np.eye(self.n), self.a, self.jacobian(x)])

    @property
    def n(self) -> int:
        return len(self.x0)

    @property
    def nclin(self) -> int:
        return len(self.a)

    @property
    def ncnln(self) -> int:
        return len(self.lower) - len(self.x0) - len(self.a)


@dataclass(frozen=True)
class Fit:
    """Minimise |y - model(x)|^2 / 2 subject to lower <= x <= upper."""

    name: str
    x0: Array
    lower: Array
    upper: Array
    y: Array
    model: Callable[[Array], Array]
    jacobian: Callable[[Array], Array]

    def as_problem(self) -> Problem:
        """The same fit in the form that the judge reads."""
        return Problem(
            self.name,
            self.x0,
            self.lower,
            self.upper,
            a=np.empty((0, self.x0.size)),
            objective=lambda x: float(np.sum((self.model(x) - self.y) ** 2) / 2),
            gradient=lambda x: (self.model(x) - self.y) @ self.jacobian(x),
        )


class Answer(NamedTuple):
    """What a solver returned, and what it says of it in its own terms."""

    x: Array
    claims_success: bool
    status: str
    iterations: int | None = None
    message: str = ""
    outputs: Any = None
    """All that naglike returned, from which a later solve can start warm."""

    @property
    def denies(self) -> bool:
        """Whether naglike says that the problem has no solution."""
        return not self.claims_success and any(word in self.message.lower() for word in DENIALS)
