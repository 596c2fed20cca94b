"""From SciPy's bounds and constraints to lower <= (x, a @ x, c(x)) <= upper."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint
from scipy.sparse import issparse

from ..routines.catalogue import E04UC
from ..routines.coercion import REAL, as_reals, numeric, real_scalar
from ..routines.errors import InputError
from ..routines.problem import check_sizes, require_finite
from ..sqp.layout import Sizes
from ..sqp.protocol import Integers, Mask, Reals
from .caution import warn
from .functions import Function

UPPER_LIMITS = {"eq": 0.0, "ineq": np.inf}


class Rows(NamedTuple):
    """The linear rows come first. `order` picks out the constraints' as the caller gave them."""

    sizes: Sizes
    a: Reals
    lower: Reals
    upper: Reals
    order: Integers


class Constraints:
    """Reads them without calling a function, so the sizes of some are left `unmeasured`."""

    def __init__(self, bounds: Any, constraints: Any, n: int) -> None:
        self.n, self.nclin = n, 0
        self.matrices: list[Reals] = [np.empty((0, n))]
        self.limits = [read_bounds(bounds, n)]
        self.kept: dict[str, tuple[int, Mask]] = {}
        """The first place in (x, a @ x) of each argument with `keep_feasible`, and its flags."""
        self.functions: dict[Function, tuple[str, Any, Any]] = {}
        self.sequence: list[Function | int] = []
        """Each constraint's function, or the number of its linear rows."""
        self.note_kept("bounds", bounds, 0, n)
        for name, constraint in named(constraints):
            is_linear = isinstance(constraint, LinearConstraint)
            (self.add_linear if is_linear else self.add_nonlinear)(name, constraint)
        self.a = as_reals(np.concatenate(self.matrices))
        self.lower, self.upper = as_reals(np.concatenate(self.limits, axis=1))
        # Limits that broadcast do not tell how many values there are.
        self.unmeasured = [function for function in self.functions if function.size == 1]

    def add_linear(self, name: str, constraint: Any) -> None:
        n, first, is_sparse = self.n, self.n + self.nclin, issparse(constraint.A)
        matrix: Any = (
            constraint.A if is_sparse else np.atleast_2d(numeric(f"{name}.A", constraint.A))
        )
        count, columns = matrix.shape
        if columns != n:
            raise InputError(f"{name}.A has {columns} columns, but x0 has {n} elements")
        self.nclin += count
        check_sizes(E04UC, Sizes(n, self.nclin, 0))
        a = as_reals(numeric(f"{name}.A", matrix.toarray()) if is_sparse else matrix)
        require_finite(f"{name}.A", a)
        self.matrices.append(a)
        self.limits.append(read_limits(name, constraint.lb, constraint.ub, count))
        self.sequence.append(count)
        self.note_kept(name, constraint, first, count)

    def add_nonlinear(self, name: str, constraint: Any) -> None:
        read = read_dict if isinstance(constraint, Mapping) else read_nonlinear
        function, low, high = read(name, constraint)
        function.size = max(np.size(low), np.size(high))
        self.functions[function] = name, low, high
        self.sequence.append(function)

    def note_kept(self, name: str, argument: Any, first: int, count: int) -> None:
        if np.count_nonzero(flags := getattr(argument, "keep_feasible", False)):
            self.kept[name] = first, np.resize(flags, count).astype(bool)

    def rows(self) -> Rows:
        """Call once every function has been measured."""
        sizes = Sizes(self.n, self.nclin, sum(function.size for function in self.functions))
        check_sizes(E04UC, sizes)
        nonlinear = [read_limits(*given, f.size) for f, given in self.functions.items()]
        lower, upper = as_reals(np.concatenate(self.limits + nonlinear, axis=1))
        is_nonlinear: list[bool] = []
        for item in self.sequence:
            is_nonlinear += [False] * item if isinstance(item, int) else [True] * item.size
        order = self.n + np.array(is_nonlinear, bool).argsort(kind="stable").argsort()
        return Rows(sizes, self.a, lower, upper, order)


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
        warn(f"{name}.keep_feasible is ignored: iterates may violate a nonlinear constraint")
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
