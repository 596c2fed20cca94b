"""A major iteration: solve the QP, judge the point, search along p, and update the Hessian."""

from . import convergence, differences, gauss_newton, hessian, search, subproblem
from .convergence import Tests
from .kernels.merit import move_multipliers
from .kernels.points import distance
from .kernels.qp import Summary
from .kernels.residuals import Residuals
from .objective import adopt_trial
from .observer import Iteration
from .protocol import Outcome, Phase, Verdict
from .state import State

# Forward differences give way to central ones once |Z'g| is this small beside g.
NEARLY_STATIONARY = 1e-4
ENDLESS = 1e20  # a journey this long is unbounded, however short its steps


def solve_and_judge(s: State) -> Outcome:
    minors = s.minors
    qp, residuals = subproblem.solve(s)
    s.largest_gradient = max(s.largest_gradient, residuals.norm_g)
    tests = convergence.judge(s, qp, residuals)
    if tests.optimal:
        if differences.can_sharpen(s):
            return differences.sharpen(s)
        # Damping shortens the step, which can pass for convergence.
        if s.damping and s.fallback != Verdict.OPTIMAL and gauss_newton.restore(s):
            s.fallback = Verdict.OPTIMAL
            return Phase.SUBPROBLEM
    search.open_merit_function(s, qp)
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
    if s.missing and tests.feasible and qp.norm_gz <= NEARLY_STATIONARY * (1 + residuals.norm_g):
        s.central = True
    if qp.violated and subproblem.is_exhausted(s, qp, residuals):
        return Phase.RECOVER
    return search.begin(s, qp, residuals)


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


def accept(s: State) -> Outcome:
    """Make the trial point the iterate."""
    settings = s.settings
    if s.refreshing:  # not a step: the first point, better differences, or a fresh start
        s.refreshing = False
        adopt_trial(s)
        if settings.gauss_newton_start and not (s.subproblems or settings.warm_start):
            gauss_newton.reset(s)
        return Phase.SUBPROBLEM

    s.major += 1
    s.last_step, s.fallback = s.alpha, Verdict.NO_PROGRESS
    if not s.idle_iterations:
        s.recoveries = 0
    is_unbounded = (
        s.trial_f < -settings.infinite_objective
        or distance(s.trial_x, s.x) > settings.infinite_step
        or distance(s.trial_x, s.anchor) > max(settings.infinite_step, ENDLESS)
    )
    move_multipliers(s.alpha, s.mu, s.lam)
    if s.is_gauss_newton:
        gauss_newton.adjust_damping(s, s.alpha)
    hessian.update(s)
    adopt_trial(s)
    if is_unbounded:
        return Verdict.UNBOUNDED
    if settings.least_squares:
        gauss_newton.renew(s)
    elif s.major % settings.reset_frequency == 0:
        hessian.reset_to_diagonal(s)
    return Phase.SUBPROBLEM
