"""Chooses the step alpha from values and slopes of the merit function phi. Evaluates nothing.

A step is taken when phi has fallen enough, allowing for the functions' precision, and
|phi'(alpha)| <= eta |phi'(0)|. Otherwise the search extrapolates until it brackets a minimum,
and closes the bracket by safeguarded cubic interpolation. Without derivatives the slope is that
of the parabola through the best point, which makes the interpolation quadratic.
"""

import math
from enum import Enum

from .state import State

SUFFICIENT_DECREASE = 1e-4
MOST_TRIALS = 30
DROWNED = 1e5  # Cancellation may leave phi this much less precise than is claimed.
GROWTH = 10.0  # of the step, at most, in one extrapolation
NEAREST, FARTHEST = 0.05, 0.9  # where in a bracket the next step may lie
ROUGH = 0.9  # From this eta up, an evaluation is better spent on the next iteration.


class Decision(Enum):
    ACCEPT = 1
    TRY_AGAIN = 2
    FAIL = 3


ACCEPT, TRY_AGAIN, FAIL = Decision


def begin(s: State, first: float, least: float, most: float) -> None:
    s.alpha, s.alpha_min, s.alpha_max = first, least, most
    s.best_alpha, s.best_merit, s.best_slope = 0.0, s.merit, s.merit_slope
    s.far_alpha, s.trials = math.inf, 0


def noise(s: State) -> float:
    return s.settings.precision * (1 + abs(s.merit))


def sufficiently_low(s: State) -> float:
    """A slope that is nearly infinite, like that of a root near zero, promises too much."""
    return s.merit + SUFFICIENT_DECREASE * max(s.alpha * s.merit_slope, -1 - abs(s.merit))


def decide(s: State, merit: float, slope: float | None) -> Decision:
    """Judge the step just tried, and set `s.alpha` to the next."""
    alpha, best, slope0 = s.alpha, s.best_alpha, s.merit_slope
    if alpha == best:  # gone back for the best step
        return ACCEPT
    s.trials += 1
    exact = slope is not None
    if slope is None:
        slope = 2 * (merit - s.best_merit) / (alpha - best) - s.best_slope
    flat = abs(slope) <= -s.settings.search_tolerance * slope0
    target = min(sufficiently_low(s), s.best_merit)
    # Near a solution the change in phi drowns in rounding, but its slope still tells.
    if not merit <= target + noise(s) * (DROWNED if exact and (flat or slope < 0) else 1):
        s.far_alpha, s.far_merit, s.far_slope = alpha, merit, slope
        return next_step(s)
    if flat or (slope < 0 and alpha >= s.alpha_max) or -alpha * slope0 <= noise(s):
        return ACCEPT
    if s.settings.search_tolerance >= ROUGH and not is_far_too_short(s, slope):
        return ACCEPT
    if slope * (alpha - best) > 0:
        s.far_alpha, s.far_merit, s.far_slope = best, s.best_merit, s.best_slope
    earlier_slope = s.best_slope
    s.best_alpha, s.best_merit, s.best_slope = alpha, merit, slope
    if s.trials >= MOST_TRIALS or abs(s.far_alpha - alpha) <= 1e-3 * alpha:
        return ACCEPT
    if s.far_alpha < math.inf:
        return next_step(s)
    growth = GROWTH
    if slope > earlier_slope:
        growth = min(growth, 1 + (1 - best / alpha) * slope / (earlier_slope - slope))
    s.alpha = min(s.alpha_max, alpha * max(1.1, growth))
    return TRY_AGAIN


def is_far_too_short(s: State, slope: float) -> bool:
    """Whether the step limit held the step back, or phi falls in a straight line without end."""
    if slope >= 0 or s.far_alpha < math.inf:
        return False
    is_ray = s.alpha_max > 1e10
    return s.alpha < 1 or (is_ray and slope <= 0.999 * s.merit_slope)


def reject(s: State) -> Decision:
    """The step just tried has no usable merit value."""
    s.trials += 1
    if s.alpha == s.best_alpha:
        s.best_alpha, s.best_merit, s.best_slope = 0.0, s.merit, s.merit_slope
    s.far_alpha, s.far_merit, s.far_slope = s.alpha, math.nan, math.nan
    return next_step(s)


def next_step(s: State) -> Decision:
    best, width = s.best_alpha, s.far_alpha - s.best_alpha
    if s.trials >= MOST_TRIALS or abs(width) <= max(s.alpha_min, 1e-3 * best):
        s.alpha = best
        return TRY_AGAIN if best > 0 and s.trials < 2 * MOST_TRIALS else FAIL
    fraction = interpolate(s.far_merit - s.best_merit, s.best_slope * width, s.far_slope * width)
    nearest = NEAREST ** (1 if best else min(s.trials, 3))  # Repeated failure calls for a leap.
    s.alpha = best + width * min(FARTHEST, max(nearest, fraction))  # This order disposes of NaN.
    return TRY_AGAIN


def interpolate(rise: float, slope0: float, slope1: float) -> float:
    """Where in (0, 1) to look for the minimum, from phi(1) - phi(0), phi'(0) and phi'(1)."""
    if not (math.inf > rise - slope0 > 0 > slope0):
        return 0.25
    quadratic = -slope0 / (2 * (rise - slope0))
    b, c = 3 * rise - 2 * slope0 - slope1, slope0 + slope1 - 2 * rise
    discriminant = b * b - 3 * c * slope0
    if not (0 <= discriminant < math.inf and b + math.sqrt(discriminant) > 0):
        return quadratic
    cubic = -slope0 / (b + math.sqrt(discriminant))
    # A steep wall pulls the cubic's minimum too far out (More and Thuente, 1994).
    return cubic if cubic < quadratic or rise < 0 else (cubic + quadratic) / 2
