"""Chooses how to measure the curvature, by what is free and what it would cost."""

import numpy as np

from ..derivatives import differences, intervals, noise
from ..layout import Part
from ..protocol import VALUES, CurvatureCheck, Outcome, Phase, Reals, Side
from ..remedies.budgets import Spent
from ..scaling.sizes import typical_sizes
from ..state import State
from ..step import hessian, subproblem
from . import borrowed, factor, gradients, model, replies
from .frame import Frame
from .line import Line
from .margins import has_vanished, negligible_gain, value_error
from .model import Step

# Up to so many free directions are all measured: always, and if the claim is in doubt.
FEW, MANY = 8, 100
PLAIN = 1e4  # negligible gains
MOST_ROWS = 50  # that hold the point, beyond which a basis costs more than conjugate gradients
COUPLING_SHARE = 0.1  # of the differences so far, that the couplings of many directions may cost
HAIRS = 1e-14, 1e-11  # moves, over x
SMOOTH_CHANGE = 1e-3  # over a hair, beside the noise


class Survey(Part):
    has_factor: bool  # The result is in the Factor, and is no step of conjugate gradients.
    hairs: int  # that have been tried
    doubted_precision: float  # that noise was found to have, while it is set aside; or 0


def begin(s: State) -> Outcome:
    """Goes on to Phase.CURVATURE_KNOWN."""
    s[Survey].doubted_precision, s[Survey].hairs = 0.0, 0
    return next_hair(s) if noise.was_found(s) else measure(s)


def next_hair(s: State) -> Outcome:
    s[Survey].hairs += 1
    return replies.ask_along(s, s.x, -HAIRS[s[Survey].hairs - 1], VALUES, Phase.TRIED_HAIR)


def tried_hair(s: State) -> Outcome:
    """A narrow peak passes for noise, and would then hide behind it. But it is smooth over a hair's
    breadth, and so it is first measured as if there were no noise."""
    change = abs(replies.change(s))
    if not change and s[Survey].hairs < len(HAIRS):
        return next_hair(s)
    if 0 < change < SMOOTH_CHANGE * value_error(s):
        s[Survey].doubted_precision, s.precision = s.precision, s.settings.precision
    return measure(s)


def repeat_with_noise(s: State) -> Outcome | None:
    """None unless the noise was set aside."""
    if not s[Survey].doubted_precision:
        return None
    end(s)
    s[Survey].doubted_precision, s.precision = 0.0, s[Survey].doubted_precision
    return measure(s)


def measure(s: State) -> Outcome:
    frame, few = priced_frame(s), MANY if s[Spent].leads else FEW
    may_save = s.settings.curvature_check != CurvatureCheck.FULL
    s[Survey].has_factor, s[factor.Factor].row, s[Line].cancelled = True, 0, 0.0
    if may_save and frame.count <= 0:
        return Phase.CURVATURE_KNOWN
    if may_save and not differences.are_used(s):
        if s.y is not None and not s.mu.any() and borrowed.from_jacobian(s, frame):
            return Phase.CURVATURE_KNOWN
        is_many = frame.count > few and (frame.count > MANY or not has_plain_slope(s))
        if is_many or frame.held_rows > MOST_ROWS:
            s[Survey].has_factor = False
            return gradients.begin(s, frame)
        if 0 < s.major < frame.count > 2 and not s[Spent].leads:
            return borrowed.try_bfgs(s, frame)
    count = len(factor.directions(s, frame).Z)
    if may_save and differences.are_used(s) and count > 2 * few:
        return factor.begin(s, int(COUPLING_SHARE * s.major * s.sizes.n / count))
    return factor.begin(s, count)


@np.errstate(all="ignore")
def has_plain_slope(s: State) -> bool:
    """Over moves of 1 + |x|, or of the largest estimated sizes. Those are only guesses, so they can
    only call for more."""
    if has_vanished(s):  # Then any slope is plain beside F.
        return False
    sizes = np.fmax(np.abs(s.x) + np.fmax(1, 1 / s.x_unit), typical_sizes(s).most[: s.sizes.n])
    changes = np.abs(replies.less_forces(s, s.g, s.multipliers)) * sizes
    return bool((changes > PLAIN * negligible_gain(s)).any())


@np.errstate(all="ignore")
def priced_frame(s: State) -> Frame:
    """The QP's multipliers balance H p as well as the gradient. Where H is far too large, rounding
    error in p can thus give a constraint its price. So the prices are found again without that."""
    frame = Frame(s)
    if frame.is_balanced:
        return frame
    prices, is_inequality = subproblem.least_squares_multipliers(s), s.lower < s.upper
    if not (np.abs(prices - s.multipliers) > np.abs(s.multipliers) / 2).any():
        return frame
    is_false = is_inequality & (prices * s.multipliers <= 0)
    s.side[is_false & (s.multipliers != 0)] = Side.INACTIVE
    s.multipliers[:] = np.where(is_false, 0, prices)
    return Frame(s)


def newton_step(s: State) -> Step:
    if s[Survey].has_factor:
        return model.newton_step(s)
    cg = s[gradients.Gradients]
    t = min(1.0, gradients.frame_of(s).room(cg.step, True)[0])
    return Step(cg.step, -2 * cg.gain, 2 * cg.gain).times(t)


def variable_curvatures(s: State) -> Reals:
    """Along each variable that is a coordinate, no more than was measured; or else BFGS's."""
    if not s[Survey].has_factor:
        return hessian.diagonal(s)
    coordinates, found = factor.directions(s).frame.coordinates, np.zeros(s.sizes.total)
    is_pivot = s[factor.Factor].kinds[: coordinates.size] & factor.PIVOT
    found[coordinates] = s[factor.Factor].curvatures[: coordinates.size] * is_pivot
    return found[: s.sizes.n]


def end(s: State) -> None:
    """Give back the room that the measurement has used. The solve may be stopped at any request."""
    if s[Survey].has_factor:
        factor.clear(s)
    s[Survey].has_factor, s.scratch = False, None
    intervals.forget_intervals(s)
