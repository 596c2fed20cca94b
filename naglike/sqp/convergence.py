"""The documented tests for a solution. A success that they suggest is confirmed in `claim.py`."""

import math

import numpy as np

from . import merit
from .derivatives import differences
from .kernels.extents import gaps
from .kernels.points import distance
from .kernels.residuals import Residuals
from .protocol import Inquiry, Tests, Verdict
from .qp.solver import Summary
from .scales import Scales
from .state import State

LENIENCE = 100.0  # A tolerance meant for sizes near 1 serves for those this much smaller.
NEARLY = 100.0  # times the accuracy wanted
OUT_OF_SIGHT = 1e3  # A promised decrease within this many times F's error cannot be searched for.
BARELY_STATIONARY = 1e-3  # the gradient, beside its change over a move of one size


def scaled_violation(r: Residuals) -> float:
    return r.violation / (1 + r.largest_x)


def scaled_complementarity(r: Residuals, unit: float = 1.0) -> float:
    return r.complementarity / max(unit, r.largest_multiplier)


def accuracy(s: State) -> float:
    """The relative accuracy wanted in x and in the gradient."""
    tolerance = s.settings.optimality_tolerance
    return min(tolerance, 1e100) if s.settings.test_complementarity else math.sqrt(tolerance)


def largest_gaps(s: State, r: Residuals) -> tuple[float, float]:
    """Those of the linear and the nonlinear constraints, in the units of their tolerances."""
    if not s.rescalings:
        return r.linear_gap, r.nonlinear_gap
    gap = gaps(s.point, s.lower, s.upper, s.side) * np.maximum(s.unit, 1 / LENIENCE)
    linear = s.sizes.linear
    return gap[:linear].max(), gap[linear:].max(initial=0.0)


def gradient_error(s: State, qp: Summary, r: Residuals, f_unit: float) -> float:
    if s.settings.test_complementarity:
        return scaled_complementarity(r, f_unit)
    return qp.norm_gz / (f_unit + max(f_unit + abs(s.f), qp.norm_free_g))


def claim_at_start(s: State, qp: Summary, r: Residuals) -> Verdict | None:
    """A gradient that is only rounding error looks like that of a tiny F, but leads nowhere."""
    if s.f_unit >= 1 or distance(s.x, s.anchor) > 10 * accuracy(s):
        return None
    error = gradient_error(s, qp, r, 1 / s.f_unit) / accuracy(s)
    return Verdict.OPTIMAL if error <= 1 else Verdict.NEARLY_OPTIMAL if error <= NEARLY else None


def imbalance(s: State, r: Residuals) -> float:
    """The Lagrangian's gradient, less what the error of differences explains."""
    noise = differences.gradient_noise(s)
    return r.stationarity - (0.0 if noise is None else 3 * math.hypot(*noise))


def judge(s: State, qp: Summary, r: Residuals, step: float) -> Tests:
    settings, tolerance = s.settings, accuracy(s)
    linear_gap, nonlinear_gap = largest_gaps(s, r)
    feasible = nonlinear_gap <= settings.nonlinear_tolerance
    if not settings.sense:
        converged = stationary = True
        error = 0.0
    else:
        # A large unit of F must not loosen the test, unless no further progress is possible.
        error = gradient_error(s, qp, r, 1.0)
        stationary = error <= tolerance >= gradient_error(s, qp, r, min(1.0, 1 / s.f_unit))
        converged = step <= tolerance * (1 + r.norm_x)
        if settings.test_complementarity and step < math.inf:  # A flat F may still fall.
            size = min(1.0, 1 / s.f_unit) + abs(s.f)
            converged |= qp.curvature <= tolerance**2 * size and abs(qp.slope) <= tolerance * size

    holds = feasible and linear_gap <= settings.linear_tolerance
    is_passed = holds and error <= tolerance and (converged or settings.test_complementarity)
    claim = None
    if not (qp.infeasible or s.inquiries & Inquiry.CLAIM):
        claim = best_claim(s, qp, r, error / tolerance, is_passed)
    is_optimal = claim == Verdict.OPTIMAL and is_passed and converged and stationary
    return Tests(converged, stationary, feasible, is_optimal, claim)


def best_claim(
    s: State, qp: Summary, r: Residuals, error: float, is_passed: bool
) -> Verdict | None:
    if claim := claim_at_start(s, qp, r):
        return claim
    if error > NEARLY and qp.curvature > OUT_OF_SIGHT * merit.noise(s):
        return None
    least = imbalance(s, r) / max(BARELY_STATIONARY, 10 * accuracy(s))  # steepness to excuse it
    steepness = max(r.norm_g, 1.0 if error <= NEARLY else 0.0)
    if s.settings.sense and least > steepness and least > s[Scales].response.max():
        return None
    return Verdict.OPTIMAL if is_passed else Verdict.NEARLY_OPTIMAL
