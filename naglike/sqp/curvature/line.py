"""The Lagrangian's slope and curvature along one direction w.

The probe x + h w stretches or shrinks until its curvature term, h^2 w'Hw, stands well clear of
rounding error and the function is still nearly quadratic over it. So no size need be known. A try
costs one evaluation with derivatives, and otherwise two: at -h as well, or at 2 h beside a bound.
"""

import math

from ..derivatives.differences import are_used
from ..kernels.points import inner
from ..layout import Part
from ..protocol import BOTH, VALUES, Phase, Reals, Request
from ..state import State
from .frame import Frame
from .margins import VISIBLE, probed_term, reach, value_error
from .replies import ask_along, change, error_of_gradients, gradient_change

MOST_TRIES = 10
LOWEST, HIGHEST = 1e-2, 1e4  # curvature terms that will do, over the one aimed at
QUADRATIC = 1e-3  # of the term: an error of the trapezoidal rule that shows a longer probe will do
STRETCH = 1e4  # after a probe that showed nothing
SHORTEST_PROBE = 1e-11  # move, over the variable's value
# A first probe, over the longest: the least with derivatives, and that when F gives no scale.
LEAST_FIRST, BLIND_FIRST = 1e-6, 1e-3
ROOM_SHARE = 3.0  # Two probes added together, or one doubled, must stay within the bounds.


class Line(Part):
    h: float  # 0 if the direction could not be probed
    tries: int
    too_short: float
    too_long: float
    awaits_second: bool
    # The results, per unit of w. Until the second value comes, `slope` holds the first.
    slope: float
    curvature: float
    error: float  # in the curvature
    cancelled: float  # the error in F that the probes so far show to come from its terms


def begin(s: State, frame: Frame, w: Reals, guess: float, then: Phase) -> Request | None:
    """`guess` is of the curvature, and bounds it if there is no room for a probe: then None."""
    line, (own, longest) = s[Line], reach(s, w)
    line.tries, line.too_short, line.too_long = 0, 0.0, math.inf
    line.curvature = guess
    term = probed_term(s, line.cancelled)
    length = math.sqrt(term / guess) if term > 0 < guess < math.inf else BLIND_FIRST * longest
    if not are_used(s):  # A wide range will do, so it stays where it could be taken both ways.
        least = LEAST_FIRST * min(own or longest, longest)
        length = max(min(length, min(frame.room(w)) / ROOM_SHARE or length), least)
    return aim(s, frame, w, length, then)


def limits(s: State, frame: Frame, w: Reals) -> tuple[float, float, float, float]:
    """The shortest and the longest probe, and the room for one forwards and back."""
    (own, longest), (ahead, behind) = reach(s, w), frame.room(w)
    ahead, behind = ahead / ROOM_SHARE, behind / ROOM_SHARE
    return SHORTEST_PROBE * own, min(longest, max(ahead, behind)), ahead, behind


def aim(s: State, frame: Frame, w: Reals, length: float, then: Phase) -> Request | None:
    line, (shortest, longest, ahead, _) = s[Line], limits(s, frame, w)
    if not shortest < longest < math.inf or line.tries == MOST_TRIES:
        line.h, line.slope = 0.0, inner(s.g, w)
        line.curvature, line.error = 0.0, abs(line.curvature) / 10
        return None
    # A power of two seldom depends on the earlier replies, so the probes can be foreseen.
    length = math.ldexp(0.5, math.frexp(min(max(length, 2 * shortest), longest))[1])
    line.h, line.tries = length if length <= ahead else -length, line.tries + 1
    line.awaits_second = False
    return ask_along(s, w, line.h, VALUES if are_used(s) else BOTH, then)


def is_two_sided(frame: Frame, w: Reals, h: float) -> bool:
    return abs(h) <= min(frame.room(w)) / ROOM_SHARE


def take_reply(s: State, frame: Frame, w: Reals, then: Phase) -> Request | None:
    """The next request, or None once the Line has its results."""
    line, rise = s[Line], change(s)
    h, is_quadratic, cancelled = line.h, False, line.cancelled
    if not are_used(s):
        slope, y = inner(s.g, w) * h, gradient_change(s)
        term, error = inner(y, w) * h, error_of_gradients(s, y)
        misfit = abs(rise - slope - term / 2) - VISIBLE * value_error(s)
        is_quadratic = misfit <= QUADRATIC * abs(term)
    elif not line.awaits_second:
        line.slope, line.awaits_second = rise, True
        return ask_along(s, w, -h if is_two_sided(frame, w, h) else 2 * h, VALUES, then)
    else:
        first = line.slope
        if is_two_sided(frame, w, h):
            slope, term = (first - rise) / 2, first + rise
        else:
            slope, term = 2 * first - rise / 2, rise - 2 * first
        # Rounding x_j changes a sum of squares by about its share of x_j times the root of F H_jj.
        cancelled = max(
            cancelled, s.precision * reach(s, w)[0] * math.sqrt(abs(term * s.f)) / abs(h)
        )
        error = value_error(s) + cancelled + s.precision * (abs(first) + abs(rise))
    if not math.isfinite(slope + term + rise):
        line.too_long = abs(h)
        return aim(s, frame, w, between(line, abs(h) / math.sqrt(STRETCH)), then)
    line.slope, line.curvature, line.error = slope / h, term / h / h, error / h / h
    if not abs(term) > VISIBLE * error:
        # A gradient that shows neither slope nor curvature would show no more further out.
        factor = STRETCH if are_used(s) or abs(slope) > VISIBLE * error else 1.0
    else:
        factor = 1.0 if is_quadratic else rescaling(s, abs(term), probed_term(s, cancelled))
    if not (request := try_again(s, frame, w, factor, then)):
        line.cancelled = cancelled
    return request


def rescaling(s: State, term: float, aimed: float) -> float:
    """What to multiply the probe's length by."""
    is_short = are_used(s) and term < LOWEST * aimed
    return math.sqrt(aimed / term) if is_short or term > HIGHEST * aimed > 0 else 1.0


def try_again(s: State, frame: Frame, w: Reals, factor: float, then: Phase) -> Request | None:
    """None if the length will do, or no better one is left."""
    line = s[Line]
    if factor == 1 or line.tries == MOST_TRIES:
        return None
    length, (shortest, longest, _, _) = abs(line.h), limits(s, frame, w)
    if factor > 1:
        line.too_short = length
        is_last = 2 * length > min(longest, line.too_long)
    else:
        line.too_long = length
        is_last = length < 2 * shortest or length * factor < line.too_short >= length / STRETCH
    return None if is_last else aim(s, frame, w, between(line, length * factor), then)


def between(line: Line, length: float) -> float:
    """This length, unless it is known to be unfit."""
    if line.too_short < length < line.too_long:
        return length
    return math.sqrt(line.too_short) * math.sqrt(line.too_long)
