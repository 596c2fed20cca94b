"""The documented tests for a solution. A success that they suggest is confirmed in `claim.py`."""

import math

import numpy as np

from . import merit
from .kernels.extents import gaps
from .kernels.qp import Summary
from .kernels.residuals import Residuals
from .protocol import Inquiry, Tests, Verdict
from .state import State

LENIENCE = 100.0  # A tolerance meant for sizes near 1 serves for those this much smaller.
OUT_OF_SIGHT = 1e3  # A promised decrease within this many times F's error cannot be searched for.


def scaled_violation(r: Residuals) -> float:
    return r.violation / (1 + r.largest_x)


def scaled_complementarity(r: Residuals, unit: float = 1.0) -> float:
    return r.complementarity / max(unit, r.largest_multiplier)


def accuracy(s: State) -> float:
    """The relative accuracy wanted in x and in the gradient."""
    tolerance = s.settings.optimality_tolerance
    return tolerance if s.settings.test_complementarity else math.sqrt(tolerance)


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
        if settings.test_complementarity:  # On a flat objective, go on while that pays.
            converged |= qp.curvature <= tolerance**2 * (min(1.0, 1 / s.f_unit) + abs(s.f))

    claim, holds = None, feasible and linear_gap <= settings.linear_tolerance
    if qp.infeasible or s.inquiries & Inquiry.CLAIM:
        return Tests(converged, stationary, feasible, False, None)
    if holds and error <= tolerance and (converged or settings.test_complementarity):
        claim = Verdict.OPTIMAL
    elif error <= 100 * tolerance or qp.curvature <= OUT_OF_SIGHT * merit.noise(s):
        claim = Verdict.NEARLY_OPTIMAL
    return Tests(converged, stationary, feasible, holds and converged and stationary, claim)
