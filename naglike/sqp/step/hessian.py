"""The approximation H = R'R to the Hessian of the Lagrangian. Only this and the QP touch R.

The rules decide how H changes. These are the changes that they choose from. Each keeps the QP's
factors in step, in O(n^2), except that `set_factor` drops them.
"""

import numpy as np

from ...buffers.table import RealArray
from ...linalg.matrices import cholesky_factor, qr_factor
from ...qp import bfgs
from ...qp.factors import transform_factor
from ..layout import Part
from ..protocol import Event, Integers, Reals, Side
from ..state import State

WORST_CONDITION = 1e10  # of R
LEAST_CURVATURE = 0.1  # y's over s'Hs, which a search with eta = 0.9 ensures for F alone


class Kept(Part):
    """The QP's factors, as qp/kept.pyx lays them out. They may hold the order of R's columns."""

    factors = RealArray("kept")


def factor(s: State) -> Reals:
    """R, with the variables in their own order. It may cost O(n^3), and may be a copy."""
    if not bfgs.is_reordered(s.R, s[Kept].factors):
        return s.R
    R = np.empty_like(s.R)
    transform(s, np.zeros_like(s.side), R)
    return R


def transform(s: State, side: Integers, out: Reals) -> list[float]:
    """Write the factor of Q'HQ for a working set, and return the diagonal of T.

    `out` may be R itself once the solve is over.
    """
    return transform_factor(s.R, s[Kept].factors, s.a, s.jacobian, side, out)


def set_factor(s: State, R: Reals) -> None:
    """Drops all that was kept, the factors of the rows included."""
    s.R[:] = R
    bfgs.forget(s[Kept].factors)


def diagonal(s: State) -> Reals:
    elements = np.empty(s.sizes.n)
    bfgs.get_diagonal(s.R, s[Kept].factors, elements)
    return elements


def pivots(s: State) -> Reals:
    """The sizes of R's diagonal elements, by variable."""
    elements = np.empty(s.sizes.n)
    bfgs.get_pivots(s.R, s[Kept].factors, elements)
    return elements


def set_diagonal(s: State, elements: Reals | float) -> None:
    bfgs.make_diagonal(s.R, s[Kept].factors, elements)


def scale(s: State, multiple: float) -> None:
    bfgs.scale_factor(s.R, s[Kept].factors, multiple)


def times(s: State, v: Reals) -> tuple[Reals, float]:
    """H v, and v'Hv."""
    return bfgs.multiply(s.R, s[Kept].factors, v)


def update(s: State, step: Reals, y: Reals, curvature: float) -> float:
    """The BFGS update H - H s s'H / s'Hs + y y' / curvature, where s is the `step`.

    Returns a lower bound on the condition number of R, or NaN if the update overflowed.
    """
    return bfgs.update_factor(s.R, s[Kept].factors, s.a, s.jacobian, step, y, curvature)


def start_from(s: State, R: Reals) -> None:
    """Take the caller's upper triangular factor, or its diagonal if it is singular."""
    set_factor(s, R)
    if not np.abs(R.diagonal()).min() > np.abs(R).max() / WORST_CONDITION**1.5:
        reset_to_diagonal(s)


def reset(s: State, elements: Reals | float = 1.0) -> None:
    set_diagonal(s, elements)
    s.events |= Event.HESSIAN_RESET


def reset_to_diagonal(s: State) -> None:
    elements = diagonal(s)
    is_usable = np.isfinite(elements).all() and elements.max() > 1e-200
    reset(s, np.maximum(elements, elements.max() / WORST_CONDITION) if is_usable else 1.0)


def suits_jacobian(s: State) -> bool:
    """J'J leaves out the curvature of the nonlinear constraints, so none may be active."""
    return not (s.side[s.sizes.linear :] != Side.INACTIVE).any()


def gram_factor(J: Reals, gram: Reals, ridge: Reals) -> Reals:
    """The Cholesky factor of J'J + diag(ridge)^2, given `gram` = J'J."""
    R = cholesky_factor(gram + np.diag(ridge**2))
    return stacked_factor(J, ridge) if R is None else R


def stacked_factor(matrix: Reals, ridge: Reals) -> Reals:
    return qr_factor(np.vstack([matrix, np.diag(ridge)]))
