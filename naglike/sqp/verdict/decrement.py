"""Tests a claim by the Newton decrement: what the measured curvature says is still to be gained.

A gain that matters is looked for, and the claim is refuted only by a point that is really lower.
"""

import math
from enum import IntEnum

import numpy as np

from ..curvature import borrowed, factor, gradients, line, model, replies
from ..curvature.frame import Frame
from ..curvature.margins import negligible_gain, reach, value_error
from ..curvature.model import Step
from ..derivatives import differences, intervals, noise
from ..layout import Part
from ..protocol import VALUES, CurvatureCheck, Mask, Outcome, Phase, Reals
from ..scaling import opinion
from ..state import State
from ..step import hessian, subproblem
from .claim import Claim
from .convergence import VISIBLE, accuracy
from .feasibility import is_inside

# Up to so many free directions are all measured: at a first claim, and after one was refuted.
FEW, MANY = 8, 100
MOST_ROWS = 50  # that hold the point, beyond which a basis costs more than conjugate gradients
COUPLING_SHARE = 0.1  # of the differences so far, that the couplings of many directions may cost
SETTLED, SETTLED_FALL = 2e-4, 1e-6  # of a variable's value, and of how far F has fallen
SMALL_GAIN, VANISHING = 1e-4, 0.3  # of F
HAIR, SMOOTH = 1e-12, 1e-3  # a move, over x; and a change over it, beside the noise
BEYOND_DOUBT = 1e-2  # of F: a gain that counts, though noise was found
REAL = 0.1  # of the predicted gain
SHORTENING, MOST_TRIALS = 0.2, 8


class Aim(IntEnum):
    """What a trial point is."""

    ZEROS = 0  # the Newton point, with the variables that are vanishing at zero
    NEWTON = 1
    DOWNWARD = 2  # along a negative curvature


class Trial(Part):
    has_factor: bool  # The model is the Factor, and not a step of conjugate gradients.
    doubted_precision: float  # that noise was found to have, while it is set aside; or 0
    aim: int
    count: int
    # The model's, for the move to the trial point.
    slope: float
    curvature: float


def begin(s: State) -> Outcome:
    """Ends in Phase.UPHELD, or in Phase.BETTERED with the lower point as the trial point."""
    s[Trial].doubted_precision = 0.0
    if noise.was_found(s):
        return replies.ask_along(s, s.x, -HAIR, VALUES, Phase.TRIED_HAIR)
    return measure(s)


def tried_hair(s: State) -> Outcome:
    """A narrow peak passes for noise on the survey's lines, and would then hide behind it. But it
    is smooth over a hair's breadth, and so it is first measured as if there were no noise."""
    if 0 < abs(replies.change(s)) < SMOOTH * value_error(s):
        s[Trial].doubted_precision, s.precision = s.precision, s.settings.precision
    return measure(s)


def uphold(s: State) -> Outcome:
    if not s[Trial].doubted_precision:
        return Phase.UPHELD
    end(s)
    s[Trial].doubted_precision, s.precision = 0.0, s[Trial].doubted_precision
    return measure(s)


def measure(s: State) -> Outcome:
    """Goes on to Phase.CURVATURE_KNOWN."""
    frame, is_full = priced_frame(s), s.settings.curvature_check == CurvatureCheck.FULL
    if frame.count <= 0 and not is_full:
        return uphold(s)
    has_gradients, few = not differences.are_used(s), MANY if s[Claim].refutations else FEW
    s[Trial].has_factor, s[factor.Factor].row, s[line.Line].cancelled = True, 0, 0.0
    if has_gradients and not is_full:
        if s.y is not None and not s.mu.any() and borrowed.from_jacobian(s, frame):
            return Phase.CURVATURE_KNOWN
        if frame.count > few or (frame.count > 0 and frame.held_rows > MOST_ROWS):
            s[Trial].has_factor = False
            return gradients.begin(s, frame)
        if 0 < s.major < frame.count > 2 and not s[Claim].refutations:
            return borrowed.try_bfgs(s, frame)
    coupled = count = len(factor.directions(s, frame).Z)
    if not (has_gradients or is_full) and count > 2 * few:
        coupled = int(COUPLING_SHARE * s.major * s.sizes.n / count)
    return factor.begin(s, coupled)


