"""The one place where a point is judged, from its residuals."""

import math

from .derivatives.differences import gradient_noise
from .kernels.points import distance
from .kernels.qp import Summary
from .kernels.residuals import Residuals
from .protocol import Tests, Verdict
from .state import State

# The documented tests pass anywhere if F or the multipliers are huge. So success also needs the
# Lagrangian's gradient to be this small beside F's; or the larger fraction, once progress ends.
STATIONARY, BARELY_STATIONARY = 3e-5, 1e-3
TIME_TO_ADAPT = 4  # iterations, in each of which H can shrink a hundredfold


def scaled_violation(r: Residuals) -> float:
    return r.violation / (1 + r.largest_x)


def scaled_complementarity(r: Residuals) -> float:
    return r.complementarity / max(1.0, r.largest_multiplier)


def judge(s: State, qp: Summary, r: Residuals, step: float) -> Tests:
    settings = s.settings
    if not settings.sense:
        feasible = r.violation <= settings.nonlinear_tolerance
        return Tests(True, True, feasible, feasible, None)

    feasible = r.nonlinear_gap <= settings.nonlinear_tolerance
    if settings.test_complementarity:
        tolerance = settings.optimality_tolerance
        gap = scaled_complementarity(r)
        stationary, nearly = gap <= tolerance, gap <= 100 * tolerance
        # On a flat objective the gap is small far from the answer, so go on while that pays.
        converged = qp.curvature <= tolerance * tolerance * (1 + abs(s.f))
    else:
        tolerance = math.sqrt(settings.optimality_tolerance)
        stationary = nearly = qp.norm_gz <= tolerance * (1 + max(1 + abs(s.f), qp.norm_free_g))
        converged = False
    converged = converged or step <= tolerance * (1 + r.norm_x)
    if not (feasible and r.linear_gap <= settings.linear_tolerance) or qp.infeasible:
        return Tests(converged, stationary, feasible, False, None)

    excess = (r.stationarity - gradient_noise(s)) / max(1.0, r.norm_g) if nearly else math.inf
    is_solution = stationary and excess <= max(STATIONARY, 10 * tolerance)
    fallback = None
    is_doubtful = is_solution and converged and may_be_tiny_in_scale(s, qp, tolerance)
    if is_doubtful or (is_solution and settings.test_complementarity):
        fallback = Verdict.OPTIMAL
    elif excess <= max(BARELY_STATIONARY, 10 * tolerance):
        fallback = Verdict.NEARLY_OPTIMAL
    return Tests(
        converged, stationary, feasible, converged and is_solution and not is_doubtful, fallback
    )


def may_be_tiny_in_scale(s: State, qp: Summary, tolerance: float) -> bool:
    """An objective that is tiny throughout passes the tests anywhere, so use its own scale too."""
    if s.settings.warm_start or s.settings.least_squares:  # Then H has that scale already.
        return False
    if s.major >= TIME_TO_ADAPT and distance(s.x, s.anchor) <= 10 * tolerance:
        return False  # The start was the answer.
    return qp.norm_gz - gradient_noise(s) > 50 * tolerance * (abs(s.f) + s.largest_gradient)
