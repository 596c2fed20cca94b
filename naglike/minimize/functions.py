"""The user's functions, each of which knows where it was last called."""

import math
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from scipy.sparse import issparse

from ..routines.coercion import REAL, computed, computed_scalar
from ..routines.errors import InputError
from ..sqp.protocol import Reals

DIFFERENCE_SCHEMES = ("2-point", "3-point", "cs")

Known: TypeAlias = dict[object, Any]
"""What has been evaluated at one point."""


class Function:
    """A function of x with `size` values, and its Jacobian if it has one."""

    size = 1
    last_run: Known | None = None
    last_differentiated: Known | None = None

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
            self.run(x, known)
        return known[self]

    def jacobian(self, x: Reals, known: Known) -> Reals:
        if (self, "jac") not in known:
            self.differentiate(x, known)
        jacobian: Reals = known[self, "jac"]
        return jacobian

    def run(self, x: Reals, known: Known) -> None:
        """Call fun, unless its last call was at x."""
        if self.last_run is not known:
            self.nfev, self.last_run = self.nfev + 1, known
            known.setdefault(self, self.read_value(self.fun(x.copy(), *self.args), known))

    def differentiate(self, x: Reals, known: Known) -> None:
        """Likewise call jac, which may read what fun has left behind."""
        if self.last_differentiated is not known:
            self.run(x, known)
            self.njev, self.last_differentiated = self.njev + 1, known
            known[self, "jac"] = self.read_jacobian(self.jac(x.copy(), *self.args), x.size)

    def read_value(self, reply: Any, known: Known) -> Any:
        """A copy, since a function may return the same array every time."""
        if isinstance(reply, float):
            return np.array([reply])
        return computed(self.value_name, reply).astype(REAL).ravel()

    def read_jacobian(self, reply: Any, n: int) -> Reals:
        is_sparse = type(reply) is not np.ndarray and issparse(reply)
        matrix, shape = reply if is_sparse else computed(self.jacobian_name, reply), (self.size, n)
        is_flat = min(shape) <= 1 and math.prod(matrix.shape) == self.size * n
        if matrix.shape != shape and not is_flat:
            wanted = shape if self.size != 1 else (n,)
            raise InputError(f"{self.jacobian_name} has shape {matrix.shape}, but needs {wanted}")
        dense = computed(self.jacobian_name, reply.toarray()) if is_sparse else matrix
        return dense.astype(REAL).reshape(shape)


class Objective(Function):
    def read_value(self, reply: Any, known: Known) -> float:
        return reply if type(reply) is float else computed_scalar(self.value_name, reply)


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

    def differentiate(self, x: Reals, known: Known) -> None:
        self.run(x, known)


def read_objective(fun: Callable[..., Any], jac: Any, args: Any, n: int) -> Objective:
    args = args if isinstance(args, tuple) else (args,)
    if type(fun).__name__ == "MemoizeJac" and callable(jac):
        # SciPy has split a fun with jac=True in two, and remembers only its last point.
        return ObjectiveWithGradient(lambda x, *a: (fun(x.copy(), *a), jac(x, *a)), args, n)
    return ObjectiveWithGradient(fun, args, n) if jac is True else Objective("", fun, jac, args)
