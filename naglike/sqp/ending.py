"""What is done before a failure is reported: return no worse a point than the first, and find the
element to blame if the derivatives were suspect."""

import math

from ..buffers.fields import Count, Part, Real
from .derivatives import verification
from .kernels.points import nonlinear_violation
from .protocol import BOTH, Outcome, Phase, Verdict
from .state import State
from .trial import take_values

FAILURES = (
    Verdict.NONLINEAR_INFEASIBLE,
    Verdict.ITERATION_LIMIT,
    Verdict.NO_PROGRESS,
    Verdict.UNDEFINED,
)


class Ending(Part):
    verdict = Count(33)  # once it has been reached
    first_f = Real(31)  # in the caller's units
    first_violation = Real(32)


def violation(s: State) -> float:
    """The largest, in the caller's units. Any within the tolerance is as good as none."""
    return max(nonlinear_violation(s), s.settings.nonlinear_tolerance)


def note_first_iterate(s: State, f: float | None = None) -> None:
    ending = s[Ending]
    ending.first_f, ending.first_violation = s.f * s.f_unit if f is None else f, violation(s)


def begin(s: State, verdict: Verdict) -> Outcome:
    ending = s[Ending]
    if verdict == Verdict.NEARLY_OPTIMAL and not ending.verdict:
        ending.verdict = verdict
        return Phase.CLOSE
    if verdict not in FAILURES or ending.verdict or not s.subproblems:
        return verdict
    ending.verdict = verdict
    if s.f * s.f_unit > ending.first_f and violation(s) >= ending.first_violation:
        s.trial_x[:] = s.anchor
        return s.ask(BOTH, then=Phase.RETURNED)
    return Phase.CLOSE


def returned(s: State) -> Outcome:
    if not math.isfinite(take_values(s)):
        return Phase.CLOSE
    s.refreshing = True
    return Phase.NEW_DERIVATIVES


def close(s: State) -> Outcome:
    """A point is not nearly optimal if only wrong derivatives say so."""
    verdict = Verdict(s[Ending].verdict)
    if verdict == Verdict.NEARLY_OPTIMAL and s[verification.Check].wrong_row:
        verdict = Verdict.NO_PROGRESS
    return verification.look_for_culprit(s) or verdict
