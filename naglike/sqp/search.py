"""The search along p: evaluates the merit function wherever `linesearch` asks for it."""

import math

import numpy as np

from . import gauss_newton, linesearch, subproblem
from .kernels.merit import merit_terms, open_search, violation_sums
from .kernels.points import has_unknown, inner, step_to
from .kernels.qp import Summary
from .kernels.residuals import Residuals
from .objective import form_gradient, take_values
from .protocol import BOTH, DERIVATIVES, VALUES, Event, Outcome, Phase, Verdict
from .state import State

MOST_IDLE_ITERATIONS = 5  # in a row that change the merit function by no more than rounding
MOST_VIOLATION_GROWTH = 100.0  # over the first iterate's violation, or over 1
TOLERABLE_SHARE = 0.3  # of the size of a constraint's terms, however large that is
MORE_FEASIBLE = 0.9


def open_merit_function(s: State, qp: Summary) -> None:
    if not s.sizes.ncnln:
        s.merit, s.merit_slope = s.f, qp.slope
        return
    if 0 < s.last_step < 1:
        # Stale multipliers and the penalties that offset them would keep the steps short.
        s.lam[:] = s.mu
        s.rho[:] /= 2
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


def begin(s: State, qp: Summary, residuals: Residuals) -> Outcome:
    settings, length, size = s.settings, qp.step_norm, 1 + residuals.norm_x
    note_progress(s, residuals)
    is_downhill = 0 < length < math.inf and s.merit_slope < linesearch.noise(s)
    if not is_downhill or s.idle_iterations >= MOST_IDLE_ITERATIONS:
        return Phase.RECOVER
    first = min(1.0, settings.step_limit * size / length)
    if first < 1:
        s.events |= Event.STEP_LIMITED
    if not s.major:
        s.first_violation = max(1.0, residuals.violation)
    most = 1.0 if s.sizes.ncnln else min(qp.reach, max(1.0, 2 * settings.infinite_step / length))
    linesearch.begin(s, first, 1e-15 * size / length, most)
    return try_step(s)


def note_progress(s: State, residuals: Residuals) -> None:
    """Steps too small for the merit function to see still count if the residuals fall."""
    residual = residuals.stationarity + residuals.nonlinear_gap_norm
    if not s.idle_iterations or residual < s.least_residual / 2:
        s.least_residual, s.idle_iterations = residual, 0


def try_step(s: State) -> Outcome:
    step_to(s.alpha, s.x, s.move, s.lower, s.upper, s.side, s.trial_x)
    return ask_trial(s, then=Phase.TRIAL_POINT)


def ask_trial(s: State, then: Phase) -> Outcome:
    with_derivatives = s.settings.search_with_derivatives and not s.missing
    return s.ask(BOTH if with_derivatives else VALUES, then)


def trial_point(s: State) -> Outcome:
    merit, slope, violation = evaluate_merit(s)
    if not math.isfinite(merit + (slope or 0.0)):
        return Phase.SHORTEN
    if is_too_infeasible(s, violation):
        if s.gamma < math.inf and not s.trials and subproblem.can_raise_weight(s):
            subproblem.raise_weight(s)  # Violation is too cheap.
        s.events |= Event.VIOLATION_LIMITED
        return follow(s, linesearch.reject(s))
    corrected = None
    if s.y is not None and not s.trials and gauss_newton.may_reset(s):
        bending, corrected = gauss_newton.bend(s)
        if gauss_newton.shorten_if_bent(s, bending):
            return Phase.SUBPROBLEM

    is_lower = merit < s.merit - linesearch.noise(s)
    if not is_lower and s.sizes.ncnln and gains_feasibility(s):
        return take_step(s, slope, is_progress=True)
    decision = linesearch.decide(s, merit, slope)
    if decision is linesearch.ACCEPT:
        return take_step(s, slope, is_lower)
    if corrected is not None and decision is linesearch.TRY_AGAIN and not s.best_alpha:
        s.trial_x[:] = corrected
        return ask_trial(s, then=Phase.CORRECTED_POINT)
    return follow(s, decision)


def is_too_infeasible(s: State, violation: float) -> bool:
    """Where the constraints are far from holding, the merit function may fall without end."""
    limit, first = s.settings.violation_limit, s.first_violation
    if violation <= min(limit, MOST_VIOLATION_GROWTH) * first:
        return False
    with np.errstate(all="ignore"):
        present = np.maximum(s.c_lower - s.c, s.c - s.c_upper).max()
        terms = (np.abs(s.jacobian) @ np.abs(s.x)).max()
    ceiling = min(limit * first, max(MOST_VIOLATION_GROWTH * first, TOLERABLE_SHARE * terms))
    return bool(violation > max(present, ceiling))


def corrected_point(s: State) -> Outcome:
    """The first step of a fit failed, and was bent to follow the model. If in vain, search on."""
    following, s.alpha = s.alpha, s.far_alpha
    merit, slope, violation = evaluate_merit(s)
    target = linesearch.sufficiently_low(s) - linesearch.noise(s)
    is_lower = merit < target and math.isfinite(merit + (slope or 0.0))
    if is_lower and not is_too_infeasible(s, violation):
        s.events |= Event.HESSIAN_RESET
        return take_step(s, slope, is_progress=True)
    s.alpha = following
    return try_step(s)


def take_step(s: State, slope: float | None, is_progress: bool) -> Outcome:
    """Accept the trial point, once its derivatives are complete."""
    s.idle_iterations = 0 if is_progress else s.idle_iterations + 1
    if slope is not None:
        return Phase.ACCEPT
    if BOTH in (s.objective_need, s.constraint_need):
        return Phase.NEW_DERIVATIVES
    return s.ask(DERIVATIVES, then=Phase.NEW_DERIVATIVES)


def evaluate_merit(s: State) -> tuple[float, float | None, float]:
    """The merit function at the trial point, its slope if known, and the largest violation."""
    merit, slope, violation = take_values(s), 0.0, 0.0
    has_slope = BOTH in (s.objective_need, s.constraint_need) and not has_unknown(
        s.trial_derivatives
    )
    if has_slope:
        form_gradient(s)
        slope = inner(s.trial_g, s.p)
    if s.sizes.ncnln:
        terms, terms_slope, violation = merit_terms(
            s.alpha,
            s.trial_c,
            s.trial_jacobian if has_slope else None,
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
    return merit, slope if has_slope else None, violation


def gains_feasibility(s: State) -> bool:
    """Whether to take a step that the merit function refuses, for the violation it removes.

    F may rise by twice what the multipliers charge for the violation. Each such step narrows the
    funnel that the next must pass, so they cannot cycle.
    """
    before, after, price = violation_sums(s.c, s.trial_c, s.c_lower, s.c_upper, s.mu)
    if before <= s.settings.nonlinear_tolerance or s.trial_f > s.f + 2 * price:
        return False
    if after > MORE_FEASIBLE * min(before, s.funnel):
        return False
    s.funnel = min(MORE_FEASIBLE * s.funnel, 100 * before)
    return True


def shorten(s: State) -> Outcome:
    """The functions, or their derivatives, are undefined at the trial point."""
    s.events |= Event.UNDEFINED_POINT
    decision = linesearch.reject(s)
    if decision is linesearch.FAIL and s.fallback == Verdict.NO_PROGRESS:
        s.fallback = Verdict.UNDEFINED
    return follow(s, decision)


def follow(s: State, decision: linesearch.Decision) -> Outcome:
    return try_step(s) if decision is linesearch.TRY_AGAIN else Phase.RECOVER
