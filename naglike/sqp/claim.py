"""The one place where success is granted, by tests that no change of units affects.

The documented tests pass anywhere if F is huge or tiny, or x is. So each constraint must also hold
beside its own size, and along no variable may the Lagrangian's slope promise to change F by much
beside F's size. If one does, a single evaluation along the steepest feasible descent settles it.
"""

import math

import numpy as np

from . import scales
from .convergence import LENIENCE, accuracy
from .derivatives import differences
from .kernels.extents import Extents, first_order_changes, gaps
from .kernels.fields import Count, Part
from .kernels.points import inner, step_to
from .kernels.qp import solve_qp
from .protocol import VALUES, Inquiry, Outcome, Phase, Reals, Side, Verdict
from .state import State
from .trial import take_values

EPSILON = 2.0**-53
DOUBTFUL = 3.0  # a slope, over the accuracy wanted. Its square is the decrease that matters.
VISIBLE = 100.0  # times the error in a value
# Multipliers this large, beside the gradient, balance it with normals that all but cancel.
HUGE_PRICE = 1e5


class Claim(Part):
    verdict = Count(35)  # the best that the documented tests allow at this iterate, or 0
    has_doubted_multipliers = Count(37)

    def offer(self, verdict: Verdict | None) -> None:
        if verdict and self.verdict != Verdict.OPTIMAL:
            self.verdict = verdict

    def drop(self) -> None:
        self.verdict = 0


def is_feasible(s: State, e: Extents) -> bool:
    """Within the tolerances, unless the values' own errors are larger."""
    settings, gap = s.settings, gaps(s.point, s.lower, s.upper, s.side)
    if not gap.any():
        return True
    tolerance = np.full(gap.size, settings.linear_tolerance)
    tolerance[s.sizes.linear :] = settings.nonlinear_tolerance
    size = np.maximum(e.least, np.minimum(e.most, 1.0))
    error = 4 * s.precision * (size + np.abs(s.point))
    error[: s.sizes.linear] *= settings.precision / s.precision  # Noise is in the functions alone.
    error[s.sizes.linear :] += 4 * EPSILON / s.unit[s.sizes.linear :]
    allowed = np.maximum(tolerance * np.minimum(1 / s.unit, LENIENCE * size), error)
    return bool((gap <= allowed).all())


def confirm(s: State) -> Outcome:
    e, claim = scales.extents(s), s[Claim]
    if not is_feasible(s, e):
        return refute(s) if claim.verdict == Verdict.OPTIMAL else withdraw(s)
    if not s.settings.sense:
        return Verdict(claim.verdict)
    noise = differences.gradient_noise(s)
    descent, price = first_order_changes(e, s.g, s.a, s.jacobian, s.side, s.multipliers, noise)
    if price > HUGE_PRICE * e.slope > 0 and not claim.has_doubted_multipliers:
        claim.has_doubted_multipliers = True
        return refute(s)
    if descent <= DOUBTFUL * accuracy(s) * e.objective or not aim_downhill(s, e):
        return Verdict(claim.verdict)
    return s.ask(VALUES, then=Phase.TESTED_DESCENT)


def withdraw(s: State) -> Outcome:
    s[Claim].drop()
    return Phase.CONFIRM


def refute(s: State) -> Outcome:
    s.is_first(Inquiry.CLAIM)
    s[Claim].drop()
    return Phase.REFUTED


@np.errstate(all="ignore")
def aim_downhill(s: State, e: Extents) -> bool:
    """Put the trial point where the tangent promises a significant decrease. False if none does.

    Each variable is given the most room that it may need, but moves by at most 1 + |x|.
    """
    n, magnitude = s.sizes.n, 1 + np.abs(s.x)
    size = np.where(e.most[:n] > 0, np.minimum(e.most[:n], magnitude / EPSILON), 1.0)
    move = steepest_descent(s, size)
    promise = -inner(lagrangian_gradient(s), move)
    error = VISIBLE * s.precision * (min(1.0, e.objective) + abs(s.f))
    wanted = max((DOUBTFUL * accuracy(s)) ** 2 / 2 * e.objective, error)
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
    n, linear, rows = s.sizes.n, s.sizes.linear, np.vstack([s.a, s.jacobian]) * size
    lengths = np.abs(rows).max(axis=1)
    unit = np.concatenate([size, np.where(lengths > 0, lengths, 1.0)])
    rows /= unit[n:, None]
    point = s.point.clip(s.lower, s.upper)
    lower, upper, g = (s.lower - point) / unit, (s.upper - point) / unit, s.g * size
    move, multipliers, origin = np.zeros((3, s.sizes.total))
    side = np.full(s.sizes.total, Side.INACTIVE, np.int64)
    qp = solve_qp(
        g / max(np.abs(g).max(), 1e-300), np.eye(n), rows[: linear - n], rows[linear - n :],
        lower, upper, origin, side, move, multipliers, 1e-9, 1e-9, math.inf, 10 * side.size, None,
    )  # fmt: skip
    return np.zeros(n) if qp.infeasible else move[:n] * size


def lagrangian_gradient(s: State) -> Reals:
    gradient: Reals = s.g - s.mu @ s.jacobian
    return gradient


@np.errstate(all="ignore")
def tested_descent(s: State) -> Outcome:
    """If curvature took back a quarter of the promise, no more than the promise is to be had."""
    fall = s.f - take_values(s) + inner(s.mu, s.trial_c - s.c)
    promise = inner(lagrangian_gradient(s), s.x - s.trial_x)
    return refute(s) if fall > 0.75 * promise > 0 else Verdict(s[Claim].verdict)
