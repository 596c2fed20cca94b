"""A major iteration: solve the QP, judge the point, search along p, and update the Hessian."""

from . import convergence, hessian, merit
from .derivatives import differences
from .kernels.points import distance
from .kernels.qp import Summary
from .kernels.residuals import Residuals
from .observer import Iteration
from .protocol import Event, Method, Outcome, Phase, Tests, Verdict
from .rules import RULES
from .state import State
from .trial import adopt_trial

ENDLESS = 1e20  # a journey this long is unbounded, however short its steps


def solve_and_judge(s: State) -> Outcome:
    rules, minors = RULES[s.method], s.minors
    qp, residuals = rules.direction(s)
    if qp.violated or qp.infeasible:
        s.events |= Event.INFEASIBLE_QP
    if qp.truncated:
        s.events |= Event.TRUNCATED_QP
    s.largest_gradient = max(s.largest_gradient, residuals.norm_g)
    tests = convergence.judge(s, qp, residuals, rules.step_length(s, qp))
    if tests.optimal:
        if differences.can_sharpen(s):
            return differences.sharpen(s)
        if s.fallback != Verdict.OPTIMAL and not rules.trusts_step(s):
            s.fallback = Verdict.OPTIMAL
            return Phase.SUBPROBLEM
    rules.open_merit(s, qp)
    if s.observer:
        s.observer.major_iteration(s, Iteration(qp, s.minors - minors, residuals, tests))
    s.events, s.last_step, s.subproblems = 0, 0.0, s.subproblems + 1
    if tests.optimal:
        return Verdict.OPTIMAL
    if qp.infeasible:
        return Verdict.NONLINEAR_INFEASIBLE
    if s.fallback != Verdict.OPTIMAL or not s.settings.least_squares:
        s.fallback = fallback(s, qp, residuals, tests)
    if s.major >= s.settings.major_limit or s.minors > s.settings.total_minor_limit:
        return verdict_at_limit(s)
    if tests.feasible:
        differences.turn_central_if_near(s, qp.norm_gz / (1 + residuals.norm_g))
    return rules.search(s, qp, residuals, tests)


def fallback(s: State, qp: Summary, residuals: Residuals, tests: Tests) -> Verdict:
    """What to say of this point if no better one can be found."""
    if tests.fallback:
        return tests.fallback
    if qp.violated and residuals.violation > s.settings.nonlinear_tolerance:
        return Verdict.NONLINEAR_INFEASIBLE
    return Verdict.NO_PROGRESS


def verdict_at_limit(s: State) -> Verdict:
    """A second opinion that runs out of iterations leaves the first one standing."""
    if s.fallback == Verdict.OPTIMAL:
        return Verdict.OPTIMAL
    if s.escapes and s.fallback == Verdict.NONLINEAR_INFEASIBLE:
        return Verdict.NONLINEAR_INFEASIBLE
    return Verdict.ITERATION_LIMIT


def shorten(s: State) -> Outcome:
    """The functions, or their derivatives, are undefined at the trial point."""
    s.events |= Event.UNDEFINED_POINT
    return RULES[s.method].shorten(s)


def accept(s: State) -> Outcome:
    """Make the trial point the iterate."""
    settings, rules = s.settings, RULES[s.method]
    if s.refreshing:
        s.refreshing = False
        adopt_trial(s)
        if settings.gauss_newton_start and not (s.subproblems or settings.warm_start):
            rules.start_from_jacobian(s)
        return Phase.SUBPROBLEM

    s.major += 1
    s.last_step, s.fallback = s.alpha, Verdict.NO_PROGRESS
    is_unbounded = (
        s.trial_f < -settings.infinite_objective
        or distance(s.trial_x, s.x) > settings.infinite_step
        or distance(s.trial_x, s.anchor) > max(settings.infinite_step, ENDLESS)
    )
    merit.follow_step(s)
    rules.update(s)
    if is_unbounded:
        return Verdict.UNBOUNDED
    if not settings.least_squares and s.major % settings.reset_frequency == 0:
        hessian.reset_to_diagonal(s)
    return Phase.SUBPROBLEM


def recover(s: State) -> Outcome:
    """The search found no better point."""
    if differences.can_sharpen(s):
        return differences.sharpen(s)
    if s.fallback == Verdict.NEARLY_OPTIMAL and differences.narrow(s):
        return differences.sharpen(s)
    if s.fallback in (Verdict.OPTIMAL, Verdict.NEARLY_OPTIMAL):
        return Verdict(s.fallback)
    return RULES[s.method].recover(s)


def hand_over(s: State) -> Outcome:
    s.method = Method.ADAPTIVE
    rules = RULES[s.method]
    rules.begin(s)
    merit.forget(s)
    hessian.reset(s)
    if s.settings.gauss_newton_start:
        rules.start_from_jacobian(s)
    return Phase.SUBPROBLEM
