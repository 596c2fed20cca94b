"""When the classic rules are failing, and so hand over to the adaptive ones.

No sign here depends on the iteration limit, and none shows in a run that is going well.
"""

import numpy as np

from ...qp.solver import Summary
from ..kernels.residuals import Residuals
from ..layout import Part
from ..protocol import Reason
from ..state import State
from ..step import subproblem
from ..step.pace import TINY_STEP, patience

SHORT_STEP = 0.2
MOST_SLOW_PERIODS = 5  # Steps that look good can crawl too.
WILD_GROWTH = 1e4  # over the first iterate's violation, or over 1
VANISHED = 1e-8  # A model whose values shrink by this factor no longer depends on its parameters.


class Signs(Part):
    poor_steps: int  # in quarters
    slow_periods: int  # of `patience` iterations, since the residuals last fell tenfold
    least_residual: float
    first_violation: float


def at_iterate(s: State, qp: Summary, residuals: Residuals, moved: float) -> Reason | None:
    """Why not to search on from an iterate that is no solution. None if all is well.

    A step is poor if the search cut it short, or if it hardly moved x. A good one makes up for a
    quarter of a poor one, and a tenfold fall in the residuals for all. The published runs reach 6.
    """
    if not s.settings.allows_rescue:
        return None
    signs, residual = s[Signs], residuals.stationarity + residuals.nonlinear_gap_norm
    if not s.major:
        signs.first_violation = max(1.0, residuals.violation)
    if not s.major or residual < signs.least_residual / 10:
        signs.least_residual, signs.poor_steps, signs.slow_periods = residual, 0, 0
    elif s.alpha < SHORT_STEP or moved < TINY_STEP * (1 + residuals.norm_x):
        signs.poor_steps += 4
    elif signs.poor_steps:
        signs.poor_steps -= 1
    if s.major % patience(s) == 0:
        signs.slow_periods += 1

    if not qp.violated and subproblem.is_nearly_infeasible(s, residuals):
        return Reason.ALL_BUT_INFEASIBLE
    if signs.poor_steps > 4 * patience(s) or signs.slow_periods > MOST_SLOW_PERIODS:
        return Reason.POOR_STEPS
    return None


def with_step(s: State, violation: float) -> Reason | None:
    """Why not to take the step just found, from which the solve would hardly come back."""
    if not s.settings.allows_rescue:
        return None
    if violation > WILD_GROWTH * s[Signs].first_violation:
        return Reason.WILD_VIOLATION
    if s.y is None:
        return None
    if s.alpha < TINY_STEP and s.settings.gauss_newton_start:  # With H = J'J it should be near 1.
        return Reason.CURVED_MODEL
    before, after = (np.abs(v[: s.sizes.terms]).max() for v in (s.values, s.trial_values))
    return Reason.VANISHING_MODEL if after < VANISHED * before and s.y.any() else None
