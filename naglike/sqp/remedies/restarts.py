"""The remedies that begin a new pass. One that finds no point to begin from returns None."""

import math

from .. import rules
from ..curvature import metric, survey
from ..curvature.margins import negligible_gain
from ..derivatives import differences, nearby
from ..kernels.points import all_finite
from ..protocol import BOTH, Method, Outcome, Phase, Reason, Standing
from ..scaling import factors, rescaling
from ..state import State
from ..step import merit
from ..step.trial import take_values
from ..verdict import decrement, incumbent
from ..verdict.claim import Claim
from ..verdict.feasibility import has_linear_violation
from ..verdict.incumbent import Incumbent
from .budgets import Spent
from .conditions import are_differences_coarse


def afresh(s: State) -> Outcome:
    """From the iterate, with a new H."""
    # A linear row's tolerance may have been too wide for tiny variables.
    if s[Claim].has_lead or (has_linear_violation(s) and nearby.nearest_to(s, s.x, s.trial_x)):
        return from_trial_point(s)
    rules.hand_over(s)
    forget(s, keeps_hessian=False)
    return differences.start_afresh(s)


def forget(s: State, keeps_hessian: bool) -> None:
    s[Spent].has_restarted = s[Spent].has_restarted_here = True
    s[Claim].drop()
    incumbent.note_restart(s)
    rules.restart(s, keeps_hessian, is_elastic=bool(s[Spent].elastic_tests))


def from_trial_point(s: State) -> Outcome:
    rules.hand_over(s)
    return s.ask(BOTH, then=Phase.RESTARTED)


def restarted(s: State) -> Outcome:
    """Start again from the trial point, unless the functions are undefined there."""
    is_defined = math.isfinite(take_values(s)) and all_finite(s.trial_c)
    forget(s, keeps_hessian=s[Claim].has_lead and s.units_are_measured)
    merit.forget(s)
    if not (is_defined and all_finite(s.trial_derivatives)):
        s[Claim].take_lead()
        return differences.start_afresh(s)
    differences.forget(s)
    s.refreshing = True
    return Phase.NEW_DERIVATIVES


def from_start(s: State) -> Outcome | None:
    s[Spent].awaits_units = True
    return from_trial_point(s) if nearby.nearest_to(s, s.x0, s.trial_x) else None


def from_incumbent(s: State) -> Outcome:
    """In the caller's units, and with short steps."""
    rescaling.close(s)
    s[Spent].retreats, s.trial_x[:] = 1, s[Incumbent].x
    return from_trial_point(s)


def from_nearby(s: State) -> Outcome | None:
    """First derivatives cannot tell the violation's minimum from a saddle."""
    return from_trial_point(s) if nearby.scatter(s, nearby.MODEST_MOVE, s.trial_x) else None


def from_far_off(s: State) -> Outcome | None:
    """The violation's minimum may be only local."""
    return from_trial_point(s) if nearby.leap(s, s.trial_x) else None


def in_estimated_units(s: State) -> Outcome:
    s[Spent].note_rescaling()
    factors.fit_units(s, are_differences_coarse(s))
    return afresh(s)


def in_units_of_start(s: State) -> Outcome:
    s[Spent].awaits_units = False
    factors.forget_slopes(s)
    return in_estimated_units(s)


def in_callers_units(s: State) -> Outcome:
    rescaling.close(s)
    return afresh(s)


def restore_feasibility(s: State) -> Outcome:
    factors.fit_units(s, is_coarse=False)
    rules.hand_over(s, Method.RESTORATION)
    s[Spent].has_restarted = True
    return differences.start_afresh(s)


def in_elastic_mode(s: State) -> Outcome:
    """There, no constraint can hide the gradient behind a huge multiplier. The iterate is kept as
    the answer to beat."""
    incumbent.keep(s, s[Claim].standing or Standing.NEARLY_OPTIMAL)
    return afresh(s)


def from_lower_point(s: State) -> Outcome:
    """The solve goes on in the measured metric; or if there is none, in estimated units."""
    has_metric = s[survey.Survey].has_factor and metric.go_on_with(s, decrement.change_to_come(s))
    survey.end(s)
    take_lead(s)
    return from_trial_point(s) if has_metric else Reason.REFUTED


def from_lower_start(s: State) -> Outcome:
    take_lead(s)
    return from_trial_point(s)


def take_lead(s: State) -> None:
    """The trial point is lower. With nonlinear rows it may be just outside them, so the claim
    stands unless the solve reaches a lower point that is feasible."""
    if s.sizes.ncnln and s[Claim].standing:
        incumbent.keep(s, s[Claim].standing)
        incumbent.discount(s, negligible_gain(s))
    s[Claim].give_way()
