"""A major iteration: solve the QP, judge the point, search along p, and update the Hessian."""

import math

from . import convergence, differences, hessian, linesearch
from . import subproblem as qp_subproblem
from .convergence import Tests
from .kernels.merit import merit_terms, move_multipliers, open_search
from .kernels.points import has_unknown, inner, step_to
from .kernels.qp import Summary
from .kernels.residuals import Residuals
from .objective import adopt_trial, form_gradient, form_objective
from .observer import Iteration
from .protocol import BOTH, DERIVATIVES, VALUES, Event, Outcome, Phase, Verdict
from .state import State

MOST_IDLE_ITERATIONS = 5


def subproblem(s: State) -> Outcome:
    minors = s.minors
    qp, residuals = qp_subproblem.solve(s)
    tests = convergence.judge(s, qp, residuals)
    if tests.optimal and differences.can_sharpen(s):
        return differences.sharpen(s)
    open_merit_function(s, qp)
    if s.observer:
        s.observer.major_iteration(s, Iteration(qp, s.minors - minors, residuals, tests))
    s.events, s.last_step, s.subproblems = 0, 0.0, s.subproblems + 1
    if tests.optimal:
        return Verdict.OPTIMAL
    if qp.infeasible:
        return Verdict.NONLINEAR_INFEASIBLE
    if s.major >= s.settings.major_limit or s.minors > s.settings.total_minor_limit:
        return Verdict.ITERATION_LIMIT
    s.fallback = fallback(s, qp, residuals, tests)
    if s.missing and tests.feasible and qp.norm_gz <= 1e-4 * (1 + residuals.norm_g):
        s.central = True
    return begin_search(s, qp, residuals)


def open_merit_function(s: State, qp: Summary) -> None:
    if not s.sizes.ncnln:
        s.merit, s.merit_slope = s.f, qp.slope
        return
    terms, s.merit_slope, s.elastic_term, s.elastic_slope, s.penalty_floor = open_search(
        s.point,
        s.move,
        s.lower,
        s.upper,
        s.multipliers,
        s.lam,
        s.rho,
        s.slack,
        s.slack_step,
        qp.slope,
        qp.curvature,
        s.gamma,
        s.penalty_floor,
    )
    s.merit = s.f + terms


def fallback(s: State, qp: Summary, residuals: Residuals, tests: Tests) -> Verdict:
    """What to say of this point if no better one can be found."""
    if tests.acceptable:
        return Verdict.NEARLY_OPTIMAL
    if s.gamma < math.inf and residuals.violation > s.settings.nonlinear_tolerance and qp.violated:
        return Verdict.NONLINEAR_INFEASIBLE
    return Verdict.NO_PROGRESS


def begin_search(s: State, qp: Summary, residuals: Residuals) -> Outcome:
    length, size = qp.step_norm, 1 + residuals.norm_x
    if s.idle_iterations >= MOST_IDLE_ITERATIONS or not (
        0 < length < math.inf and s.merit_slope < linesearch.noise(s)
    ):
        return recover(s)
    if (
        qp.violated
        and not qp_subproblem.can_raise_weight(s)
        and qp_subproblem.elastic_gain(s, qp, residuals) < 1e-8
    ):
        return recover(s)
    first = min(1.0, s.settings.step_limit * size / length)
    if first < 1:
        s.events |= Event.STEP_LIMITED
    s.violation_scale = s.violation_scale or max(1.0, residuals.violation)
    most = 1.0 if s.sizes.ncnln else min(qp.reach, max(1.0, 2 * s.settings.infinite_step / length))
    linesearch.begin(s, first, 1e-15 * size / length, most)
    return try_step(s)


def try_step(s: State) -> Outcome:
    step_to(s.alpha, s.x, s.move, s.lower, s.upper, s.side, s.trial_x)
    with_derivatives = s.settings.search_with_derivatives and not s.missing
    return s.ask(BOTH if with_derivatives else VALUES, then=Phase.TRIAL_POINT)


