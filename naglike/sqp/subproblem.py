"""The QP subproblem, and when it turns elastic.

In elastic mode the nonlinear constraints may be violated at a price gamma a unit. The mode begins
when a QP is infeasible or its multipliers are huge, and gamma rises tenfold whenever the elastic
problem is nearly solved at a point that is still infeasible.
"""

import math
from collections.abc import Callable
from functools import partial

from .kernels.qp import Summary, solve_qp
from .kernels.residuals import Residuals, measure
from .protocol import Event
from .state import State

MOST_INCREASES = 8
NEARLY_SOLVED, SOLVED = 1e-4, 1e-8  # elastic gains
HUGE_MULTIPLIER = 1e6  # beside the gradient


def tracer(s: State) -> Callable[[Summary], None] | None:
    if s.observer and s.observer.watches_minors:
        return partial(s.observer.minor_iteration, s)
    return None


def solve_once(s: State) -> tuple[Summary, Residuals]:
    settings = s.settings
    qp = solve_qp(
        s.g,
        s.R,
        s.a,
        s.jacobian,
        s.lower,
        s.upper,
        s.point,
        s.side,
        s.move,
        s.multipliers,
        settings.linear_tolerance,
        settings.nonlinear_tolerance,
        s.gamma,
        settings.minor_limit,
        tracer(s),
    )
    s.minors += qp.iterations
    if qp.infeasible:
        s.multipliers[:] = 0
    if s.observer:
        s.observer.subproblem_solved(s, qp)
    return qp, measure(s.g, s.a, s.jacobian, s.lower, s.upper, s.point, s.side, s.multipliers)


def solve(s: State) -> tuple[Summary, Residuals]:
    """Find the search direction, its working set and its multipliers."""
    qp, residuals = solve_once(s)
    if s.gamma == math.inf and s.settings.elastic_allowed and needs_elastic(s, qp, residuals):
        s.gamma = s.settings.elastic_weight * (1 + residuals.norm_g)
        qp, residuals = solve_once(s)
    while qp.violated and can_raise_weight(s) and elastic_gain(s, qp, residuals) < NEARLY_SOLVED:
        raise_weight(s)
        qp, residuals = solve_once(s)
    if qp.violated or qp.infeasible:
        s.events |= Event.INFEASIBLE_QP
    if qp.truncated:
        s.events |= Event.TRUNCATED_QP
    return qp, residuals


def needs_elastic(s: State, qp: Summary, residuals: Residuals) -> bool:
    if qp.infeasible or s.settings.elastic_at_start:
        return True
    huge = HUGE_MULTIPLIER * (1 + residuals.norm_g)
    return residuals.violation > s.settings.nonlinear_tolerance and (
        residuals.largest_nonlinear_multiplier > huge
    )


def elastic_gain(s: State, qp: Summary, residuals: Residuals) -> float:
    """The decrease that the elastic QP promises, over the price of the present violations."""
    if residuals.violation <= s.settings.nonlinear_tolerance:
        return math.inf
    price = s.gamma * residuals.violation_sum
    return (price - s.gamma * qp.infeasibility - qp.slope) / price


def is_exhausted(s: State, qp: Summary, residuals: Residuals) -> bool:
    """Whether the violation is at a stationary point, whatever its price."""
    return not can_raise_weight(s) and elastic_gain(s, qp, residuals) < SOLVED


def can_raise_weight(s: State) -> bool:
    return s.weight_increases < MOST_INCREASES


def raise_weight(s: State) -> None:
    s.gamma *= 10
    s.weight_increases += 1
