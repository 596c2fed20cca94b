"""What to try when the units seem unfit or no better point can be found, before giving up."""

import math

from ..derivatives import differences, nearby
from ..derivatives.noise import Noise
from ..derivatives.verification import Check
from ..kernels.points import all_finite
from ..layout import Part
from ..protocol import BOTH, SUCCESSES, Outcome, Phase, Verdict
from ..scaling import factors, opinion
from ..state import State
from ..step import hessian, merit
from ..step.trial import take_values
from ..verdict import best
from ..verdict.best import Best
from ..verdict.claim import Claim
from ..verdict.feasibility import has_linear_violation
from ..verdict.success import shows_infeasibility
from . import elastic, gauss_newton, quasi_newton, retreat, searching
from .elastic import Elastic
from .searching import Progress

MOST_ESCAPES = 2
# Other units weigh the rows differently, so their least violation may be off by this factor.
REWEIGHTED = 1e-2


class Recovery(Part):
    takeover: int  # the iteration at which these rules took over, or 0 if they began the solve
    escapes: int  # from a point that seemed infeasible


def begin(s: State) -> None:
    for part in (elastic, gauss_newton, quasi_newton, searching):
        part.begin(s)


def review_progress(s: State) -> Outcome:
    is_due = opinion.is_slow(s) and not s[Progress].idle_iterations and factors.is_badly_scaled(s)
    return (is_due and second_opinion(s)) or Phase.SUBPROBLEM


def try_other_units(s: State) -> Outcome | None:
    if note_if_infeasible(s) and s.is_rescaled:
        return None
    return second_opinion(s) if factors.is_badly_scaled(s, is_stuck=True) else None


def take_over(s: State) -> Outcome:
    """These rules too try the caller's units first, unless those have had long enough."""
    s[Recovery].takeover = s.major
    is_settled = s[Noise].is_new or s[opinion.Opinion].is_sought or s[Claim].has_lead
    is_due = s.major >= opinion.PATIENCE and not is_settled
    if is_due and not s[Best].verdict and factors.is_badly_scaled(s, is_stuck=True):
        return second_opinion(s) or restart(s)
    return restart(s)


def second_opinion(s: State) -> Outcome | None:
    if opinion.prefers_start(s):
        return s.ask(BOTH, then=Phase.ESCAPED)
    return restart(s) if opinion.seek(s) else None


def restart(s: State, cause: str = "") -> Outcome:
    """From the iterate. If that is an answer whose differences are in doubt, H is kept."""
    if s[Claim].has_lead:
        return s.ask(BOTH, then=Phase.ESCAPED)
    if has_linear_violation(s) and nearby.nearest_to(s, s.x, s.trial_x):
        return s.ask(BOTH, then=Phase.ESCAPED)  # Its tolerance was too wide for tiny variables.
    begin_again(s)
    if not (s.is_rescaled and s[Best].verdict in SUCCESSES):
        forget(s)
    return differences.start_afresh(s) if differences.are_used(s) else Phase.SUBPROBLEM


def begin_again(s: State) -> None:
    best.note_restart(s)
    s[Claim].drop()
    begin(s)
    if s[Claim].doubts_multipliers and s.settings.elastic_allowed:
        elastic.enter(s)


def recover(s: State) -> Outcome:
    verdict = Verdict(s.fallback)
    is_violated = verdict == Verdict.NONLINEAR_INFEASIBLE
    if s[Best].verdict in SUCCESSES:
        return verdict
    if is_violated and s[Recovery].escapes < MOST_ESCAPES and escape(s):
        return s.ask(BOTH, then=Phase.ESCAPED)
    # Wrong derivatives would only lead from the best point to one that they make seem optimal.
    has_strayed = best.is_clearly_better(s, verdict) and not (s[Check].suspected or s[Best].verdict)
    was_rescaled = s.is_rescaled and (has_strayed or not note_if_infeasible(s))
    if was_rescaled:
        opinion.give_up(s)
    if has_strayed and (was_rescaled or not s[retreat.Retreat].is_made):
        return retreat.to(s, s[Best].x)
    return restart(s) if was_rescaled else verdict


def forget(s: State) -> None:
    """Drop what the solve has learnt. What a warm start brought is still to be tried."""
    if s.settings.warm_start and not s.subproblems:
        return
    merit.forget(s)
    gauss_newton.discard(s)
    if s.subproblems:
        hessian.reset(s)
    else:
        hessian.set_diagonal(s, 1.0)
    if gauss_newton.may_reset(s):
        gauss_newton.reset(s)


def note_if_infeasible(s: State) -> bool:
    """That verdict stands if the remedies to come use up the iterations and gain nothing."""
    verdict = Verdict.NONLINEAR_INFEASIBLE
    if s.fallback != verdict or s[Elastic].can_raise_weight or not shows_infeasibility(s):
        return False
    if s[Best].verdict in SUCCESSES:
        return True
    if not best.is_clearly_better(s, verdict):
        best.keep(s, verdict)
    elif s.is_rescaled and s[Best].violation > REWEIGHTED * best.excess_violation(s):
        best.set_verdict(s, verdict)
    return True


def escape(s: State) -> bool:
    """Choose a trial point to start again from: nearby, for first derivatives cannot tell the
    violation's minimum from a saddle, and then far off, for the minimum may be only local."""
    s[Recovery].escapes += 1
    is_near = s[Recovery].escapes == 1 and nearby.scatter(s, nearby.MODEST_MOVE, s.trial_x)
    return is_near or nearby.leap(s, s.trial_x)


def escaped(s: State) -> Outcome:
    """Start again from the trial point, unless the functions are undefined there."""
    is_defined = math.isfinite(take_values(s)) and all_finite(s.trial_c)
    is_usable = is_defined and all_finite(s.trial_derivatives)
    begin_again(s)
    if s[Claim].has_lead and s.units_are_measured:
        merit.forget(s)
    else:
        forget(s)
    if not is_usable:
        s[Claim].take_lead()
        return differences.start_afresh(s)
    differences.forget(s)
    s.refreshing = True
    return Phase.NEW_DERIVATIVES
