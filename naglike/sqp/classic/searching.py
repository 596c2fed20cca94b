"""The search along p: evaluates the merit function wherever the Interval asks for it."""

import math

import numpy as np

from ...linalg.matrices import vector_times
from ...qp.solver import Summary
from ..kernels.points import inner
from ..kernels.residuals import Residuals, Tests
from ..protocol import Outcome, Phase
from ..state import State
from ..step import merit, stepping
from ..step.merit import Merit
from . import trouble
from .linesearch import Interval
from .quasi_newton import Step

TRIAL = Phase.CLASSIC_TRIAL_POINT
LEAST_STEP = 2e-13  # of p, beside |x|


def step_length(s: State, qp: Summary, residuals: Residuals) -> float:
    """The step just taken; but where none has been, or p is too short to search along, p."""
    if s.settings.least_squares and qp.curvature <= merit.noise(s) and is_orthogonal(s):
        s[Step].length = 0.0  # As if taken: it must stand when differences are made again.
        return 0.0
    least = max(s.settings.precision, LEAST_STEP) * (1 + residuals.norm_x)
    return s[Step].length if s.major and qp.step_norm > least else qp.step_norm


@np.errstate(all="ignore")
def is_orthogonal(s: State) -> bool:
    """Whether a fit's residuals are at right angles to J's columns, to working precision.

    The Lagrangian's gradient is then rounding error. So is p, however long a singular J makes it.
    """
    n, J = s.sizes.n, s.objective_derivatives
    linear_forces = s.multipliers[:n] + vector_times(s.multipliers[n : s.sizes.linear], s.a)
    lengths = np.sqrt(np.einsum("ij,ij->j", J, J)) * math.sqrt(2 * s.f)
    slopes = s.g - vector_times(s.mu, s.jacobian) - linear_forces
    return bool((np.abs(slopes) <= s.precision * lengths).all())


def search(s: State, qp: Summary, residuals: Residuals, tests: Tests) -> Outcome:
    if reason := trouble.at_iterate(s, qp, residuals, s[Step].length):
        return Phase.END_PASS if tests.claim and tests.feasible else reason
    slope = s[Merit].slope
    if not (0 < qp.step_norm < math.inf and slope < merit.noise(s)):
        return Phase.END_PASS
    first, least, most = stepping.limits(s, qp, residuals, s.settings.step_limit)
    s[Interval].begin(slope, least, most)
    s[Step].curvature = qp.curvature
    return stepping.try_step(s, first, TRIAL)


def trial_point(s: State) -> Outcome:
    value, slope, violation = merit.at_trial_point(s)
    if not math.isfinite(value + (slope or 0.0)):
        return Phase.SHORTEN
    phi, eta = s[Merit], s.settings.search_tolerance
    alpha = s[Interval].judge(s.alpha, value - phi.value, slope, phi.slope, eta, merit.noise(s))
    if alpha != s.alpha:
        return stepping.try_step(s, alpha, TRIAL)
    if reason := trouble.with_step(s, violation):
        return reason
    s[Step].length = alpha * math.sqrt(inner(s.p, s.p))
    return stepping.take_step(s, slope)


def shorten(s: State) -> Outcome:
    return stepping.try_step(s, s[Interval].reject(s.alpha, s[Merit].slope), TRIAL)
