"""The approximation H = R'R to the Hessian of the Lagrangian. Only this module touches R.

The rules decide how H changes. These are the changes that they choose from.
"""

import math

import numpy as np

from .kernels.bfgs import multiply, update_factor
from .kernels.secant import secant_pair
from .protocol import Event, Reals, Side
from .state import State

WORST_CONDITION = 1e10  # of R
CANCELLATION = 1e-7  # Cholesky's method serves while squared pivots keep this much of the diagonal


def factor(s: State) -> Reals:
    """R, with the variables in their own order."""
    return s.R


def set_factor(s: State, R: Reals) -> None:
    s.R[:] = R


@np.errstate(all="ignore")
def diagonal(s: State) -> Reals:
    squares: Reals = np.einsum("ij,ij->j", s.R, s.R)
    return squares


def set_diagonal(s: State, elements: Reals | float) -> None:
    s.R.fill(0.0)
    s.R.ravel()[:: s.sizes.n + 1] = elements**0.5


def scale(s: State, multiple: float) -> None:
    s.R *= math.sqrt(multiple)


def times(s: State, v: Reals) -> tuple[Reals, float]:
    """H v, and v'Hv."""
    product = np.empty(v.size)
    return product, multiply(s.R, v, product)


def update(s: State, step: Reals, y: Reals, curvature: float) -> float:
    """The BFGS update H - H s s'H / s'Hs + y y' / curvature, where s is the `step`.

    Returns a lower bound on the condition number of R, or NaN if the update overflowed.
    """
    return update_factor(s.R, step, y, curvature)


def secant(s: State) -> tuple[Reals, Reals, float]:
    """The step s to the trial point, the change y in the Lagrangian's gradient, and y's."""
    step, y = np.empty(s.sizes.n), np.empty(s.sizes.n)
    ys = secant_pair(s.x, s.trial_x, s.g, s.trial_g, s.jacobian, s.trial_jacobian, s.mu, step, y)
    return step, y, ys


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
    matrix = gram + np.diag(ridge**2)
    try:
        R = np.linalg.cholesky(matrix).T
        if (R.diagonal() ** 2 > CANCELLATION * matrix.diagonal()).all():
            return np.asarray(R, np.float64)
    except np.linalg.LinAlgError:
        pass
    return stacked_factor(J, ridge)


def stacked_factor(matrix: Reals, ridge: Reals) -> Reals:
    return np.asarray(np.linalg.qr(np.vstack([matrix, np.diag(ridge)]), mode="r"), np.float64)
