"""What to try when the units are unfit or no better point can be found, before giving up."""

import math

from .. import hessian, merit, scales
from ..claim import Claim
from ..derivatives import differences, nearby
from ..kernels.points import all_finite
from ..protocol import BOTH, Inquiry, Outcome, Phase, Verdict
from ..state import State
from ..trial import take_values
from . import elastic, gauss_newton, quasi_newton, searching
from .elastic import Elastic
from .searching import Progress

ESCAPE_DISTANCE = 0.1  # relative to 1 + |x|


def review_units(s: State) -> Outcome:
    return restart(s) if scales.misfits(s) and scales.fit_units(s) else Phase.SUBPROBLEM


def try_other_units(s: State) -> Outcome | None:
    is_confined = s.fallback == Verdict.NONLINEAR_INFEASIBLE or differences.has_dead_column(s)
    if is_confined and s.is_first(Inquiry.CONFINEMENT) and scales.release_tiny(s):
        return restart(s)
    if s[Claim].verdict == Verdict.OPTIMAL:
        return None
    if scales.misfits(s, is_stuck=True) and s.is_first(Inquiry.UNITS) and scales.fit_units(s, True):
        return restart(s)
    return None


def take_over(s: State) -> Outcome:
    if s.inquiries & Inquiry.CLAIM:
        return resume(s)
    if not s.inquiries & Inquiry.NOISE_FOUND and scales.misfits(s, is_stuck=True):
        scales.fit_units(s)
    return restart(s)


def resume(s: State) -> Outcome:
    """At a finite price, no constraint can hide the gradient behind a huge multiplier."""
    s.is_first(Inquiry.UNITS)
    scales.fit_units(s, is_stuck=True)
    outcome = restart(s)
    if s.inquiries & Inquiry.MULTIPLIERS and s.settings.elastic_allowed:
        elastic.enter(s)
    return outcome


def restart(s: State) -> Outcome:
    elastic.begin(s)
    searching.begin(s)
    gauss_newton.begin(s)
    quasi_newton.begin(s)
    forget(s)
    return differences.start_afresh(s) if differences.are_stale(s) else Phase.SUBPROBLEM


def recover(s: State) -> Outcome:
    is_infeasible = s.fallback == Verdict.NONLINEAR_INFEASIBLE
    if is_infeasible and s[Elastic].can_raise_price:
        s[Elastic].raise_price()
        return Phase.SUBPROBLEM
    failures = s[Progress].count_failure()
    if failures == 1:
        if gauss_newton.restore(s):
            return Phase.SUBPROBLEM
        failures = s[Progress].count_failure()
    if failures == 2:
        forget(s, keeps_model=False)
        return Phase.SUBPROBLEM
    if is_infeasible and not s.escapes:
        return escape(s)
    return Verdict(s.fallback)


def forget(s: State, keeps_model: bool = True) -> None:
    """Drop what the solve has learnt. What a warm start brought is still to be tried."""
    if s.settings.warm_start and not s.subproblems:
        return
    merit.forget(s)
    gauss_newton.discard(s)
    if s.subproblems:
        hessian.reset(s)
    else:
        hessian.set_diagonal(s, 1.0)
    if keeps_model and gauss_newton.may_reset(s):
        gauss_newton.reset(s)


def escape(s: State) -> Outcome:
    """Start again nearby. First derivatives cannot tell the violation's minimum from a saddle."""
    s.escapes += 1
    if not nearby.scatter(s, ESCAPE_DISTANCE, s.trial_x):
        return Verdict.NONLINEAR_INFEASIBLE
    return s.ask(BOTH, then=Phase.ESCAPED)


def escaped(s: State) -> Outcome:
    is_defined = math.isfinite(take_values(s)) and all_finite(s.trial_c)
    if not (is_defined and all_finite(s.trial_derivatives)):
        return Verdict.NONLINEAR_INFEASIBLE
    forget(s)
    elastic.begin(s)
    searching.begin(s)
    s.refreshing = True
    return Phase.NEW_DERIVATIVES
