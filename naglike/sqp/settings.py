"""What a caller may choose about a solve. Tuning constants live beside the code that they tune."""

import math
from dataclasses import dataclass

from .protocol import CurvatureCheck, Method


@dataclass(frozen=True, kw_only=True)
class Settings:
    method: Method
    """The rules to begin with."""
    allows_rescue: bool = True
    """Whether to restart, to change units or to go back to a better point."""
    curvature_check: CurvatureCheck = CurvatureCheck.YES
    sense: float = 1.0
    """1 to minimise, -1 to maximise, 0 to ignore the objective."""
    least_squares: bool = False
    warm_start: bool
    crash_tolerance: float
    elastic_bounds: bool = True
    """Whether the least infeasible point of an infeasible problem may violate the bounds."""

    infinite_bound: float
    infinite_step: float
    infinite_objective: float = math.inf
    precision: float
    linear_tolerance: float
    nonlinear_tolerance: float
    optimality_tolerance: float
    test_complementarity: bool = False
    """Stop on a scaled complementarity gap, not on the step and the projected gradient."""

    major_limit: int
    minor_limit: int
    total_minor_limit: float = math.inf

    search_tolerance: float
    search_with_derivatives: bool = True
    extrapolates: bool = True
    """Whether a step may pass 1, if the constraints are all linear."""
    step_limit: float
    violation_limit: float = math.inf

    elastic_allowed: bool = True
    elastic_at_start: bool = False
    elastic_weight: float = 100.0

    gauss_newton_start: bool = False
    reset_frequency: float = math.inf

    incomplete: int
    """The groups of functions that are declared to lack some derivatives."""
    forward_interval: float | tuple[float, ...]
    """Relative to 1 + |x|, for all variables or for each. Zero means that they are chosen."""
    central_interval: float
    surveys_intervals: bool = True
    """Whether to spend evaluations on choosing intervals, and on central ones at a solution."""
    intervals_follow_x: bool = True
    """Whether given intervals scale with the current point, not the start."""

    check_direction: bool
    check_ratio: float = -0.9
    """Of each element of the cheap check's direction to the last."""
    check_norm: int = 2
    """The norm of x that its step is relative to."""
    check_elements: int
    """The groups whose derivatives are checked one by one."""
    wrong_error: float
    """An element is wrong if it is out by this much of its estimate."""
    check_at_start: bool
    """Check at the caller's point, not the first feasible one."""
    objective_columns: range
    constraint_columns: range

    def forward_interval_of(self, j: int) -> float:
        given = self.forward_interval
        return given[j] if isinstance(given, tuple) else given
