"""Answers e04uc's callbacks from the user's functions, in the order in which SLSQP calls them.

That order is fun, the constraints, jac, and their Jacobians. Programs rely on it: fun runs a model,
and the others read the model and ignore their x. So a function is called again at a point only to
bring such a model back there.
"""

from collections import OrderedDict
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..routines.coercion import REAL
from ..routines.errors import InputError
from ..sqp.protocol import Integers, Reals
from .feasibility import Fence
from .functions import Function, Known

ONLY_VALUES, ONLY_DERIVATIVES = 0, 1  # a callback's mode; 2 asks for both
MEMORY_BYTES, ENTRY_BYTES = 2**26, 300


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

    def __init__(self, objective: Function, constraints: Sequence[Function], fence: Fence) -> None:
        self.objective, self.constraints, self.fence = objective, constraints, fence
        self.memory = Memory()

    @property
    def functions(self) -> list[Function]:
        return [self.objective, *self.constraints]

    @property
    def derivative_level(self) -> int:
        return self.objective.has_jac + 2 * all(f.has_jac for f in self.constraints)

    def visit(self, x: Reals) -> Known:
        if not (known := self.memory.at(x)):
            self.fence.watch(x)
        return known

    def measure(self, functions: Sequence[Function], x: Reals) -> None:
        """Learn how many values each of these constraints has."""
        known = self.visit(x)
        self.objective.run(x, known)
        for function in functions:
            function.size = function.value(x, known).size

    def objfun(self, mode: int, n: int, x: Reals, objgrd: Reals, *_: Any) -> tuple[Any, ...]:
        objective, known = self.objective, self.visit(x)
        objf = objective.value(x, known) if mode != ONLY_DERIVATIVES else 0.0
        if mode != ONLY_VALUES and objective.has_jac:
            objgrd = objective.jacobian(x, known)[0]
        return mode, objf, objgrd, None

    def confun(
        self, mode: int, ncnln: int, n: int, ldcj: int,
        needc: Integers, x: Reals, cjac: Reals, *_: Any,
    ) -> tuple[Any, ...]:  # fmt: skip
        c, known, wanted = np.zeros(ncnln), self.visit(x), self.wanted(needc)
        objective = self.objective
        if mode != ONLY_DERIVATIVES:
            # Like SLSQP, spare an objective that has a gradient from the constraints' differences.
            may_be_difference = mode == ONLY_VALUES and not any(f.has_jac for f in wanted)
            runs_first = not (objective.has_jac and may_be_difference)
            for function, rows in wanted.items():
                if runs_first and function not in known:
                    objective.run(x, known)
                c[rows] = sized_value(function, x, known)
        if mode != ONLY_VALUES:
            for function, rows in wanted.items():
                if function.has_jac:
                    cjac[rows] = self.jacobian(function, x, known)
        return mode, c, cjac, None

    def wanted(self, needc: Integers) -> dict[Function, slice]:
        needed, stop = needc.tolist(), 0
        places = {f: slice(stop, stop := stop + f.size) for f in self.constraints}
        return {function: rows for function, rows in places.items() if any(needed[rows])}

    def jacobian(self, function: Function, x: Reals, known: Known) -> Reals:
        if (function, "jac") not in known:
            self.objective.run(x, known)
            function.run(x, known)
            if self.objective.has_jac:
                self.objective.differentiate(x, known)
        return function.jacobian(x, known)

    def leave_at(self, x: Reals) -> None:
        """A program that gives jac may take its answer from the model, as OpenMDAO does."""
        if self.objective.has_jac and self.objective.nfev:
            self.objective.run(x, self.visit(x))


def sized_value(function: Function, x: Reals, known: Known) -> Any:
    value = function.value(x, known)
    if value.size != function.size:
        raise InputError(
            f"{function.value_name} has {value.size} elements, but needs {function.size}"
        )
    return value
