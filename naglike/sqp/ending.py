"""What is done between a pass's verdict and the solve's: test a success that the caller's units
may have flattered, return to a better point, and find the element to blame if the derivatives were
suspect."""

import math

import numpy as np

from ..buffers.fields import Byte, Part, Real
from . import adaptive, best, opinion, scales
from .best import Best
from .derivatives import differences, verification
from .extents import extents, highest_price, modest_swing
from .kernels.points import has_plain_violation
from .protocol import BOTH, Inquiry, Method, Outcome, Phase, Verdict
from .state import State
from .trial import take_values

SUCCESSES = (Verdict.OPTIMAL, Verdict.NEARLY_OPTIMAL)
FAILURES = (
    Verdict.NONLINEAR_INFEASIBLE,
    Verdict.ITERATION_LIMIT,
    Verdict.NO_PROGRESS,
    Verdict.UNDEFINED,
)
# Multipliers this large, beside the gradient, balance it with normals that all but cancel.
HUGE_PRICE = 3e3
CLEARLY = 1e-4


class Ending(Part):
    verdict = Byte(35, 1)  # once it is final


def is_final(s: State, verdict: Verdict) -> bool:
    return bool(s[Ending].verdict) or not s.subproblems or verdict not in (*SUCCESSES, *FAILURES)


def begin(s: State, verdict: Verdict) -> Outcome:
    has_time = s.major < s.settings.major_limit and verdict != Verdict.ITERATION_LIMIT
    if verdict in SUCCESSES:
        if s[Best].verdict in SUCCESSES:  # Nothing was really better than the answer under test.
            return return_to_best(s, Verdict(s[Best].verdict))
        if has_time and (outcome := test_success(s, verdict)):
            return outcome
    elif s.rescalings and has_time and s[Best].verdict not in SUCCESSES:
        s[Best].verdict = 0
        if not is_worse_than_best(s, verdict):
            opinion.close(s)
            return restart(s)
        s.inquiries &= ~Inquiry.RETREAT
    if s[Best].verdict in SUCCESSES or is_worse_than_best(s, verdict):
        if not s[Best].verdict and has_time and s.is_first(Inquiry.RETREAT):
            opinion.close(s)
            s.method = Method.ADAPTIVE
            s.trial_x[:] = s[Best].x
            return s.ask(BOTH, then=Phase.ESCAPED)
        unproven = Verdict.NO_PROGRESS if has_time else Verdict.ITERATION_LIMIT
        return return_to_best(s, Verdict(s[Best].verdict or unproven))
    s[Ending].verdict = verdict
    return Phase.CLOSE


def restart(s: State) -> Outcome:
    s.method = Method.ADAPTIVE
    return Phase.RESTART


def test_success(s: State, verdict: Verdict) -> Outcome | None:
    e = extents(s)
    if s.sizes.ncnln and highest_price(s, e) > HUGE_PRICE * max(e.slope, modest_swing(s)) > 0:
        if s.is_first(Inquiry.MULTIPLIERS):
            best.keep(s, verdict)
            return restart(s)
    is_coarse = differences.are_stale(s) and scales.has_small_variable(s)
    if is_coarse and opinion.seek(s, verdict):
        return restart(s)
    return None


def is_worse_than_best(s: State, verdict: Verdict) -> bool:
    kept, excess = s[Best], best.excess_violation(s)
    if kept.violation > excess:
        return False
    has_restarted = s[opinion.Opinion].passes > 1 or s.escapes or s.inquiries & Inquiry.RETREAT
    f, gap = s.f * s.f_unit, excess - kept.violation
    if verdict in SUCCESSES:
        if not has_restarted:
            return False
        slack = float(np.abs(s.mu).sum()) * s.settings.nonlinear_tolerance
        return f - kept.f > CLEARLY * (abs(f) + modest_swing(s)) + slack
    if verdict == Verdict.NONLINEAR_INFEASIBLE:
        return kept.violation < 0.9 * excess
    units = s.unit[s.sizes.linear :]
    price = float(np.abs(s.mu / units).max(initial=0)) * s.f_unit
    is_off_course = verdict != Verdict.ITERATION_LIMIT or has_restarted
    if kept.f < f + (4 if is_off_course else 1) * price * gap:
        return True
    return bool(is_off_course and kept.violation < excess / 2 and has_plain_violation(s))


def return_to_best(s: State, verdict: Verdict) -> Outcome:
    s[Ending].verdict = verdict
    if np.array_equal(s.x, s[Best].x):
        return Phase.CLOSE
    if s.rescalings:
        opinion.close(s)
        adaptive.begin(s)
    s.trial_x[:] = s[Best].x
    return s.ask(BOTH, then=Phase.RETURNED)


def returned(s: State) -> Outcome:
    if not math.isfinite(take_values(s)):
        s[Ending].verdict = Verdict.UNDEFINED
        return Phase.CLOSE
    s.refreshing = True
    return Phase.NEW_DERIVATIVES


def close(s: State) -> Outcome:
    """A point is not nearly optimal if only wrong derivatives say so."""
    verdict = Verdict(s[Ending].verdict)
    if verdict == Verdict.OPTIMAL:
        return verdict
    if verdict == Verdict.NEARLY_OPTIMAL and s[verification.Check].wrong_row:
        verdict = Verdict.NO_PROGRESS
    return verification.look_for_culprit(s) or verdict
