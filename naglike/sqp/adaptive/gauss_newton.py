"""The Hessian of a sum of squares, H = J'J + damping D^2, where J is the terms' Jacobian.

D = 1 / (1 + |x|) measures relative change. The damping is zero until a step proves too long;
then it turns the direction towards the gradient, as in the Levenberg-Marquardt method.
"""

import math

import numpy as np

from ...linalg.matrices import gram, times_vector, vector_times
from ..derivatives.differences import Differences
from ..kernels.points import inner, step_to
from ..layout import Part
from ..protocol import OBJECTIVE, Event, Reals
from ..state import State
from ..step import hessian, subproblem

RELAXATION = 0.2  # of the damping, after a unit step
MOST_CORRECTION = 0.3  # of the step
MOST_REFUSALS = 20  # in a row
SMALL_STEP = 1e-3  # over which a large correction is put down to noise
# A column of J depends on those before it if only this much of it lies outside their span.
DEPENDENT_COLUMN, DEPENDENT_IF_ESTIMATED = 1e-8, 1e-6
RIDGE = 1e-2  # of a dependent column's length, to stand in for what it lacks


class Model(Part):
    is_fresh: bool  # H has not been updated since it was formed from J.
    damping: float
    refusals: int


def begin(s: State) -> None:
    model = s[Model]
    model.is_fresh, model.damping, model.refusals = False, 0.0, 0


def may_reset(s: State) -> bool:
    settings = s.settings
    has_begun = settings.gauss_newton_start or s.major >= settings.reset_frequency
    return settings.least_squares and has_begun and hessian.suits_jacobian(s)


@np.errstate(all="ignore")
def reset(s: State) -> None:
    J = s.objective_derivatives
    products = gram(J)
    lengths = np.sqrt(products.diagonal())
    if not (np.isfinite(lengths).all() and lengths.max() > 1e-100):
        hessian.set_diagonal(s, 1.0)
        return
    ridge = math.sqrt(s[Model].damping) / (1 + np.abs(s.x))
    ridge = np.where(np.maximum(ridge, lengths) > 1e-100, ridge, lengths.max())
    R = hessian.gram_factor(J, products, np.maximum(ridge, 1e-12 * lengths))
    # Along a direction that J does not see, the step would be rounding error over nothing.
    threshold = DEPENDENT_IF_ESTIMATED if s[Differences].missing & OBJECTIVE else DEPENDENT_COLUMN
    is_dependent = np.abs(R.diagonal()) < threshold * lengths
    if is_dependent.any():
        R = hessian.stacked_factor(R, RIDGE * lengths * is_dependent)
    hessian.set_factor(s, R)
    s[Model].is_fresh = True


@np.errstate(all="ignore")
def relative_length(s: State, step: Reals) -> float:
    relative = step / (1 + np.abs(s.x))
    return math.sqrt(inner(relative, relative))


@np.errstate(all="ignore")
def adjust_damping(s: State, alpha: float) -> None:
    """Add the curvature that would have made the whole step alpha p, or relax if alpha >= 1."""
    if alpha >= 1:
        s[Model].damping *= RELAXATION
        return
    curvature = hessian.times(s, s.p)[1] / np.square(relative_length(s, s.p))
    extra = float((1 - alpha) * curvature / alpha)
    if math.isfinite(extra):
        s[Model].damping = min(s[Model].damping + extra, 1e200)


@np.errstate(all="ignore")
def second_order_correction(s: State) -> tuple[float, Reals]:
    """How far the model strayed from its tangent on the way to the trial point.

    Returns the length of the second-order correction to the step, over the step's own, and the
    corrected point (Transtrum and Sethna's geodesic acceleration, from a secant).
    """
    terms, step = s.sizes.terms, s.trial_x - s.x
    J = s.objective_derivatives
    gradient = vector_times(s.trial_values[:terms] - s.values[:terms] - times_vector(J, step), J)
    (qp, move, side), corrected = subproblem.correction(s, gradient), np.empty(s.sizes.n)
    if qp.infeasible or not math.isfinite(qp.step_norm):
        return math.inf, s.trial_x
    step_to(1.0, s.trial_x, move, s.lower, s.upper, side, corrected)
    return relative_length(s, move[: s.sizes.n]) / (relative_length(s, step) + 1e-300), corrected


def damp_if_curved(s: State, correction: float) -> bool:
    """Damp H for a new direction, if the correction is large. Even a step that lowers F is
    refused: it may have driven a parameter to where the model no longer depends on it."""
    is_small = relative_length(s, s.trial_x - s.x) <= SMALL_STEP
    if correction <= MOST_CORRECTION or is_small or s[Model].refusals >= MOST_REFUSALS:
        s[Model].refusals = 0
        return False
    s[Model].refusals += 1
    adjust_damping(s, s.alpha * max(0.1, MOST_CORRECTION / 2 / correction))
    reset(s)
    s.events |= Event.HESSIAN_RESET
    return True


def follow_step(s: State) -> None:
    """Before H is updated: adjust the damping by how much of the step was taken."""
    if s[Model].is_fresh:
        adjust_damping(s, s.alpha)
    s[Model].is_fresh = False


def renew(s: State) -> None:
    """After a step: return to J'J when that is due, or sooner if the step was in trouble."""
    had_trouble = s.last_step < 1 or s.events & Event.HESSIAN_RESET
    if (s.major % s.settings.reset_frequency == 0 or had_trouble) and may_reset(s):
        reset(s)


def trusts_step(s: State) -> bool:
    """Damping shortens the step, which can pass for convergence."""
    if not (s[Model].damping and may_reset(s)):
        return True
    s[Model].damping = 0.0
    reset(s)
    return False
