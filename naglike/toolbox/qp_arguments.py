"""The arguments that the LP and QP routines share."""

from functools import lru_cache
from typing import Any

import numpy as np

from ..buffers.copies import copy_if_exact
from ..linalg import Integers, Reals
from ..routines.coercion import INTEGER, LOGICAL, REAL, computed_vector, numeric
from ..routines.errors import InputError
from ..routines.marks import MARK
from ..routines.qp.family import QpRoutine
from ..routines.qp.plans import Plan, plan_for
from ..routines.qp.solve import TOTAL, Data, checked
from ..routines.saved import Saved
from .arguments import count, logicals, matrix_in, saved_arrays, vector, vector_in
from .sizes import readings

SAVED_FORMS = tuple(
    (kind, (length,), (length,)) for kind, length in ((LOGICAL, 120), (INTEGER, 610), (REAL, 475))
)


def read_saved(routine: QpRoutine, arrays: tuple[Any, Any, Any]) -> tuple[Saved, list[Any]]:
    """The options, and the copies of lwsav, iwsav and rwsav to hand back."""
    copies = copy_if_exact(arrays, SAVED_FORMS, 0)
    if copies and copies[0].tobytes() == MARK:
        return Saved(copies[1], copies[2], routine), copies
    saved, integers, reals = saved_arrays(*arrays[1:], routine)
    return saved, [logicals(arrays[0]), integers, reals]


@lru_cache(maxsize=256)
def exact_forms(nclin: int, n: int) -> tuple[Any, ...]:
    shapes = (nclin, n), (n + nclin,), (n + nclin,), (n,), (n,)
    return tuple((REAL, shape, shape) for shape in shapes)


def read_problem(
    routine: QpRoutine, saved: Saved, optional: dict[str, Any],
    a: Any, bl: Any, bu: Any, cvec: Any, istate: Any, x: Any, m: int = 0,
) -> tuple[Plan, Data]:  # fmt: skip
    """Arrays that need no conversion go a short way, since a small solve takes microseconds."""
    a = numeric(routine.matrix_name, a)
    if a.ndim == 2 and optional["n"] is optional["nclin"] is None:
        nclin, n = a.shape
        if copy_if_exact((a, bl, bu, cvec, x), exact_forms(nclin, n), 5):
            plan = plan_for(routine, saved, n, nclin, m)
            cost = cvec if plan.has_cost else None
            return plan, checked(plan, a, bl, bu, cost, x, read_istate(plan, istate))
    plan = plan_for(routine, saved, *find_sizes(optional, x, a, bl), m)
    return plan, read_data(plan, a, bl, bu, cvec, istate, x)


def find_sizes(optional: dict[str, Any], x: Any, a: np.ndarray, bl: Any) -> tuple[int, int]:
    """n and nclin default to the length of x and the rows of a, unless a is a placeholder."""
    x = numeric("x", x)
    if optional["n"] is None and x.ndim == 2 and min(x.shape) > 1:
        raise InputError(f"x has shape {x.shape}, but must be a vector")
    n = count("n", optional["n"], x.size)
    nclins = readings("nclin", optional["nclin"], a, n)
    return n, 0 if 0 in nclins and numeric("bl", bl).size == n else nclins[0]


def read_data(plan: Plan, a: np.ndarray, bl: Any, bu: Any, cvec: Any, istate: Any, x: Any) -> Data:
    n, total = plan.n, plan.n + plan.nclin
    return checked(
        plan,
        matrix_in(plan.routine.matrix_name, a, plan.nclin, n),
        vector_in("bl", bl, total, TOTAL),
        vector_in("bu", bu, total, TOTAL),
        vector_in("cvec", cvec, n, "n") if plan.has_cost else None,
        vector_in("x", x, n, "n"),
        read_istate(plan, istate),
    )


def read_istate(plan: Plan, istate: Any) -> Integers | None:
    if not plan.is_warm:
        return None
    return vector("istate", istate, plan.n + plan.nclin, TOTAL, INTEGER)[1]


def shaped(output: np.ndarray, given: Any) -> np.ndarray:
    """A row or a column, if that is what came in."""
    if isinstance(given, np.ndarray) and given.ndim == 2 and given.size == output.size:
        return output.reshape(given.shape, order="F")
    return output


def read_hx(hx: Any, n: int) -> Reals:
    return computed_vector("the hx from qphess", hx, n, "n")


def require_function(qphess: Any) -> None:
    if not callable(qphess):
        found = repr(qphess)[:40] if isinstance(qphess, str) else type(qphess).__name__
        raise InputError(f"qphess must be a function, not {found}")
