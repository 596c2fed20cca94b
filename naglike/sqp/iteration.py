"""A major iteration: solve the QP, judge the point, search along p, and update the Hessian."""

from .derivatives import assumptions, differences, noise
from .kernels.residuals import residuals as measure
from .observer import Iteration
from .protocol import Event, Outcome, Phase, Reason, Verdict
from .remedies.budgets import Spent
from .rules import FIRST_RULES, RULES
from .scaling import rescaling
from .scaling.sizes import ignore_identities, learn_from_step
from .state import State
from .step import hessian, merit
from .step.stepping import is_objective_infinite, is_step_infinite
from .step.trial import adopt_trial
from .verdict import convergence, decrement, incumbent, judge
from .verdict.claim import Claim
from .verdict.ending import Ending
from .verdict.feasibility import is_grossly_infeasible


def solve_and_judge(s: State) -> Outcome:
    rules = RULES[s.method]
    qp, residuals = rules.direction(s)
    if s[Ending].verdict:
        return Phase.CLOSE
    if qp.violated or qp.infeasible:
        s.events |= Event.INFEASIBLE_QP
    if qp.truncated:
        s.events |= Event.TRUNCATED_QP
    tests = convergence.judge(s, qp, residuals, rules.step_length(s, qp, residuals))
    s[Claim].offer(tests.claim)
    if differences.can_refine(s) and not convergence.fits_exactly(s):
        is_doubtful = tests.optimal and differences.has_zero_column(s)
        if is_doubtful or rules.needs_central(s, qp, residuals, tests):
            if s.observer:
                s.observer.solving_again(s)
            return differences.refine(s)
    if tests.optimal and not rules.trusts_step(s):
        return Phase.SUBPROBLEM
    rules.open_merit(s, qp)
    if s.observer:
        shown = rescaling.as_callers(s)
        sizes = residuals if shown is s else measure(shown)
        s.observer.major_iteration(shown, Iteration(qp, s.minors - s.logged_minors, sizes, tests))
    s.events, s.last_step, s.subproblems = 0, 0.0, s.subproblems + 1
    s.logged_minors = s.minors
    s.reason = Reason.INFEASIBLE_QP if qp.violated and not tests.feasible else Reason.NO_DESCENT
    if tests.optimal or (tests.claim and tests.feasible and judge.is_back_at_start(s)):
        return Reason.CONVERGED
    if qp.infeasible:
        return Verdict.NONLINEAR_INFEASIBLE
    if s.major >= s.settings.major_limit or s.minors > s.settings.total_minor_limit:
        return Verdict.ITERATION_LIMIT
    return rules.search(s, qp, residuals, tests)


def shorten(s: State) -> Outcome:
    """The functions, or their derivatives, are undefined at the trial point."""
    s.events |= Event.UNDEFINED_POINT
    return RULES[s.method].shorten(s)


def accept(s: State) -> Outcome:
    """Make the trial point the iterate."""
    if s.refreshing:
        return accept_without_step(s)
    settings, rules = s.settings, RULES[s.method]
    s.major, s.last_step = s.major + 1, s.alpha
    leave_iterate(s)
    is_infinite = is_step_infinite(s)
    learn_from_step(s, differences.shortest_secant_step(s))
    merit.follow_step(s)
    outcome = rules.update(s)
    incumbent.note(s)
    if (is_infinite or is_objective_infinite(s, s.first_f)) and not is_grossly_infeasible(s):
        return Verdict.UNBOUNDED
    if not settings.least_squares and s.major % settings.reset_frequency == 0:
        hessian.reset_to_diagonal(s)
    ignore_identities(s)
    return Reason.RUNAWAY if is_infinite else outcome


def leave_iterate(s: State) -> None:
    s[Claim].leave_iterate()
    s[noise.Noise].leave_iterate()
    s[Spent].leave_iterate()
    s[assumptions.Assumptions].leave_iterate()


def accept_without_step(s: State) -> Outcome:
    s.refreshing = False
    s[Claim].drop()
    if s[Claim].take_lead():  # The move to a lower point is an iteration too.
        s.major += 1
        leave_iterate(s)
    adopt_trial(s)
    ignore_identities(s)
    if s[Ending].verdict:
        return Phase.SUBPROBLEM
    incumbent.note(s)
    if not s.subproblems:
        s.first_f = s.f * s.f_unit
        if s.settings.gauss_newton_start and not s.settings.warm_start:
            FIRST_RULES[s.method].start_from_jacobian(s)
    return Reason.REFRESHED


def curvature_known(s: State) -> Outcome:
    if not s[Ending].verdict:
        return decrement.judge(s)
    judge.end_survey(s)
    return Phase.CLOSE
