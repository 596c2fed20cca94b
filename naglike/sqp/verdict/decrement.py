"""Tests a claim by the Newton decrement: what the measured curvature says is still to be gained.

A gain that matters is looked for, and the claim is refuted only by a point that is really lower.
It ends in Phase.UPHELD, or in Reason.LOWER_POINT with that point as the trial point.
"""

import math
from enum import IntEnum

from ..curvature import model, replies, survey
from ..curvature.frame import Frame
from ..curvature.margins import (
    VISIBLE,
    has_vanished,
    negligible_gain,
    probed_term,
    reach,
    value_error,
)
from ..curvature.model import Step
from ..curvature.survey import Survey
from ..derivatives import noise
from ..layout import Part
from ..protocol import VALUES, Outcome, Phase, Reason, Standing
from ..state import State
from . import settling
from .claim import Claim
from .feasibility import is_inside
from .settling import SETTLED, SMALL_GAIN

VANISHING = 0.3  # of F: a gain that shows it to be on its way to zero
BEYOND_DOUBT = 1e-3  # of F: a gain that counts, though noise was found
REAL = 0.1  # of the predicted gain
STRAIGHT = 1.8  # of the predicted gain: Newton's step gains twice that if F falls in a line
WALL, STRAIGHTER = 1e6, 0.75  # a rise, over a probe's; and the share of it that a kink lacks
SHORTENING, LENGTHENING, MOST_STEPS_TRIED, MOST_SADDLES = 0.2, 4.0, 8, 3


class Aim(IntEnum):
    """What a trial point is."""

    ZEROS = 0
    NEWTON = 1
    DOWNWARD = 2  # along a negative curvature
    FURTHER = 3  # than Newton's step
    WALL = 4  # far beyond it, where F should have risen again
    BEHIND = 5  # the opposite of a step that raised F


class Trial(Part):
    aim: int
    count: int
    saddles: int  # directions of negative curvature that have been tried
    # The model's, for the move to the trial point.
    slope: float
    curvature: float


def judge(s: State) -> Outcome:
    negligible, s[Trial].saddles = negligible_gain(s), 0
    if s[Survey].has_factor and model.is_convex_within(s, negligible):
        return uphold(s)
    step = survey.newton_step(s)
    if not step.gain() > negligible:
        return look_down(s)
    is_moved, is_vanishing = settling.unsettled(s, step), step.gain() > VANISHING * abs(s.f)
    if not is_moved.any() and (is_vanishing or step.gain() < SMALL_GAIN * abs(s.f)):
        return look_down(s)
    move = settling.move_to_zeros(s, step, is_moved)
    if move is not None and is_inside(s, s.x + move):
        return first_trial(s, step._replace(move=move), Aim.ZEROS)
    return try_newton(s, step)


def uphold(s: State) -> Outcome:
    return survey.repeat_with_noise(s) or (Phase.UPHELD if s[Claim].standing else try_wall(s))


def try_wall(s: State) -> Outcome:
    """Where the stopping tests do not pass, the curvature must be real. At a kink it is only the
    jump in the slope over the probe's length, and F rises far less than it says further out."""
    step = survey.newton_step(s)
    if not step.curvature > 0:
        return Phase.UPHELD
    ahead, behind = Frame(s).room(step.move)  # Near a bound, x log x is as good as kinked.
    room = min(ahead, behind or ahead, reach(s, step.move)[1])
    t = math.sqrt(WALL * probed_term(s, 0.0) / step.curvature)
    return first_trial(s, step.times(min(room, max(t, 4.0))), Aim.WALL)


def tried_wall(s: State, step: Step, gain: float) -> Outcome:
    error = VISIBLE * value_error(s)
    if not gain > step.gain() + STRAIGHTER * step.curvature / 2 + error:
        return Phase.UPHELD
    return deny(s, has_kink=gain < -error)


def missed(s: State, step: Step, gain: float) -> Outcome:
    """Even the shortest step did not gain what it should. At a kink, F rises both ways."""
    if gain < -VISIBLE * value_error(s) and Frame(s).room(step.move)[1] >= 1:
        return first_trial(s, step.times(-1), Aim.BEHIND)
    return deny(s, has_kink=False)


def tried_behind(s: State, step: Step, gain: float) -> Outcome:
    """F also rises both ways at a smooth minimum, whose slope is only the differences' error. But
    that rise is of the second order, and far less than the slope predicts."""
    return deny(s, has_kink=gain < min(REAL * step.gain(), -VISIBLE * value_error(s)))


def deny(s: State, has_kink: bool) -> Outcome:
    if outcome := survey.repeat_with_noise(s):
        return outcome
    survey.end(s)
    s[Claim].refute()
    s[Claim].has_kink = has_kink
    return Reason.NO_DESCENT


def try_newton(s: State, step: Step) -> Outcome:
    """No further than a search's first step would go, unless it must be to show a gain."""
    limit = s.settings.step_limit * 10 * reach(s, step.move)[1]
    t = min(1.0, max(limit, VISIBLE * negligible_gain(s) / step.gain()))
    return first_trial(s, step.times(t), Aim.NEWTON)