def trial_point(s: State) -> Outcome:
    s.evaluations += 1
    s.trial_values[:] = s.reply
    has_derivatives = BOTH in (s.objective_need, s.constraint_need)
    exact = has_derivatives and not has_unknown(s.trial_derivatives)
    merit, slope = form_objective(s), 0.0
    if exact:
        form_gradient(s)
        slope = inner(s.trial_g, s.p)
    if s.sizes.ncnln:
        terms, terms_slope, violation = merit_terms(
            s.alpha,
            s.trial_c,
            s.trial_jacobian if exact else None,
            s.p,
            s.c_lower,
            s.c_upper,
            s.mu,
            s.lam,
            s.rho,
            s.slack,
            s.slack_step,
        )
        merit += terms + s.elastic_term + s.alpha * s.elastic_slope
        slope += terms_slope + s.elastic_slope
        if violation > s.settings.violation_limit * s.violation_scale and math.isfinite(merit):
            s.events |= Event.VIOLATION_LIMITED
            return follow(s, linesearch.reject(s))
    if not math.isfinite(merit + slope):
        return shorten(s)
    decision = linesearch.decide(s, merit, slope if exact else None)
    if decision is not linesearch.ACCEPT:
        return follow(s, decision)
    s.idle_iterations = 0 if merit < s.merit - linesearch.noise(s) else s.idle_iterations + 1
    if exact:
        return Phase.ACCEPT
    return Phase.NEW_DERIVATIVES if has_derivatives else s.ask(DERIVATIVES, Phase.NEW_DERIVATIVES)


def shorten(s: State) -> Outcome:
    """The functions, or their derivatives, are undefined at the trial point."""
    s.events |= Event.UNDEFINED_POINT
    decision = linesearch.reject(s)
    if decision is linesearch.FAIL and s.fallback == Verdict.NO_PROGRESS:
        s.fallback = Verdict.UNDEFINED
    return follow(s, decision)


def follow(s: State, decision: linesearch.Decision) -> Outcome:
    return try_step(s) if decision is linesearch.TRY_AGAIN else recover(s)


def accept(s: State) -> Outcome:
    if s.refreshing:
        s.refreshing = False
        adopt_trial(s)
        if not s.subproblems:
            hessian.initialise(s)
        return Phase.SUBPROBLEM
    s.major += 1
    s.last_step = alpha = s.alpha
    if not s.idle_iterations:
        s.recoveries = 0
    move_multipliers(alpha, s.mu, s.lam)
    hessian.update(s)
    settings = s.settings
    unbounded = (
        s.trial_f < -settings.infinite_objective
        or alpha * math.sqrt(inner(s.p, s.p)) > settings.infinite_step
    )
    adopt_trial(s)
    if unbounded:
        return Verdict.UNBOUNDED
    if s.major % settings.reset_frequency == 0:
        if not settings.least_squares:
            hessian.reset_to_diagonal(s)
        elif not s.side[s.sizes.linear :].any():
            hessian.set_gauss_newton(s)
    return Phase.SUBPROBLEM


def recover(s: State) -> Outcome:
    """No better point was found. Try the remedies in turn, and give up when none is left."""
    s.idle_iterations = 0
    if differences.can_sharpen(s):
        return differences.sharpen(s)
    if s.fallback == Verdict.NEARLY_OPTIMAL:
        return Verdict.NEARLY_OPTIMAL
    if s.fallback == Verdict.NONLINEAR_INFEASIBLE and qp_subproblem.can_raise_weight(s):
        qp_subproblem.raise_weight(s)
        return Phase.SUBPROBLEM
    s.recoveries += 1
    if s.recoveries == 1:
        hessian.reset(s)
        s.lam[:] = s.rho[:] = 0
        return Phase.SUBPROBLEM
    return Verdict(s.fallback)
