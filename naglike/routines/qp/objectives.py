"""The objective of each problem type, from a matrix or from qphess.

A qphess is asked for each of the Hessian's columns once, before the solve. That takes no more
memory than the documented workspace, and fewer calls than a product at each iteration would.
"""

from collections.abc import Callable

import numpy as np

from ...linalg import Integers, Reals
from ...linalg.matrices import times_vector, vector_times
from ...options.table import LARGEST_INTEGER
from ...qp.inertia.objectives import LeastSquares, Linear, Quadratic
from ..coercion import as_reals, corner
from ..errors import InputError
from ..owners import StoppedError
from ..problem import element, require_finite
from .plans import Plan

Product = Callable[[int, Reals], Reals]
"""Takes jthcol and that unit vector, and returns the Hessian's column."""

STOP, ROWS, IS_FACTOR = range(364, 367)
"""Places in the copy of iwsav that qphess gets. The last two are for the built-in one."""


def from_matrix(
    plan: Plan,
    cvec: Reals,
    name: str,
    matrix: np.ndarray,
    b: Reals | None = None,
    kx: Integers | None = None,
) -> Linear:
    """Only e04nc has b and kx."""
    if matrix.shape != (shape := (plan.rows, plan.columns)):
        matrix = corner(name, matrix, *shape)
    if plan.is_symmetric:
        quadratic = Quadratic(cvec, as_reals(matrix))
        if not quadratic.is_finite:
            require_finite(name, as_reals(np.triu(matrix)))
        return quadratic
    matrix = as_reals(np.triu(matrix) if plan.is_trapezoidal else matrix)
    require_finite(name, matrix)
    if plan.is_trapezoidal and kx is not None:
        matrix = as_reals(matrix[:, inverse_of(kx)])
    if b is None:
        b = np.zeros(plan.rows)
    require_finite("b", b)
    return LeastSquares(cvec, matrix, b)


def inverse_of(kx: Integers) -> Integers:
    order = np.argsort(kx, kind="stable")
    if (kx[order] != np.arange(1, kx.size + 1)).any():
        is_bad = (kx < 1) | (kx > kx.size)
        is_bad[order[1:]] |= np.diff(kx[order]) == 0
        raise InputError(
            f"{element('kx', kx, is_bad)}, but must hold each of 1 to n once for this problem type"
        )
    return order


def from_products(plan: Plan, cvec: Reals, product: Product) -> Quadratic:
    size = plan.columns
    hessian, unit = np.empty((size, size)), np.empty(plan.n)
    for j in range(size):
        unit.fill(0)
        unit[j] = 1
        column = product(j + 1, unit)
        hessian[j] = column[:size]
        if not np.isfinite(hessian[j]).all():
            culprit = element("hx", column, ~np.isfinite(column))
            raise InputError(f"qphess gave {culprit} for jthcol = {j + 1}, but it must be finite")
    hessian /= 2
    return Quadratic(cvec, hessian + hessian.T)


def for_qphess(plan: Plan, iwsav: np.ndarray) -> np.ndarray:
    """A copy, so that qphess cannot damage the options."""
    copy = iwsav.flatten()
    copy[STOP : IS_FACTOR + 1] = 0, plan.rows, plan.is_trapezoidal
    return copy


def heed_stop(iwsav: np.ndarray) -> None:
    if iwsav.size > STOP and iwsav.flat[STOP] < 0:
        raise StoppedError(int(max(iwsav.flat[STOP], -LARGEST_INTEGER)))


def lent_form(iwsav: np.ndarray) -> tuple[int, bool]:
    """The rows of h, or 0 outside a solve, and whether it is a factor."""
    return int(iwsav[ROWS]), bool(iwsav[IS_FACTOR])


def built_in_product(h: np.ndarray, rows: int, is_factor: bool, jthcol: int, x: Reals) -> Reals:
    """What the built-in qphess gives, if it is called as a user's would be."""
    n, rows, hx = x.size, rows or x.size, np.zeros(x.size)
    if not 0 <= rows <= n or not 0 <= jthcol <= n:
        raise InputError(f"jthcol = {jthcol} and Hessian Rows = {rows} must lie between 0 and n")
    block = corner("h", h, rows, n if is_factor else rows)
    if is_factor:
        factor = as_reals(np.triu(block))
        return vector_times(times_vector(factor, x), factor)
    if not jthcol:
        hx[:rows] = times_vector(as_reals(np.triu(block) + np.triu(block, 1).T), x[:rows])
    elif jthcol <= rows:
        hx[:jthcol], hx[jthcol:rows] = block[:jthcol, jthcol - 1], block[jthcol - 1, jthcol:]
    return hx
