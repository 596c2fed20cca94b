"""What to try when the units are unfit or no better point can be found, before giving up."""

import math

from .. import best, hessian, merit, opinion, scales
from ..derivatives import differences, nearby
from ..kernels.points import all_finite, has_linear_violation, has_plain_violation
from ..protocol import BOTH, Inquiry, Outcome, Phase, Verdict
from ..state import State
from ..trial import take_values
from ..verdict import Claim
from . import elastic, gauss_newton, quasi_newton, searching
from .elastic import Elastic
from .searching import Progress

ESCAPE_DISTANCE = 0.1  # relative to 1 + |x|


def review_progress(s: State) -> Outcome:
    is_due = opinion.is_slow(s) and not s[Progress].idle_iterations and scales.misfits(s)
    return restart(s) if is_due and opinion.seek(s, is_stuck=False) else Phase.SUBPROBLEM


def try_other_units(s: State) -> Outcome | None:
    return restart(s) if scales.misfits(s, is_stuck=True) and opinion.seek(s) else None


def take_over(s: State) -> Outcome:
    if s.inquiries & Inquiry.CLAIM:
        return resume(s)
    if s.inquiries & Inquiry.NOISE_FOUND:
        return restart(s)
    if s.major >= opinion.PATIENCE and scales.misfits(s, is_stuck=True):
        opinion.seek(s, is_stuck=False)
    return restart(s)


def resume(s: State) -> Outcome:
    opinion.seek(s)
    return restart(s)


def restart(s: State) -> Outcome:
    s[Claim].drop()
    elastic.begin(s)
    searching.begin(s)
    gauss_newton.begin(s)
    quasi_newton.begin(s)
    forget(s)
    if s.inquiries & Inquiry.MULTIPLIERS and s.settings.elastic_allowed:
        elastic.enter(s)
    if s.rescalings and s[opinion.Opinion].passes == 2 and s.major and s.f * s.f_unit > s.first_f and has_plain_violation(s) and not s.inquiries & Inquiry.NOISE_FOUND:
        s.trial_x[:] = s.anchor
        return s.ask(BOTH, then=Phase.ESCAPED)
    if has_linear_violation(s):  # Units in which it was within the tolerances have let it grow.
        s.trial_x[:] = s.x
        if nearby.project(s, s.trial_x, *nearby.limits(s)):
            return s.ask(BOTH, then=Phase.ESCAPED)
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
    if is_infeasible and s.escapes < 2:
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
    if best.excess_violation(s) * 0.9 <= s[best.Best].violation:
        best.keep(s, Verdict.NONLINEAR_INFEASIBLE)
    is_near = s.escapes == 1 and nearby.scatter(s, ESCAPE_DISTANCE, s.trial_x)
    if not (is_near or nearby.leap(s, s.trial_x)):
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
    differences.forget(s)
    return Phase.NEW_DERIVATIVES
