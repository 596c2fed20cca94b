"""Keeps evaluations within the bounds and linear constraints, or says that one is not."""

from typing import Any

import numpy as np

from ..routines import forward
from ..sqp.layout import Sizes
from ..sqp.protocol import Mask, Reals
from .arrays import new_arrays
from .caution import warn
from .constraints import Constraints, Rows
from .options import LEAST_VIOLATION, configure


def violated(constraints: Constraints, x: Reals) -> Mask:
    point = np.concatenate([x, constraints.a @ x])
    excess: Reals = np.maximum(constraints.lower - point, point - constraints.upper)
    return excess > LEAST_VIOLATION


def first_point(constraints: Constraints, x0: Reals) -> Reals:
    """x0, moved onto the bounds and the linear constraints if they can be satisfied."""
    n = constraints.n
    clipped: Reals = np.minimum(np.maximum(x0, constraints.lower[:n]), constraints.upper[:n])
    if not constraints.nclin or not violated(constraints, clipped).any():
        return clipped
    points = [clipped]

    def stop(mode: int, n: int, x: Reals, *_: Any) -> tuple[Any, ...]:
        points.append(x)
        return -1, None, None, None

    sizes = Sizes(n, constraints.nclin, 0)
    config = configure({}, sizes, derivative_level=3, is_warm=False, start=clipped)
    rows = Rows(sizes, constraints.a, constraints.lower, constraints.upper, np.arange(0))
    forward.solve(config, new_arrays(rows, x0.copy()), None, stop)
    return points[-1]


class Fence:
    """Warns, once for each argument, before a point is evaluated that `keep_feasible` forbids."""

    def __init__(self, constraints: Constraints | None) -> None:
        self.constraints, self.unbroken = constraints, dict(constraints.kept) if constraints else {}

    def breaches(self, x: Reals) -> dict[str, int]:
        """The first element that x violates, of each argument that has had no warning."""
        if not (self.unbroken and self.constraints):
            return {}
        is_violated = violated(self.constraints, x)
        return {
            name: int(is_broken.argmax())
            for name, (first, is_kept) in self.unbroken.items()
            if (is_broken := is_kept & is_violated[first : first + is_kept.size]).any()
        }

    def watch(self, x: Reals) -> None:
        if not self.unbroken:
            return
        for name, element in self.breaches(x).items():
            del self.unbroken[name]
            warn(
                f"{name}.keep_feasible cannot be honoured: the functions are about to be"
                f" evaluated at a point that violates its element {element}"
            )
