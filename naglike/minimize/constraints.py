"""From SciPy's bounds and constraints to lower <= (x, a @ x, c(x)) <= upper."""

import warnings
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint, OptimizeWarning

from ..routines.coercion import REAL, as_reals, numeric, real_scalar
from ..routines.errors import InputError
from ..routines.problem import require_finite
from ..sqp.layout import Sizes
from ..sqp.protocol import Reals
from .functions import Function, Memory, dense

UPPER_LIMITS = {"eq": 0.0, "ineq": np.inf}


class Constraints:
    """The routines want the linear rows first. `order` takes theirs back to the caller's."""

    def __init__(self, bounds: Any, constraints: Any, x0: Reals, memory: Memory) -> None:
        n, limits = x0.size, read_bounds(bounds, x0.size)
        self.start, self.memory = np.minimum(np.maximum(x0, limits[0]), limits[1]), memory
        self.matrices: list[Reals] = [np.empty((0, n))]
        self.functions: list[Function] = []
        blocks, is_nonlinear = [limits[:, :0]], []
        for name, constraint in named(constraints):
            is_linear = isinstance(constraint, LinearConstraint)
            blocks.append((self.add_linear if is_linear else self.add_nonlinear)(name, constraint))
            is_nonlinear += [not is_linear] * blocks[-1].shape[1]
        linear_first = np.array(is_nonlinear, bool).argsort(kind="stable")
        self.order = n + linear_first.argsort()
        rows = np.concatenate(blocks, axis=1)[:, linear_first]
        self.lower, self.upper = as_reals(np.concatenate([limits, rows], axis=1))
        self.a = as_reals(np.concatenate(self.matrices))
        self.sizes = Sizes(n, len(self.a), sum(is_nonlinear))

    def add_linear(self, name: str, constraint: Any) -> Reals:
        a, n = as_reals(np.atleast_2d(dense(f"{name}.A", constraint.A))), self.start.size
        if a.shape[1] != n:
            raise InputError(f"{name}.A has {a.shape[1]} columns, but x0 has {n} elements")
        require_finite(f"{name}.A", a)
        self.matrices.append(a)
        return read_limits(name, constraint.lb, constraint.ub, len(a))

    def add_nonlinear(self, name: str, constraint: Any) -> Reals:
        read = read_dict if isinstance(constraint, Mapping) else read_nonlinear
        function, low, high = read(name, constraint)
        function.size = max(np.size(low), np.size(high))
        if function.size == 1:  # Limits that broadcast do not tell how many values there are.
            function.size = function.value(self.start, self.memory.at(self.start)).size
        self.functions.append(function)
        return read_limits(name, low, high, function.size)


def named(constraints: Any) -> list[tuple[str, Any]]:
    if constraints is None:
        return []
    if isinstance(constraints, Mapping | str) or not isinstance(constraints, Iterable):
        constraints = [constraints]
    return [(f"constraints[{k}]", constraint) for k, constraint in enumerate(constraints)]


def read_dict(name: str, constraint: Mapping[str, Any]) -> tuple[Function, Any, Any]:
    kind, args = constraint.get("type"), constraint.get("args", ())
    if not isinstance(kind, str) or kind.lower() not in UPPER_LIMITS:
        raise InputError(f"{name} needs a 'type' of 'eq' or 'ineq', not {kind!r:.40}")
    args = tuple(args) if np.iterable(args) else (args,)
    function = Function(f"{name}.", constraint.get("fun"), constraint.get("jac"), args)
    return function, 0.0, UPPER_LIMITS[kind.lower()]


def read_nonlinear(name: str, constraint: Any) -> tuple[Function, Any, Any]:
    if not isinstance(constraint, NonlinearConstraint):
        raise InputError(
            f"{name} must be a LinearConstraint, a NonlinearConstraint or a dict,"
            f" not {type(constraint).__name__}"
        )
    if np.count_nonzero(constraint.keep_feasible):
        message = f"{name}.keep_feasible is ignored: iterates may violate a nonlinear constraint"
        warnings.warn(message, OptimizeWarning, stacklevel=6)
    return Function(f"{name}.", constraint.fun, constraint.jac, ()), constraint.lb, constraint.ub


def read_bounds(bounds: Any, n: int) -> Reals:
    if isinstance(bounds, Bounds):
        return read_limits("bounds", bounds.lb, bounds.ub, n)
    try:
        pairs = [] if bounds is None else [(low, high) for low, high in bounds]
    except (TypeError, ValueError):
        raise InputError("bounds must be a Bounds, or a sequence of (low, high) pairs") from None
    low, high = zip(*pairs, strict=True) if pairs else (-np.inf, np.inf)
    return read_limits("bounds", low, high, n)


def read_limits(name: str, low: Any, high: Any, size: int) -> Reals:
    """The lower limits above the upper ones."""
    limits = np.empty((2, size))
    limits[0] = read_side(f"the lower limit of {name}", low, -np.inf, size)
    limits[1] = read_side(f"the upper limit of {name}", high, np.inf, size)
    if not (is_ordered := limits[0] <= limits[1]).all():
        i = is_ordered.argmin()
        raise InputError(
            f"element {i} of {name} has the lower limit {limits[0, i]} and the upper limit"
            f" {limits[1, i]}, which are inconsistent"
        )
    return limits


def read_side(name: str, given: Any, absent: float, size: int) -> Any:
    if type(given) is float:
        return given
    if not isinstance(given, np.ndarray) or given.dtype == object:
        items = given if np.iterable(given) else [given]
        given = [absent if item is None else real_scalar(name, item) for item in items]
    side = numeric(name, given).astype(REAL, copy=False).ravel()
    if side.size not in (1, size):
        raise InputError(f"{name} has {side.size} elements, but needs 1 or {size}")
    return side
