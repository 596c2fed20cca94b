"""Calls the user's functions, at most once at any point, for the routines' callback loop."""

from collections import OrderedDict
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np
from scipy.sparse import issparse

from ..routines.coercion import REAL, computed, computed_scalar
from ..routines.errors import InputError
from ..sqp.protocol import Integers, Reals

ONLY_VALUES, ONLY_DERIVATIVES = 0, 1  # a callback's mode; 2 asks for both
DIFFERENCE_SCHEMES = ("2-point", "3-point", "cs")
MEMORY_BYTES, ENTRY_BYTES = 2**26, 300

Known: TypeAlias = dict[object, Any]
"""What has been evaluated at one point."""


def dense(name: str, matrix: Any) -> np.ndarray:
    is_sparse = type(matrix) is not np.ndarray and issparse(matrix)
    return computed(name, matrix.toarray() if is_sparse else matrix)


class Function:
    """A function of x with `size` values, and its Jacobian if it has one."""

    size = 1

    def __init__(self, prefix: str, fun: Any, jac: Any, args: tuple[Any, ...]) -> None:
        """`prefix` says in messages whose fun and jac these are."""
        if not callable(fun):
            raise InputError(f"{prefix}fun must be a function, not {type(fun).__name__}")
        is_absent = (
            jac in DIFFERENCE_SCHEMES if isinstance(jac, str) else jac is None or jac is False
        )
        if not (is_absent or callable(jac)):
            raise InputError(
                f"{prefix}jac must be a function, None or one of {DIFFERENCE_SCHEMES},"
                f" not {jac!r:.40}"
            )
        self.value_name, self.jacobian_name = f"{prefix}fun(x)", f"{prefix}jac(x)"
        self.fun, self.jac, self.args, self.has_jac = fun, jac, args, not is_absent
        self.nfev = self.njev = 0

    def value(self, x: Reals, known: Known) -> Any:
        if self not in known:
            self.nfev += 1
            known[self] = self.read_value(self.fun(x.copy(), *self.args), known)
        return known[self]

    def jacobian(self, x: Reals, known: Known) -> Reals:
        if (key := (self, "jac")) not in known:
            self.njev += 1
            known[key] = self.read_jacobian(self.jac(x.copy(), *self.args), x.size)
        jacobian: Reals = known[key]
        return jacobian

    def read_value(self, reply: Any, known: Known) -> Any:
        """A copy, since a function may return the same array every time."""
        return computed(self.value_name, reply).astype(REAL).ravel()

    def read_jacobian(self, reply: Any, n: int) -> Reals:
        matrix, shape = dense(self.jacobian_name, reply), (self.size, n)
        if matrix.shape != shape and not (matrix.size == self.size * n and min(shape) <= 1):
            wanted = shape if self.size != 1 else (n,)
            raise InputError(f"{self.jacobian_name} has shape {matrix.shape}, but needs {wanted}")
        return matrix.astype(REAL).reshape(shape)


class Objective(Function):
    def read_value(self, reply: Any, known: Known) -> float:
        return computed_scalar(self.value_name, reply)


class ObjectiveWithGradient(Objective):
    """fun returns its value and its gradient together."""

    def __init__(self, fun: Any, args: tuple[Any, ...], n: int) -> None:
        super().__init__("", fun, fun, args)
        self.jacobian_name, self.n = "the gradient from fun(x)", n

    def read_value(self, reply: Any, known: Known) -> float:
        if not isinstance(reply, tuple | list) or len(reply) != 2:
            raise InputError("fun must return (value, gradient) when jac is True")
        self.njev += 1
        known[self, "jac"] = self.read_jacobian(reply[1], self.n)
        return super().read_value(reply[0], known)

    def jacobian(self, x: Reals, known: Known) -> Reals:
        self.value(x, known)
        return super().jacobian(x, known)


def read_objective(fun: Callable[..., Any], jac: Any, args: Any, n: int) -> Objective:
    args = args if isinstance(args, tuple) else (args,)
    if type(fun).__name__ == "MemoizeJac" and callable(jac):
        # SciPy has split a fun with jac=True in two, and remembers only its last point.
        return ObjectiveWithGradient(lambda x, *a: (fun(x.copy(), *a), jac(x, *a)), args, n)
    return ObjectiveWithGradient(fun, args, n) if jac is True else Objective("", fun, jac, args)


class Memory:
    """What is known at each point. The oldest is forgotten once MEMORY_BYTES may be in use."""

    def __init__(self) -> None:
        self.points: OrderedDict[bytes, Known] = OrderedDict()
        self.capacity = 4

    def make_room(self, n: int, functions: Sequence[Function]) -> None:
        numbers = n + sum(f.size * (n + 1 if f.has_jac else 1) for f in functions)
        point_bytes = REAL.itemsize * numbers + ENTRY_BYTES * len(functions)
        self.capacity = max(self.capacity, MEMORY_BYTES // point_bytes)

    def at(self, x: Reals) -> Known:
        key = (x + 0.0).tobytes()  # Adding zero turns -0.0 into 0.0.
        if (known := self.points.get(key)) is None:
            if len(self.points) == self.capacity:
                self.points.popitem(last=False)
            known = self.points[key] = {}
        return known


class Evaluator:
    """e04uc's objfun and confun. Derivatives that they leave unset are estimated by the engine."""

    def __init__(
        self, objective: Objective, constraints: Sequence[Function], memory: Memory
    ) -> None:
        self.objective, self.constraints, self.memory = objective, constraints, memory

    @property
    def derivative_level(self) -> int:
        return self.objective.has_jac + 2 * all(f.has_jac for f in self.constraints)

    def objfun(self, mode: int, n: int, x: Reals, objgrd: Reals, *_: Any) -> tuple[Any, ...]:
        objective, known = self.objective, self.memory.at(x)
        objf = objective.value(x, known) if mode != ONLY_DERIVATIVES else 0.0
        if mode != ONLY_VALUES and objective.has_jac:
            objgrd = objective.jacobian(x, known)[0]
        return mode, objf, objgrd, None

    def confun(
        self, mode: int, ncnln: int, n: int, ldcj: int,
        needc: Integers, x: Reals, cjac: Reals, *_: Any,
    ) -> tuple[Any, ...]:  # fmt: skip
        c, known, needed, stop = np.zeros(ncnln), self.memory.at(x), needc.tolist(), 0
        for function in self.constraints:
            rows = slice(stop, stop := stop + function.size)
            if not any(needed[rows]):
                continue
            if mode != ONLY_DERIVATIVES:
                c[rows] = sized_value(function, x, known)
            if mode != ONLY_VALUES and function.has_jac:
                cjac[rows] = function.jacobian(x, known)
        return mode, c, cjac, None


def sized_value(function: Function, x: Reals, known: Known) -> Any:
    value = function.value(x, known)
    if value.size != function.size:
        raise InputError(
            f"{function.value_name} has {value.size} elements, but needs {function.size}"
        )
    return value
