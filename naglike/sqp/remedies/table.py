"""What happens when a pass ends.

The first row that follows its Reason, has budget left and applies begins the next pass. If no row
does, `without_remedy` ends the solve.
"""

from collections.abc import Callable
from typing import NamedTuple

from ..derivatives import assumptions, differences, noise
from ..protocol import VIOLATED, Outcome, Phase, Reason, Verdict
from ..state import State
from ..verdict import judge
from ..verdict.claim import Claim
from . import conditions as when
from . import restarts
from .budgets import Spent


class Remedy(NamedTuple):
    follows: tuple[Reason, ...]
    applies: Callable[[State], bool]
    begin: Callable[[State], Outcome | None]
    budget: str = ""


R = Reason
STUCK = (R.NO_DESCENT, R.UNDEFINED_STEP, *VIOLATED)
HALTED = (R.CONVERGED, *STUCK)
FAILING = (R.ALL_BUT_INFEASIBLE, R.POOR_STEPS, R.WILD_VIOLATION, R.CURVED_MODEL, R.VANISHING_MODEL)
UNSURE = (*HALTED, *FAILING, R.SLOW, R.REFRESHED)

REMEDIES = (
    # Are the derivatives to be trusted?
    Remedy(STUCK, differences.can_refine, differences.refine),
    Remedy(HALTED, assumptions.are_in_doubt, assumptions.test),
    Remedy(HALTED, when.may_be_noisy, noise.survey),
    Remedy((R.NO_DESCENT,), when.seems_final, judge.examine),
    Remedy(HALTED, when.can_narrow, noise.narrow),
    # Do the units suit the problem?
    Remedy((R.REFRESHED,), when.awaits_units, restarts.in_units_of_start, "rescalings"),
    Remedy(UNSURE, when.was_thrown, restarts.from_start, "new_starts"),
    Remedy(UNSURE, when.needs_units, restarts.in_estimated_units, "rescalings"),
    Remedy((R.REFUTED,), when.may_rescale, restarts.in_estimated_units, "rescalings"),
    # Is this the answer?
    Remedy(HALTED, when.has_claim, judge.examine),
    Remedy((R.LOWER_POINT,), when.has_time, restarts.from_lower_point, "leads"),
    Remedy((R.LOWER_START,), when.has_time, restarts.from_lower_start, "leads"),
    Remedy((R.CONFIRMED,), when.doubts_multipliers, restarts.in_elastic_mode, "elastic_tests"),
    # Would other rules do better from here?
    Remedy(HALTED, when.is_classic, restarts.afresh),
    Remedy((*FAILING, R.NOISE, R.REFUTED, R.RESTORED), when.always, restarts.afresh),
    Remedy((R.RUNAWAY,), when.is_optimizing, restarts.restore_feasibility, "restorations"),
    # Or these from elsewhere?
    Remedy((R.TRAPPED,), when.always, restarts.from_start, "retreats"),
    Remedy(VIOLATED, when.has_run_off, restarts.from_start, "retreats"),
    Remedy(VIOLATED, when.lacks_answer, restarts.from_nearby, "nudges"),
    Remedy(VIOLATED, when.lacks_answer, restarts.from_far_off, "leaps"),
    Remedy(HALTED, when.has_strayed_in_other_units, restarts.from_incumbent),
    # Before giving up.
    Remedy(HALTED, when.other_units_failed, restarts.in_callers_units),
    Remedy((R.CONVERGED, R.NO_DESCENT), when.is_stale, restarts.afresh, "fresh_starts"),
    Remedy((R.NO_DESCENT,), when.may_be_level, judge.examine),
)
# These stay on NAG's path. The rest hand over to the adaptive rules, which Rescue = No forbids.
MEASURES = differences.refine, assumptions.test, noise.survey, noise.narrow, judge.examine
BY_REASON = {reason: [row for row in REMEDIES if reason in row.follows] for reason in Reason}


def after(s: State, reason: Reason) -> Outcome:
    s.reason, spent = reason, s[Spent]
    if reason == R.LEAST_VIOLATION:
        judge.note_infeasibility(s)
    for remedy in BY_REASON[reason]:
        is_allowed = s.settings.allows_rescue or remedy.begin in MEASURES
        if is_allowed and spent.allows(remedy.budget) and remedy.applies(s):
            spent.take(remedy.budget)
            if outcome := remedy.begin(s):
                return outcome
    return without_remedy(s, reason)


def without_remedy(s: State, reason: Reason) -> Outcome:
    """A pass that had only paused goes on."""
    if reason in (R.SLOW, R.REFRESHED, R.RUNAWAY):
        return Phase.SUBPROBLEM
    may_restart = s.settings.allows_rescue
    if reason == R.CONFIRMED and (may_restart or not when.has_huge_multipliers(s)):
        return Verdict(s[Claim].standing or Verdict.NEARLY_OPTIMAL)
    if reason in (R.LOWER_POINT, R.LOWER_START) and may_restart and not when.has_time(s):
        return Verdict.ITERATION_LIMIT
    if reason in VIOLATED:
        return Verdict.NONLINEAR_INFEASIBLE
    return Verdict.UNDEFINED if reason == R.UNDEFINED_STEP else Verdict.NO_PROGRESS