def look_down(s: State) -> Outcome:
    """From a saddle, far enough to change F by its own size and some variable noticeably."""
    steps = model.downward_steps(s, negligible_gain(s)) if s[Survey].has_factor else []
    if s[Trial].saddles >= min(len(steps), MOST_SADDLES):
        return uphold(s)
    step, s[Trial].saddles = steps[s[Trial].saddles], s[Trial].saddles + 1
    noticeable = 10 * SETTLED * reach(s, step.move)[0]
    t = min(1.0, max(math.sqrt(2 * abs(s.f) / -step.curvature), noticeable)) or 1.0
    is_enough = step.times(t).gain() > step.gain() * t * t / 2  # It may have a rise to get over.
    return first_trial(s, step.times(t) if is_enough else step, Aim.DOWNWARD)


def first_trial(s: State, step: Step, aim: Aim) -> Outcome:
    s[Trial].aim, s[Trial].count = aim, 0
    return next_trial(s, step)


def next_trial(s: State, step: Step) -> Outcome:
    trial = s[Trial]
    trial.count, trial.slope, trial.curvature = trial.count + 1, step.slope, step.curvature
    return replies.ask_along(s, step.move, 1.0, VALUES, Phase.TRIED_STEP)


def step_tried(s: State) -> Step:
    return Step(s.trial_x - s.x, s[Trial].slope, s[Trial].curvature)


def tried(s: State) -> Outcome:
    trial, step, gain = s[Trial], step_tried(s), -replies.change(s)
    if trial.aim == Aim.ZEROS:
        return tried_zeros(s, step, gain)
    if trial.aim == Aim.WALL:
        return tried_wall(s, step, gain)
    if trial.aim == Aim.BEHIND:
        return tried_behind(s, step, gain)
    if trial.aim == Aim.FURTHER:
        return tried_further(s, step, gain)
    if gain > max(min(REAL * step.gain(), SMALL_GAIN * abs(s.f) or math.inf), least_gain(s)):
        is_first = trial.aim == Aim.NEWTON and trial.count == 1
        return (is_first and go_further(s, step, gain)) or Reason.LOWER_POINT
    shorter = step.times(SHORTENING)
    is_worth_it = shorter.gain() > least_gain(s) and settling.is_apart(s, shorter.gain())
    if is_worth_it and trial.count < MOST_STEPS_TRIED:
        return next_trial(s, shorter)
    has_missed = trial.aim == Aim.NEWTON and trial.count > 1 and rests_on_model(s)
    return missed(s, step, gain) if has_missed else look_down(s)


def rests_on_model(s: State) -> bool:
    """Whether only the model could vouch for the point, so that it must not be seen to be wrong."""
    if s[Claim].standing != Standing.NEARLY_OPTIMAL:
        return not s[Claim].standing
    is_exact = not (noise.was_found(s) or s[Survey].doubted_precision or has_vanished(s))
    return is_exact and survey.newton_step(s).gain() > SMALL_GAIN * abs(s.f)


def go_further(s: State, step: Step, gain: float) -> Outcome | None:
    """A direction that showed no curvature was given one, and so its step may be far too short."""
    if not (gain > STRAIGHT * step.gain() and s[Trial].count < MOST_STEPS_TRIED):
        return None
    further = straight_step(s, LENGTHENING)
    if Frame(s).room(further.move, True)[0] < 1 or not is_inside(s, s.x + further.move):
        return None
    s[Trial].aim = Aim.FURTHER
    return next_trial(s, further)


def tried_further(s: State, step: Step, gain: float) -> Outcome:
    if gain > -step.slope / LENGTHENING:
        return go_further(s, step, gain) or Reason.LOWER_POINT
    s[Trial].aim = Aim.NEWTON
    return next_trial(s, straight_step(s, 1 / LENGTHENING))


def straight_step(s: State, t: float) -> Step:
    """The last trial's move times t, as if it were Newton's. The trial point has been rounded."""
    newton, slope = survey.newton_step(s), t * s[Trial].slope
    return Step(newton.move * (slope / newton.slope), slope, -slope)


def tried_zeros(s: State, step: Step, gain: float) -> Outcome:
    """The claim stands if F is exactly zero there, and the model goes no lower."""
    negligible = negligible_gain(s)
    if s.trial_f == 0 and step.gain() < 1.01 * s.f + negligible:
        return look_down(s)
    is_lower = gain > max((1 - REAL) * abs(s.f), negligible)
    return Reason.LOWER_POINT if is_lower else try_newton(s, survey.newton_step(s))


def least_gain(s: State) -> float:
    """In a curved valley a straight step gains little, but shows that the model is right."""
    negligible = negligible_gain(s)
    if level := s[Survey].doubted_precision:
        return max(negligible, min(BEYOND_DOUBT * abs(s.f), VISIBLE * level * (1 + abs(s.f))))
    if s[Trial].aim == Aim.DOWNWARD:
        return negligible
    return max(negligible / VISIBLE, 10 * value_error(s))


def change_to_come(s: State) -> float:
    """A size for F from here on: its own, unless that is mostly a constant."""
    gain = max(survey.newton_step(s).gain(), step_tried(s).gain())
    return max(gain, min(abs(s.f), gain / SMALL_GAIN))
