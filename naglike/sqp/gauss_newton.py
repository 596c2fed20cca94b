"""The Hessian of a sum of squares, H = J'J + damping D^2, where J is the terms' Jacobian.

D = 1 / (1 + |x|) measures relative change. The damping is zero until a step proves too long;
then it turns the direction towards the gradient, as in the Levenberg-Marquardt method.
"""

import math

import numpy as np

from . import hessian
from .kernels.points import locate, step_to
from .kernels.qp import solve_qp
from .protocol import OBJECTIVE, Event, Reals, Side
from .state import State

RELAXATION = 0.2  # of the damping, after a unit step
MOST_BENDING = 0.3
MOST_REFUSALS = 20  # in a row
SMALL_STEP = 1e-3  # over which bending is put down to noise
# A column of J depends on those before it if only this much of it lies outside their span.
DEPENDENT, DEPENDENT_IF_ESTIMATED = 1e-8, 1e-6
RIDGE = 1e-2  # of a dependent column's length, to stand in for what it lacks
CANCELLATION = 1e-7  # Cholesky's method serves while squared pivots keep this much of the diagonal


def may_reset(s: State) -> bool:
    """J'J leaves out the curvature of the nonlinear constraints, so none may be active."""
    settings = s.settings
    if not settings.least_squares:
        return False
    has_begun = settings.gauss_newton_start or s.major >= settings.reset_frequency
    return has_begun and not (s.side[s.sizes.linear :] != Side.INACTIVE).any()


@np.errstate(all="ignore")
def reset(s: State) -> None:
    J = s.objective_derivatives
    gram = J.T @ J
    lengths = np.sqrt(gram.diagonal())
    if not (np.isfinite(lengths).all() and lengths.max() > 1e-100):
        hessian.set_identity(s.R)
        return
    ridge = math.sqrt(s.damping) / (1 + np.abs(s.x))
    ridge = np.where(np.maximum(ridge, lengths) > 1e-100, ridge, lengths.max())
    R = factor(J, gram, np.maximum(ridge, 1e-12 * lengths))
    # Along a direction that J does not see, the step would be rounding error over nothing.
    threshold = DEPENDENT_IF_ESTIMATED if s.missing & OBJECTIVE else DEPENDENT
    is_dependent = np.abs(R.diagonal()) < threshold * lengths
    if is_dependent.any():
        R = stacked_factor(R, RIDGE * lengths * is_dependent)
    s.R[:], s.is_gauss_newton = R, True


def factor(J: Reals, gram: Reals, ridge: Reals) -> Reals:
    """The Cholesky factor of J'J + diag(ridge)^2."""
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


@np.errstate(all="ignore")
def relative_length(s: State, step: Reals) -> float:
    return float(np.linalg.norm(step / (1 + np.abs(s.x))))


@np.errstate(all="ignore")
def adjust_damping(s: State, alpha: float) -> None:
    """Add the curvature that would have made the whole step alpha p, or relax if alpha >= 1."""
    if alpha >= 1:
        s.damping *= RELAXATION
        return
    curvature = (np.linalg.norm(s.R @ s.p) / relative_length(s, s.p)) ** 2
    extra = float((1 - alpha) * curvature / alpha)
    if math.isfinite(extra):
        s.damping = min(s.damping + extra, 1e200)


@np.errstate(all="ignore")
def bend(s: State) -> tuple[float, Reals]:
    """How far the model strayed from its tangent on the way to the trial point.

    Returns the length of the second-order correction to the step, over the step's own, and the
    corrected point (Transtrum and Sethna's geodesic acceleration, from a secant).
    """
    settings, terms, step = s.settings, s.sizes.terms, s.trial_x - s.x
    J = s.objective_derivatives
    gradient = (s.trial_values[:terms] - s.values[:terms] - J @ step) @ J
    point, move, multipliers = np.empty((3, s.sizes.total))
    side, corrected = s.side.copy(), np.empty(s.sizes.n)
    locate(s.trial_x, s.a, s.trial_c, point)
    qp = solve_qp(
        gradient,
        s.R,
        s.a,
        s.jacobian,
        s.lower,
        s.upper,
        point,
        side,
        move,
        multipliers,
        settings.linear_tolerance,
        settings.nonlinear_tolerance,
        math.inf,
        settings.minor_limit,
        None,
    )
    if qp.infeasible or not math.isfinite(qp.step_norm):
        return math.inf, s.trial_x
    step_to(1.0, s.trial_x, move, s.lower, s.upper, side, corrected)
    return relative_length(s, move[: s.sizes.n]) / (relative_length(s, step) + 1e-300), corrected


def shorten_if_bent(s: State, bending: float) -> bool:
    """Damp H for a new direction, if the step bent too much. Even one that lowers F is refused:
    it may have driven a parameter to where the model no longer feels it."""
    is_small = relative_length(s, s.trial_x - s.x) <= SMALL_STEP
    if bending <= MOST_BENDING or is_small or s.refusals >= MOST_REFUSALS:
        s.refusals = 0
        return False
    s.refusals += 1
    adjust_damping(s, s.alpha * max(0.1, MOST_BENDING / 2 / bending))
    reset(s)
    s.events |= Event.HESSIAN_RESET
    return True


def renew(s: State) -> None:
    """After a step: return to J'J when that is due, or sooner if the step was in trouble."""
    had_trouble = s.last_step < 1 or s.events & Event.HESSIAN_RESET
    if (s.major % s.settings.reset_frequency == 0 or had_trouble) and may_reset(s):
        reset(s)


def restore(s: State) -> bool:
    """Make H exactly J'J. False if it is so already, or may not be."""
    if (s.is_gauss_newton and not s.damping) or not may_reset(s):
        return False
    s.damping = 0.0
    reset(s)
    return True