def priced_frame(s: State) -> Frame:
    """The QP's multipliers balance H p as well as the gradient. Where H is far too large, rounding
    error in p can thus give a constraint its price. So the prices are found again without that."""
    frame = Frame(s)
    matters = frame.is_held & (s.lower < s.upper)
    matters[s.sizes.linear :] = frame.is_held[s.sizes.linear :]
    if not (frame.held_rows and matters.any()):
        return frame
    is_working = s.side > 0
    limit = np.where(is_working, 0, math.inf)
    _, prices = subproblem.within_cone(s, s.g, -limit, limit, is_working * np.int64(3))
    if not (np.abs(prices - s.multipliers) > np.abs(s.multipliers) / 2)[matters].any():
        return frame
    is_released = (s.lower < s.upper) & (prices * s.multipliers < 0)
    s.multipliers[:] = np.where(is_released | (s.multipliers == 0) & (s.lower < s.upper), 0, prices)
    s.side[is_released] = 0
    return Frame(s)


def end(s: State) -> None:
    """Give back the room that the measurement has used."""
    abandon(s)
    intervals.forget_intervals(s)


def abandon(s: State) -> None:
    """The solve may be stopped at any request, and R is one of its outputs."""
    if s[Trial].has_factor:
        factor.clear(s)
    s[Trial].has_factor, s.scratch = False, None


def newton_step(s: State) -> Step:
    if s[Trial].has_factor:
        return model.newton_step(s)
    cg = s[gradients.Gradients]
    t = min(1.0, gradients.frame_of(s).room(cg.step, True)[0])
    return Step(t * cg.step, -2 * t * cg.gain, 2 * t * t * cg.gain)


def judge(s: State) -> Outcome:
    negligible = negligible_gain(s)
    if s[Trial].has_factor and model.most_gain(s) <= negligible:
        return look_down(s)
    step = newton_step(s)
    if not step.gain() > negligible:
        return look_down(s)
    is_moved, is_vanishing = unsettled(s, step), step.gain() > VANISHING * abs(s.f)
    if not is_moved.any() and (is_vanishing or step.gain() < SMALL_GAIN * abs(s.f)):
        return look_down(s)
    is_zero = (is_moved & heads_for_zero(s, step)) | (np.abs(s.x) * s.x_unit < accuracy(s))
    if is_vanishing and has_vanished(s) and s.x[is_zero].any():
        move = np.where(is_zero, -s.x, np.where(is_moved, 0, step.move))
        if is_inside(s, s.x + move):
            return first_trial(s, step._replace(move=move), Aim.ZEROS)
    return try_newton(s, step)


def tolerable_moves(s: State, gain: float) -> Reals:
    """Those of a variable that has settled. Its value may say nothing of its scale, as with the
    centre of a peak, so they are far shorter unless the gain is nothing beside F's fall so far."""
    loosest, fall = 10 * accuracy(s), s.first_f / s.f_unit - s.f
    if gain <= max(SETTLED_FALL, loosest**2) * fall:
        return max(SETTLED, loosest) * np.abs(s.x)
    return min(accuracy(s), 1e-5) / 10 * np.abs(s.x)


def is_apart(s: State, gain: float) -> bool:
    """Whether the trial point differs from the iterate by more than that."""
    return bool((np.abs(s.trial_x - s.x) > tolerable_moves(s, gain)).any())


@np.errstate(all="ignore")
def unsettled(s: State, step: Step) -> Mask:
    """Where F tends to zero, a gain is always a large share of it, so the variables must decide.

    One that tends to zero too has settled once its term is lost beside those of the others.
    """
    tolerable = tolerable_moves(s, step.gain())
    is_moved = np.abs(step.move) > tolerable
    errors = np.minimum(tolerable, accuracy(s) * np.abs(s.x))
    is_witness = ~is_moved & (step.move != 0)
    if step.gain() > (hessian.diagonal(s) * errors**2).max(initial=0, where=is_witness):
        return is_moved
    is_idle = np.abs(replies.less_forces(s, s.g, s.multipliers) * step.move) < SMALL_GAIN * step.gain()
    return is_moved & ~heads_for_zero(s, step) & ~is_idle


def has_vanished(s: State) -> bool:
    """Whether F is nothing beside its first value."""
    return abs(s.f) <= 10 * accuracy(s) ** 2 * abs(s.first_f / s.f_unit)


def heads_for_zero(s: State, step: Step) -> Mask:
    """Newton's step goes all the way on a square, and less of it on a higher power."""
    return np.abs(s.x + step.move) < 0.9 * np.abs(s.x)


