"""The arguments that the LP and QP routines share."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ..linalg import Reals
from ..qp.inertia.objectives import Linear
from ..qp.problem import Result
from ..routines.coercion import INTEGER, REAL
from ..routines.errors import InputError
from ..routines.qp.family import QpRoutine
from ..routines.qp.objectives import from_products, heed_stop
from ..routines.qp.plans import Plan, plan_for
from ..routines.qp.solve import TOTAL, checked, solve
from ..routines.workspace import check_lengths, probe
from .call import Call
from .options import find_options
from .problem import Ended
from .storage import Array


class QpOutputs(NamedTuple):
    iter: int
    obj: float
    ifail: int


class Posed:
    """A call's data, checked, and the arrays that take its answer."""

    def __init__(self, call: Call, plan: Plan, ld: str, provided: tuple[int, int]) -> None:
        n, total = plan.n, plan.n + plan.nclin
        self.call, self.plan, self.provided = call, plan, provided
        self.x, self.istate = call.vector("x", n, "n"), call.vector("istate", total, TOTAL, INTEGER)
        self.clamda = call.vector("clamda", total, TOTAL)
        self.ax = call.vector("ax", plan.nclin, "nclin") if "ax" in call else None
        self.data = checked(
            plan,
            call.input_matrix(plan.routine.matrix_name, ld, plan.nclin, n),
            call.input_vector("bl", total, TOTAL),
            call.input_vector("bu", total, TOTAL),
            call.input_vector("cvec", n, "n") if plan.has_cost else None,
            self.x,
            self.istate if plan.is_warm else None,
        )

    def solve(self, objective: Linear) -> Result:
        return solve(self.plan, self.data, objective, self.call.name, self.provided)

    def finish(self, result: Result) -> Ended:
        self.x[:], self.istate[:], self.clamda[:] = result.x, result.sides, result.multipliers
        if self.ax is not None:
            self.ax[:] = result.ax
        return self.plan.exits[result.status], (result.iterations, result.value)

    def from_qphess(
        self, arguments: Callable[[int, Reals, Reals], tuple[Any, ...]], iwsav: Array | None = None
    ) -> Linear:
        """`arguments` takes jthcol, x and hx, and returns all that qphess takes."""
        qphess, hx = self.call["qphess"], np.empty(self.plan.n)
        if not callable(qphess):
            raise InputError(f"qphess must be a subroutine, not {type(qphess).__name__}")

        def product(jthcol: int, x: Reals) -> Reals:
            hx.fill(0)
            qphess(*arguments(jthcol, x, hx))
            if iwsav is not None:
                heed_stop(iwsav)
            return hx

        return from_products(self.plan, self.data.cvec, product)


def pose(routine: QpRoutine, call: Call, ld: str) -> Posed:
    m = call.integer("m") if "m" in call else 0
    plan = plan_for(
        routine, find_options(call, routine), call.integer("n"), call.integer("nclin"), m
    )
    provided, needed = lengths(call), plan.workspace
    if provided == (1, 1):
        iwork, work = call.vector("iwork", 1, kind=INTEGER), call.vector("work", 1, kind=REAL)
        raise InputError(probe(needed, iwork, work))
    check_lengths(provided, needed if plan.kind in routine.published else (needed[0], 1))
    return Posed(call, plan, ld, provided)


def lengths(call: Call) -> tuple[int, int]:
    """The workspace is never touched, since some programs declare more than they have."""
    return call.integer("liwork"), call.integer("lwork")
