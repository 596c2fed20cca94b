"""A major iteration: solve the QP, judge the point, search along p, and update the Hessian."""

from .derivatives import assumptions, differences, noise
from .kernels.residuals import residuals as measure
from .observer import Iteration
from .protocol import Event, Outcome, Phase, Verdict
from .rules import RULES
from .scaling import opinion, rescaling
from .scaling.sizes import ignore_identities, learn_from_step
from .state import State
from .step import hessian, merit
from .step.stepping import is_objective_infinite, is_step_infinite
from .step.trial import adopt_trial
from .verdict import best, convergence, decrement, success
from .verdict.claim import Claim
from .verdict.ending import IN_DOUBT, Ending
from .verdict.feasibility import is_grossly_infeasible


def solve_and_judge(s: State) -> Outcome:
    rules, minors = RULES[s.method], s.minors
    qp, residuals = rules.direction(s)
    if s[Ending].verdict:
        return Phase.CLOSE
    if qp.violated or qp.infeasible:
        s.events |= Event.INFEASIBLE_QP
    if qp.truncated:
        s.events |= Event.TRUNCATED_QP
    tests = convergence.judge(s, qp, residuals, rules.step_length(s, qp, residuals))
    s[Claim].offer(tests.claim)
    is_optimal = tests.optimal and not success.is_premature(s)
    if is_optimal:
        is_doubtful = s.is_rescaled or differences.has_zero_column(s)
        if differences.can_refine(s) and (is_doubtful or rules.checks_centrally(s)):
            return differences.refine(s)
        if not rules.trusts_step(s):
            return Phase.SUBPROBLEM
    rules.open_merit(s, qp)
    if s.observer:
        shown = rescaling.as_callers(s)
        sizes = residuals if shown is s else measure(shown)
        s.observer.major_iteration(shown, Iteration(qp, s.minors - minors, sizes, tests))
    s.events, s.last_step, s.subproblems = 0, 0.0, s.subproblems + 1
    is_infeasible = qp.violated and not tests.feasible
    s.fallback = Verdict.NONLINEAR_INFEASIBLE if is_infeasible else Verdict.NO_PROGRESS
    if is_optimal or (tests.claim and tests.feasible and success.is_back_at_start(s)):
        return Phase.CONFIRM
    if qp.infeasible:
        return Verdict.NONLINEAR_INFEASIBLE
    if s.major >= s.settings.major_limit or s.minors > s.settings.total_minor_limit:
        return Verdict.ITERATION_LIMIT
    if tests.feasible and differences.are_forward(s) and rules.needs_central(s, qp, residuals):
        differences.turn_central(s)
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
    rules.update(s)
    best.note(s)
    if (is_infinite or is_objective_infinite(s, s.first_f)) and not is_grossly_infeasible(s):
        return Verdict.UNBOUNDED
    if is_infinite and opinion.begin_restoration(s):
        return rules.restart(s, "the steps run off without end")
    if not settings.least_squares and s.major % settings.reset_frequency == 0:
        hessian.reset_to_diagonal(s)
    ignore_identities(s)
    return rules.review_progress(s)


def leave_iterate(s: State) -> None:
    s[Claim].leave_iterate()
    s[noise.Noise].leave_iterate()
    s[opinion.Opinion].leave_iterate()
    s[assumptions.Assumptions].leave_iterate()


def accept_without_step(s: State) -> Outcome:
    rules, s.refreshing = RULES[s.method], False
    s[Claim].drop()
    if s[Claim].take_lead():  # The move to a lower point is an iteration too.
        s.major += 1
        leave_iterate(s)
    adopt_trial(s)
    ignore_identities(s)
    if s[Ending].verdict:
        return Phase.SUBPROBLEM
    best.note(s)
    if not s.subproblems:
        s.first_f = s.f * s.f_unit
        if s.settings.gauss_newton_start and not s.settings.warm_start:
            rules.start_from_jacobian(s)
    elif opinion.seek_at_start(s):
        return rules.restart(s, "")
    if (s.is_rescaled or not s.subproblems) and opinion.are_differences_coarse(s):
        return rules.try_other_units(s) or Phase.SUBPROBLEM
    return Phase.SUBPROBLEM


def conclude(s: State) -> Outcome:
    """The search found no better point. Better derivatives may yet."""
    return differences.refine(s) if differences.can_refine(s) else Phase.CONFIRM


def confirm(s: State) -> Outcome:
    """Make sure of what the iterate's derivatives rest on, and then of any claim to success."""
    rules, claim = RULES[s.method], s[Claim].verdict
    if assumptions.are_in_doubt(s):
        return assumptions.test(s)
    if noise.is_suspected(s, claim):
        return noise.survey(s)
    if differences.narrow(s, claim):
        noise.reopen(s)
        return differences.refine(s)
    if claim != Verdict.OPTIMAL and (outcome := rules.try_other_units(s)):
        return outcome
    if not success.has_claim(s):
        return rules.recover(s)
    return success.examine(s)


def curvature_known(s: State) -> Outcome:
    if not s[Ending].verdict:
        return decrement.judge(s)
    success.end_survey(s)
    return Phase.CLOSE


def refuted(s: State) -> Outcome:
    opinion.seek(s)
    return follow_lead(s)


def follow_lead(s: State) -> Outcome:
    return RULES[s.method].restart(s, IN_DOUBT)


def noise_found(s: State) -> Outcome:
    """H has learnt from noisy differences, and the searches have trusted noisy values."""
    return RULES[s.method].restart(s, "the functions are noisy")