def try_newton(s: State, step: Step) -> Outcome:
    """No further than a search's first step would go, unless it must be to show a gain."""
    limit = s.settings.step_limit * 10 * reach(s, step.move)[1]
    t = min(1.0, max(limit, VISIBLE * negligible_gain(s) / -step.slope))
    return first_trial(s, scaled(step, t), Aim.NEWTON)


def look_down(s: State) -> Outcome:
    """From a saddle, far enough to change F by its own size and some variable noticeably."""
    step = model.downward_step(s) if s[Trial].has_factor else None
    if step is None or not min(step.gain(), -step.curvature) > negligible_gain(s):
        return uphold(s)
    noticeable = 10 * SETTLED * reach(s, step.move)[0]
    t = min(1.0, max(math.sqrt(2 * abs(s.f) / -step.curvature), noticeable)) or 1.0
    step = scaled(step, t) if step.gain(t) > step.gain() * t * t / 2 else step
    return first_trial(s, step, Aim.DOWNWARD)


def scaled(step: Step, t: float) -> Step:
    return Step(t * step.move, t * step.slope, t * t * step.curvature)


def first_trial(s: State, step: Step, aim: Aim) -> Outcome:
    s[Trial].aim, s[Trial].count = aim, 0
    return next_trial(s, step)


def next_trial(s: State, step: Step) -> Outcome:
    trial = s[Trial]
    trial.count, trial.slope, trial.curvature = trial.count + 1, step.slope, step.curvature
    return replies.ask_along(s, step.move, 1.0, VALUES, Phase.TRIED_STEP)


def tried(s: State) -> Outcome:
    trial, gain, negligible = s[Trial], -replies.change(s), negligible_gain(s)
    step = Step(s.trial_x - s.x, trial.slope, trial.curvature)
    if trial.aim == Aim.ZEROS:
        if s.trial_f == 0 and step.gain() < 1.01 * s.f + negligible:  # 0 is the model's least too.
            return look_down(s)
        is_lower = gain > max((1 - REAL) * abs(s.f), negligible)
        return Phase.BETTERED if is_lower else try_newton(s, newton_step(s))
    if gain > max(REAL * step.gain(), least_gain(s, negligible)):
        return Phase.BETTERED
    step = scaled(step, SHORTENING)
    if trial.count < MOST_TRIALS and is_apart(s, step.gain()) and step.gain() > least_gain(s, negligible):
        return next_trial(s, step)
    return look_down(s) if trial.aim == Aim.NEWTON else uphold(s)


def least_gain(s: State, negligible: float) -> float:
    """In a curved valley a straight step gains little, but shows that the model is right."""
    if level := s[Trial].doubted_precision:
        return max(negligible, min(BEYOND_DOUBT * abs(s.f), VISIBLE * level * (1 + abs(s.f))))
    return negligible if s[Trial].aim == Aim.DOWNWARD else max(negligible / 100, 10 * value_error(s))


def adopt_metric(s: State) -> bool:
    """Have the solve go on with the measured H, in units in which its diagonal is about 1.

    False if there is none.
    """
    if not s[Trial].has_factor:
        end(s)
        return False
    gain = max(newton_step(s).gain(), Step(s.p, s[Trial].slope, s[Trial].curvature).gain())
    change = max(gain, min(abs(s.f), gain / SMALL_GAIN))
    root, sizes = model.root(s), model.sizes(s, change)
    with np.errstate(all="ignore"):
        by_price = np.fmin(change / np.abs(s.multipliers[: s.sizes.n]), 1 + np.abs(s.x))
        sizes = np.maximum(np.where(sizes > 0, sizes, by_price), 1e-9 * np.abs(s.x))
        diagonal = change / sizes**2
        R = model.completed(s, np.vstack([root, np.diag(1e-7 * np.sqrt(diagonal))]), diagonal)
    end(s)
    if not (np.isfinite(R).all() and R.diagonal().all()):
        return False
    hessian.set_factor(s, R)
    opinion.take_measured(s, sizes, change)
    return True


def keep_hessian(s: State) -> None:
    """If all of it was asked for, leave H in R, with BFGS's curvature for the moves not free."""
    if s.settings.curvature_check != CurvatureCheck.FULL:
        return end(s)
    R = model.completed(s, model.root(s), hessian.diagonal(s))
    end(s)
    s[Claim].is_measured = True
    if np.isfinite(R).all():
        hessian.set_factor(s, R)
