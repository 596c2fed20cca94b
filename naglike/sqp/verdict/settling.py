"""Where F tends to zero, a gain is always a large share of it, so the variables must decide."""

import numpy as np

from ..curvature.margins import has_vanished
from ..curvature.model import Step
from ..curvature.replies import less_forces
from ..curvature.survey import variable_curvatures
from ..protocol import Mask, Reals
from ..state import State
from .convergence import accuracy

SETTLED, SETTLED_FALL = 2e-4, 1e-6  # of a variable's value, and of how far F has fallen
SMALL_GAIN = 1e-4  # of F, or of another gain


def tolerable_moves(s: State, gain: float) -> Reals:
    """Those of a variable that has settled. Its value may say nothing of its scale, as with the
    centre of a peak, so they are far shorter unless the gain is nothing beside F's fall so far."""
    loosest, fall = 10 * accuracy(s), s.first_f / s.f_unit - s.f
    if gain <= max(SETTLED_FALL, loosest**2) * fall:
        return max(SETTLED, loosest) * np.abs(s.x)
    return min(loosest, SETTLED) / 100 * np.abs(s.x)


def is_apart(s: State, gain: float) -> bool:
    """Whether the trial point differs from the iterate by more than that."""
    return bool((np.abs(s.trial_x - s.x) > tolerable_moves(s, gain)).any())


@np.errstate(all="ignore")
def unsettled(s: State, step: Step) -> Mask:
    """A variable at zero, or on its way there, has settled once the gain is lost in the error
    that the others are allowed."""
    tolerable = tolerable_moves(s, step.gain())
    is_moved = np.abs(step.move) > tolerable
    errors = variable_curvatures(s) * np.minimum(tolerable, accuracy(s) * np.abs(s.x)) ** 2
    if step.gain() > errors.max(initial=0, where=~is_moved & (step.move != 0)):
        return is_moved
    is_idle = np.abs(less_forces(s, s.g, s.multipliers) * step.move) < SMALL_GAIN * step.gain()
    return is_moved & ~heads_for_zero(s, step) & ~(is_idle & (np.abs(s.x) < np.abs(step.move)))


def heads_for_zero(s: State, step: Step) -> Mask:
    """Newton's step goes all the way on a square, and less of it on a higher power."""
    return np.abs(s.x + step.move) < 0.9 * np.abs(s.x)


def move_to_zeros(s: State, step: Step, is_moved: Mask) -> Reals | None:
    """If F is nothing beside its first value: to where the vanishing variables are zero, and the
    settled ones have taken their step. Only there can a true zero be told from a tiny answer."""
    is_zero = (is_moved & heads_for_zero(s, step)) | (np.abs(s.x) * s.x_unit < accuracy(s))
    if not (has_vanished(s) and s.x[is_zero].any()):
        return None
    return np.where(is_zero, -s.x, np.where(is_moved, 0, step.move))
