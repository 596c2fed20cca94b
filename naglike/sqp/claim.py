"""The one place where success is granted, by tests that no change of units affects.

The documented tests pass anywhere if F is huge or tiny, or x is. So each constraint must also hold
beside its own size, and along no variable may the Lagrangian's slope promise to change F by much
beside F's size. If one does, an evaluation or two along the steepest feasible descent settle it.
"""

import numpy as np

from ..buffers.fields import Count, Part
from . import scales, subproblem
from .convergence import accuracy
from .derivatives import differences
from .extents import LENIENCE, Extents, extents, first_order_changes, is_feasible
from .kernels.points import inner, step_to
from .protocol import VALUES, Inquiry, Outcome, Phase, Reals, Verdict
from .qp.matrices import times_vector, vector_times
from .state import State
from .trial import take_values

DOUBTFUL = 5.0  # a slope, over the accuracy wanted. Its square is the decrease that matters.
VISIBLE = 100.0  # times the error in a value
# Multipliers this large, beside the gradient, balance it with normals that all but cancel.
HUGE_PRICE = 3e3
MOST_ROOM = 1e6  # over 1 + |x|: the QP must still see the other variables


class Claim(Part):
    verdict = Count(35)  # the best that the documented tests allow at this iterate, or 0

    def offer(self, verdict: Verdict | None) -> None:
        if verdict and self.verdict != Verdict.OPTIMAL:
            self.verdict = verdict

    def drop(self) -> None:
        self.verdict = 0


def confirm(s: State) -> Outcome:
    e, claim = extents(s), s[Claim]
    if not is_feasible(s, e):
        return refute(s) if claim.verdict == Verdict.OPTIMAL else withdraw(s)
    if not s.settings.sense:
        return Verdict(claim.verdict)
    descent, price = first_order_changes(s, e, differences.gradient_noise(s))
    if price > HUGE_PRICE * e.slope > 0 and s.is_first(Inquiry.MULTIPLIERS):
        return refute(s)
    if descent <= DOUBTFUL * accuracy(s) * scales.objective_size(s, e):
        return Verdict(claim.verdict)
    s.inquiries &= ~(Inquiry.NEAR_DESCENT | Inquiry.FAR_DESCENT)
    return test_descent(s, e)


def rests_on_size(s: State) -> bool:
    """Whether the slope is negligible only beside F's size, and not beside the caller's 1 + |F|."""
    descent, _ = first_order_changes(s, extents(s), None)
    return descent > DOUBTFUL * accuracy(s) * (1 / s.f_unit + abs(s.f))


def test_descent(s: State, e: Extents) -> Outcome:
    """First with the variables' likeliest sizes, and then with the largest that they may have."""
    n, magnitude = s.sizes.n, 1 + np.abs(s.x)
    largest = np.where(e.most[:n] > 0, np.minimum(e.most[:n], MOST_ROOM * magnitude), 1.0)
    likeliest = np.maximum(e.least[:n], np.minimum(largest, 1.0))
    f_size = scales.objective_size(s, e)
    if s.is_first(Inquiry.NEAR_DESCENT) and aim_downhill(s, likeliest, f_size):
        return s.ask(VALUES, then=Phase.TESTED_DESCENT)
    is_due = (largest > LENIENCE * likeliest).any() and s.is_first(Inquiry.FAR_DESCENT)
    if is_due and aim_downhill(s, largest, f_size):
        return s.ask(VALUES, then=Phase.TESTED_DESCENT)
    return Verdict(s[Claim].verdict)


def withdraw(s: State) -> Outcome:
    s[Claim].drop()
    return Phase.CONFIRM


def refute(s: State) -> Outcome:
    s.is_first(Inquiry.CLAIM)
    s[Claim].drop()
    return Phase.REFUTED


@np.errstate(all="ignore")
def aim_downhill(s: State, size: Reals, f_size: float) -> bool:
    """Put the trial point where the tangent promises a significant decrease. False if none does.

    No variable moves by more than 1 + |x|.
    """
    move, magnitude = steepest_descent(s, size), 1 + np.abs(s.x)
    promise = -inner(priced_gradient(s), move)
    error = (
        VISIBLE
        * s.precision
        * (min(1.0, f_size) + abs(s.f) + min(priced_size(s), LENIENCE * f_size))
    )
    wanted = max((DOUBTFUL * accuracy(s)) ** 2 / 2 * f_size, error)
    if not promise > wanted:
        return False
    alpha = min(wanted / promise, float((magnitude / np.abs(move)).min()))
    total = s.sizes.total
    step_to(
        alpha, s.x, np.resize(move, total), s.lower, s.upper, np.zeros(total, np.int64), s.trial_x
    )
    return alpha * promise >= error / 10


def steepest_descent(s: State, size: Reals) -> Reals:
    """In units of `size`, from the iterate with its violations forgiven."""
    n, rows = s.sizes.n, np.vstack([s.a, s.jacobian]) * size
    lengths = np.abs(rows).max(axis=1)
    unit = np.concatenate([size, np.where(lengths > 0, lengths, 1.0)])
    rows /= unit[n:, None]
    point = s.point.clip(s.lower, s.upper)
    lower, upper, g = (s.lower - point) / unit, (s.upper - point) / unit, s.g * size
    p = subproblem.steepest_descent(s, g / max(np.abs(g).max(), 1e-300), rows, lower, upper)
    changes, terms = times_vector(rows, p), times_vector(np.abs(rows), np.abs(p))
    excess = np.maximum(lower[n:] - changes, changes - upper[n:])
    return p * size if (excess <= 1e-6 * terms).all() else np.zeros(n)


def priced_size(s: State) -> float:
    """What the constraints add to the size of the Lagrangian's values, and so to their error."""
    terms = times_vector(np.abs(s.jacobian), 1 + np.abs(s.x))
    return inner(np.abs(s.mu), np.abs(s.c) + terms + 1)


def priced_gradient(s: State) -> Reals:
    """That of F - mu'c. The linear constraints need no price, for the trial point keeps them."""
    return s.g - vector_times(s.mu, s.jacobian)


@np.errstate(all="ignore")
def tested_descent(s: State) -> Outcome:
    """If curvature took back a quarter of the promise, no more than the promise is to be had."""
    fall = s.f - take_values(s) + inner(s.mu, s.trial_c - s.c)
    promise = inner(priced_gradient(s), s.x - s.trial_x)
    blur = s.precision * priced_size(s)
    return refute(s) if fall + blur > 0.75 * promise > 0 else test_descent(s, extents(s))
