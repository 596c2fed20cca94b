"""The arguments that the LP and QP routines share."""

from typing import Any

import numpy as np

from ..linalg import Reals
from ..routines.coercion import INTEGER, computed_vector, numeric
from ..routines.errors import InputError
from ..routines.qp.plans import Plan
from ..routines.qp.solve import TOTAL, Data, checked
from .arguments import count, matrix_in, vector, vector_in
from .sizes import readings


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
        vector("istate", istate, total, TOTAL, INTEGER)[1] if plan.is_warm else None,
    )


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
