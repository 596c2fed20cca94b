"""A pass ends with a Reason. The first remedy that follows that reason, applies, and has budget
left then begins the next pass. If there is none, the solve ends."""

from collections.abc import Callable
from typing import NamedTuple

from ..derivatives import assumptions, differences, noise
from ..protocol import Outcome, Phase, Reason, Verdict
from ..state import State
from ..verdict import judge
from ..verdict.claim import Claim
from . import conditions as when
from . import restarts
from .budgets import Spent
from .conditions import VIOLATED


class Remedy(NamedTuple):
    follows: tuple[Reason, ...]
    applies: Callable[[State], bool]
    begin: Callable[[State], Outcome | None]
    budget: str = ""


R = Reason
STUCK = (R.NO_DESCENT, R.UNDEFINED_STEP, *VIOLATED)
HALTED = (R.CONVERGED, *STUCK)
FAILING = (
    R.ALL_BUT_INFEASIBLE,
    R.POOR_STEPS,
    R.WILD_VIOLATION,
    R.CURVED_MODEL,
    R.VANISHING_MODEL,
    R.RESTORING,
)
PAUSED = (R.SLOW, R.REFRESHED, R.RUNAWAY)

ON_THE_PATH = (
    Remedy(STUCK, differences.can_refine, differences.refine),
    Remedy(HALTED, assumptions.are_in_doubt, assumptions.test),
    Remedy(HALTED, when.may_be_noisy, noise.survey),
    Remedy(HALTED, when.can_narrow, restarts.narrow),
    Remedy(HALTED, when.has_firm_claim, judge.examine),
)
OFF_THE_PATH = (
    Remedy((R.REFRESHED,), when.awaits_units, restarts.in_units_of_start, "rescalings"),
    Remedy(
        (*HALTED, *FAILING, R.SLOW, R.REFRESHED), when.was_thrown, restarts.from_start, "new_starts"
    ),
    Remedy(
        (*HALTED, *FAILING, R.SLOW, R.REFRESHED),
        when.needs_units,
        restarts.in_estimated_units,
        "rescalings",
    ),
    Remedy((R.REFUTED,), when.may_rescale, restarts.in_estimated_units, "rescalings"),
    Remedy(HALTED, when.has_claim, judge.examine),
    Remedy(HALTED, when.is_classic, restarts.afresh),
    Remedy((*FAILING, R.NOISE, R.REFUTED), when.always, restarts.afresh),
    Remedy((R.LOWER_POINT,), when.has_time, restarts.from_lower_point, "leads"),
    Remedy((R.LOWER_START,), when.has_time, restarts.follow_lead, "leads"),
    Remedy((R.CONFIRMED,), when.doubts_multipliers, restarts.in_elastic_mode, "elastic_tests"),
    Remedy((R.RUNAWAY,), when.can_restore, restarts.restore_feasibility),
    Remedy((R.TRAPPED,), when.always, restarts.from_start, "retreats"),
    Remedy(VIOLATED, when.lacks_answer, restarts.from_nearby, "nudges"),
    Remedy(VIOLATED, when.lacks_answer, restarts.from_far_off, "leaps"),
    Remedy(HALTED, when.has_strayed_in_other_units, restarts.from_incumbent),
    Remedy(HALTED, when.has_strayed, restarts.from_incumbent, "retreats"),
    Remedy(HALTED, when.other_units_failed, restarts.in_callers_units),
)


def after(s: State, reason: Reason) -> Outcome:
    s.reason, spent = reason, s[Spent]
    if reason == Reason.LEAST_VIOLATION:
        judge.note_infeasibility(s)
    for remedy in ON_THE_PATH + OFF_THE_PATH * s.settings.allows_rescue:
        if (
            reason in remedy.follows
            and not (remedy.budget and spent.is_out_of(remedy.budget))
            and remedy.applies(s)
        ):
            if remedy.budget:
                spent.take(remedy.budget)
            if outcome := remedy.begin(s):
                return outcome
    if reason in PAUSED:
        return Phase.SUBPROBLEM
    if reason == Reason.CONFIRMED and (
        s.settings.allows_rescue or not when.has_huge_multipliers(s)
    ):
        return Verdict(s[Claim].standing)
    if reason in VIOLATED:
        return Verdict.NONLINEAR_INFEASIBLE
    if (
        reason in (R.LOWER_POINT, R.LOWER_START)
        and s.settings.allows_rescue
        and not when.has_time(s)
    ):
        return Verdict.ITERATION_LIMIT
    return Verdict.UNDEFINED if reason == Reason.UNDEFINED_STEP else Verdict.NO_PROGRESS
