"""From the verdict on a pass to that on the solve: go back to a better point, and find the element
to blame if derivatives were suspect."""

import math

import numpy as np

from .. import rules
from ..curvature import survey
from ..derivatives import differences, verification
from ..layout import Part
from ..protocol import BOTH, SUCCESSES, CurvatureCheck, Method, Outcome, Phase, Verdict
from ..remedies.budgets import Spent
from ..scaling import rescaling
from ..state import State
from ..step.trial import take_values
from . import incumbent
from .claim import Claim
from .feasibility import is_infeasible
from .incumbent import Incumbent

FAILURES = (
    Verdict.NONLINEAR_INFEASIBLE,
    Verdict.ITERATION_LIMIT,
    Verdict.NO_PROGRESS,
    Verdict.UNDEFINED,
)


class Ending(Part):
    verdict: int  # once it is final


def is_final(s: State, verdict: Verdict) -> bool:
    is_open = verdict in SUCCESSES or verdict in FAILURES
    return bool(s[Ending].verdict) or not (is_open and s.subproblems)


def begin(s: State, verdict: Verdict) -> Outcome:
    earlier = s[Incumbent].standing
    unproven = verdict if verdict == Verdict.ITERATION_LIMIT else Verdict.NO_PROGRESS
    if s[survey.Survey].has_factor:
        survey.end(s)
    if earlier in SUCCESSES:  # Nothing feasible has really bettered the answer under test.
        was_refuted = s[Spent].leads and verdict not in SUCCESSES
        was_on_its_way = was_refuted and not incumbent.is_clearly_better(s, Verdict.NO_PROGRESS)
        return return_to_best(s, unproven if was_on_its_way else Verdict(earlier))
    if s.settings.allows_rescue and verdict not in SUCCESSES:
        is_limited = earlier and verdict == Verdict.ITERATION_LIMIT
        if is_limited or incumbent.is_clearly_better(s, verdict):
            return return_to_best(s, Verdict(earlier or unproven))
    s[Ending].verdict = verdict
    return Phase.CLOSE


def return_to_best(s: State, verdict: Verdict) -> Outcome:
    s[Ending].verdict = verdict
    if np.array_equal(s.x, s[Incumbent].x):
        return Phase.CLOSE
    if s.observer:
        s.observer.returning_to(s, s[Incumbent].major)
    rescaling.close(s)
    if s.method != Method.CLASSIC:
        rules.hand_over(s)
    rules.FIRST_RULES[s.method].begin(s)
    s.trial_x[:] = s[Incumbent].x
    return s.ask(BOTH, then=Phase.RETURNED)


def returned(s: State) -> Outcome:
    """The point's derivatives and multipliers are found again, and then the solve closes."""
    if not math.isfinite(take_values(s)):
        s[Ending].verdict = Verdict.UNDEFINED
        return Phase.CLOSE
    s.refreshing = True
    return Phase.NEW_DERIVATIVES


def close(s: State) -> Outcome:
    """A point is not infeasible within the tolerances, nor nearly optimal by wrong derivatives."""
    verdict = Verdict(s[Ending].verdict)
    if verdict in SUCCESSES and s.settings.sense and (outcome := round_off_success(s)):
        return outcome
    if verdict == Verdict.OPTIMAL:
        return verdict
    if verdict == Verdict.NONLINEAR_INFEASIBLE and not is_infeasible(s):
        verdict = Verdict.NO_PROGRESS
    if verdict == Verdict.NEARLY_OPTIMAL and s[verification.Check].is_condemned:
        verdict = Verdict.NO_PROGRESS
    return verification.check_after_failure(s) or verdict


def round_off_success(s: State) -> Outcome | None:
    """Measure H again if it is wanted and the solve has since gone on from here and come back.

    Then undo the probes: with derivatives, NAG's last call is at the answer, and programs read
    their model's state from it.
    """
    check = s.settings.curvature_check
    if check == CurvatureCheck.FULL and not s[Claim].is_measured:
        return survey.measure(s)
    is_away = not (differences.are_used(s) or s.query.tolist() == s.x.tolist())
    if check == CurvatureCheck.NO or not is_away or s[verification.Check].is_condemned:
        return None
    s.trial_x[:] = s.x
    return s.ask(BOTH, then=Phase.CLOSE)
