"""The one place where a point is judged, from its residuals."""

import math
from typing import NamedTuple

from .differences import gradient_noise
from .kernels.qp import Summary
from .kernels.residuals import Residuals
from .state import State

# The documented tests pass anywhere if F or the multipliers are huge. So success also needs the
# Lagrangian's gradient to be this small beside F's; or the larger fraction, once progress ends.
STATIONARY, BARELY_STATIONARY = 3e-5, 1e-3


class Tests(NamedTuple):
    converged: bool
    """The iterates have settled."""
    stationary: bool
    feasible: bool
    optimal: bool
    acceptable: bool
    """Good enough to be called a solution, should no further progress be possible."""


def scaled_violation(r: Residuals) -> float:
    return r.violation / (1 + r.largest_x)


def scaled_complementarity(r: Residuals) -> float:
    return r.complementarity / max(1.0, r.largest_multiplier)


def judge(s: State, qp: Summary, r: Residuals) -> Tests:
    settings = s.settings
    feasible = r.nonlinear_gap <= settings.nonlinear_tolerance
    if not settings.sense:
        feasible = r.violation <= settings.nonlinear_tolerance
        return Tests(True, True, feasible, feasible, feasible)

    if settings.test_complementarity:
        tolerance = settings.optimality_tolerance
        gap = scaled_complementarity(r)
        converged, stationary, nearly = True, gap <= tolerance, gap <= 100 * tolerance
    else:
        tolerance = math.sqrt(settings.optimality_tolerance)
        converged = qp.step_norm <= tolerance * (1 + r.norm_x)
        stationary = nearly = qp.norm_gz <= tolerance * (1 + max(1 + abs(s.f), qp.norm_free_g))
    on_working_set = r.linear_gap <= settings.linear_tolerance
    if not (feasible and on_working_set) or qp.infeasible:
        return Tests(converged, stationary, feasible, False, False)
    # In a badly scaled fit the gradient stays large, but the residuals are orthogonal to J.
    is_orthogonal = (
        s.is_gauss_newton and not s.damping and qp.curvature <= settings.optimality_tolerance * s.f
    )
    if not nearly:
        return Tests(converged, stationary, feasible, False, bool(is_orthogonal))

    excess = (r.stationarity - gradient_noise(s)) / max(1.0, r.norm_g)
    optimal = converged and stationary and excess <= max(STATIONARY, 10 * tolerance)
    acceptable = excess <= max(BARELY_STATIONARY, 10 * tolerance) or bool(is_orthogonal)
    return Tests(converged, stationary, feasible, optimal, acceptable)
