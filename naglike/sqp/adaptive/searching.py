"""The search along p: evaluates the merit function wherever the Bracket asks for it."""

import math

import numpy as np

from ...qp.solver import Summary
from ..derivatives import differences
from ..kernels.residuals import Residuals, Tests
from ..layout import Part
from ..protocol import Event, Outcome, Phase, Reason
from ..state import State
from ..step import merit, stepping
from ..step.merit import Merit
from ..verdict.incumbent import LESS_VIOLATION
from . import elastic, gauss_newton, retreat
from .elastic import Elastic
from .linesearch import Bracket, Origin

NEARLY_STATIONARY = 3e-5  # |Z'g| beside |g|, at which differences turn central
MOST_IDLE_ITERATIONS = 5  # in a row that change the merit function by no more than rounding
MOST_VIOLATION_GROWTH = 100.0  # over the first iterate's violation, or over 1


class Progress(Part):
    idle_iterations: int
    first_violation: float  # or 1, if that is larger; 0 before the first search
    funnel: float  # the most violation that a step taken for feasibility's sake may leave


def begin(s: State) -> None:
    retreat.begin(s)
    progress = s[Progress]
    progress.idle_iterations, progress.first_violation, progress.funnel = 0, 0.0, math.inf


def origin(s: State) -> Origin:
    phi = s[Merit]
    return Origin(phi.value, phi.slope, merit.size(s), merit.noise(s))


def open_merit(s: State, qp: Summary) -> None:
    if s.sizes.ncnln and 0 < s.last_step < 1:
        merit.refresh(s)  # Stale multipliers and their penalties would keep the steps short.
    merit.open_along_p(s, qp, s[Elastic].gamma)


def search(s: State, qp: Summary, residuals: Residuals, tests: Tests) -> Outcome:
    progress, start = s[Progress], origin(s)
    is_near = tests.feasible or tests.claim
    if is_near and differences.are_forward(s) and is_nearly_stationary(s, qp, residuals):
        differences.turn_central(s)
    if retreat.is_trapped(s, residuals):
        return Reason.TRAPPED
    if s.reason == Reason.INFEASIBLE_QP and not s[Elastic].can_raise_weight:
        s.reason = Reason.LEAST_VIOLATION
    if qp.violated and elastic.is_exhausted(s, qp, residuals):
        return give_up(s)
    is_downhill = 0 < qp.step_norm < math.inf and start.slope < start.noise
    if not is_downhill or progress.idle_iterations >= MOST_IDLE_ITERATIONS:
        return give_up(s)
    if not progress.first_violation:
        progress.first_violation = max(1.0, residuals.violation)
    first, least, most = stepping.limits(s, qp, residuals, retreat.step_limit(s))
    s[Bracket].begin(start, least, most)
    return try_step(s, first)


def is_nearly_stationary(s: State, qp: Summary, residuals: Residuals) -> bool:
    """Where evaluations are dear, forward differences serve until |Z'g| is near their own error."""
    near = NEARLY_STATIONARY if s.settings.surveys_intervals else 10 * math.sqrt(s.precision)
    return qp.norm_gz <= near * (1 + residuals.norm_g)


def try_step(s: State, alpha: float) -> Outcome:
    return stepping.try_step(s, alpha, Phase.ADAPTIVE_TRIAL_POINT) if alpha else give_up(s)


def give_up(s: State) -> Outcome:
    s[Progress].idle_iterations = 0
    return Phase.END_PASS


def trial_point(s: State) -> Outcome:
    value, slope, violation = merit.at_trial_point(s)
    bracket, start = s[Bracket], origin(s)
    may_damp = s.y is not None and not bracket.trials and gauss_newton.may_reset(s)
    if not math.isfinite(value + (slope or 0.0)):
        # A model that overflows is as far from linear as can be, so a better direction is needed.
        is_damped = may_damp and gauss_newton.damp_if_curved(s, math.inf)
        return Phase.SUBPROBLEM if is_damped else Phase.SHORTEN
    if is_too_infeasible(s, violation):
        s.events |= Event.VIOLATION_LIMITED
        return try_step(s, bracket.reject(start, s.alpha))
    corrected = None
    if may_damp:
        correction, corrected = gauss_newton.second_order_correction(s)
        if gauss_newton.damp_if_curved(s, correction):
            return Phase.SUBPROBLEM

    is_lower = value < start.value - start.noise
    if not is_lower and s.sizes.ncnln and gains_feasibility(s):
        return take_step(s, slope, is_progress=True)
    alpha = bracket.judge(start, s.alpha, value, slope, s.settings.search_tolerance)
    if alpha == s.alpha:
        return take_step(s, slope, is_lower)
    if corrected is not None and alpha and not bracket.best:
        s.trial_x[:], s.alpha = corrected, alpha
        return stepping.ask_trial(s, Phase.CORRECTED_POINT)
    return try_step(s, alpha)


def is_too_infeasible(s: State, violation: float) -> bool:
    """Where the constraints are far from holding, the merit function may fall without end."""
    ceiling = min(s.settings.violation_limit, MOST_VIOLATION_GROWTH) * s[Progress].first_violation
    if violation <= ceiling:
        return False
    with np.errstate(all="ignore"):
        return bool(violation > np.maximum(s.c_lower - s.c, s.c - s.c_upper).max())


def corrected_point(s: State) -> Outcome:
    """After the second-order correction to a fit's failed step. If it fails too, search on."""
    following, s.alpha = s.alpha, s[Bracket].far
    (value, slope, violation), start = merit.at_trial_point(s), origin(s)
    is_lower = value < start.sufficiently_low(s.alpha) - start.noise
    if is_lower and math.isfinite(value + (slope or 0.0)) and not is_too_infeasible(s, violation):
        s.events |= Event.HESSIAN_RESET
        return take_step(s, slope, is_progress=True)
    return try_step(s, following)


def take_step(s: State, slope: float | None, is_progress: bool) -> Outcome:
    progress = s[Progress]
    progress.idle_iterations = 0 if is_progress else progress.idle_iterations + 1
    return stepping.take_step(s, slope)


def gains_feasibility(s: State) -> bool:
    """Whether to take a step that the merit function refuses, for the violation it removes.

    F may rise by twice the multipliers times the violations. Each such step narrows the
    funnel that the next must pass, so they cannot cycle.
    """
    progress = s[Progress]
    before, after, penalty = merit.violation_sums(s)
    if before <= s.settings.nonlinear_tolerance or s.trial_f > s.f + 2 * penalty:
        return False
    if after > LESS_VIOLATION * min(before, progress.funnel):
        return False
    progress.funnel = min(LESS_VIOLATION * progress.funnel, 100 * before)
    return True


def shorten(s: State) -> Outcome:
    alpha = s[Bracket].reject(origin(s), s.alpha)
    if not alpha and s.reason == Reason.NO_DESCENT:
        s.reason = Reason.UNDEFINED_STEP
    return try_step(s, alpha)
