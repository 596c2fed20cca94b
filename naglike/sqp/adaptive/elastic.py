"""When the QP subproblem turns elastic.

In elastic mode the nonlinear constraints may be violated, and the objective gains gamma times the
sum of the violations: an l1 penalty. The mode begins when a QP is infeasible or its multipliers are
huge. The weight gamma rises tenfold whenever the elastic problem is nearly solved at a point that
is still infeasible.
"""

import math

from ...qp.solver import Summary
from ..kernels.residuals import Residuals
from ..layout import Part
from ..state import State
from ..step import subproblem

MOST_INCREASES = 8  # of gamma
NEARLY_SOLVED, SOLVED = 1e-4, 1e-8  # elastic gains
RESTART_WEIGHT = 100.0  # the default gamma, which suits sizes near 1


class Elastic(Part):
    gamma: float  # infinite outside elastic mode
    increases: int

    @property
    def can_raise_weight(self) -> bool:
        return self.increases < MOST_INCREASES

    def raise_weight(self) -> None:
        self.gamma *= 10
        self.increases += 1


def begin(s: State) -> None:
    mode = s[Elastic]
    mode.gamma, mode.increases = math.inf, 0


def enter(s: State) -> None:
    s[Elastic].gamma = RESTART_WEIGHT


def direction(s: State) -> tuple[Summary, Residuals]:
    mode = s[Elastic]
    qp, residuals = subproblem.solve(s, mode.gamma)
    if mode.gamma == math.inf and s.settings.elastic_allowed and is_needed(s, qp, residuals):
        mode.gamma = s.settings.elastic_weight * (1 + residuals.norm_g)
        qp, residuals = subproblem.solve(s, mode.gamma)
    while qp.violated and mode.can_raise_weight and gain(s, qp, residuals) < NEARLY_SOLVED:
        mode.raise_weight()
        qp, residuals = subproblem.solve(s, mode.gamma)
    return qp, residuals


def is_needed(s: State, qp: Summary, residuals: Residuals) -> bool:
    is_wanted = qp.infeasible or s.settings.elastic_at_start
    return is_wanted or subproblem.is_nearly_infeasible(s, residuals)


def gain(s: State, qp: Summary, residuals: Residuals) -> float:
    """The decrease that the elastic QP promises, over the penalty on the present violations."""
    if residuals.violation <= s.settings.nonlinear_tolerance:
        return math.inf
    gamma = s[Elastic].gamma
    penalty = gamma * residuals.violation_sum
    return (penalty - gamma * qp.infeasibility - qp.slope) / penalty


def is_exhausted(s: State, qp: Summary, residuals: Residuals) -> bool:
    """Whether the violation is at a stationary point, whatever its weight."""
    return not s[Elastic].can_raise_weight and gain(s, qp, residuals) < SOLVED
