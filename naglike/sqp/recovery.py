"""What to try when no better point can be found, before giving up."""

import math

import numpy as np

from . import differences, gauss_newton, hessian, subproblem
from .kernels.points import all_finite, locate, scatter_from, step_to
from .kernels.qp import find_feasible_point
from .objective import take_values
from .protocol import BOTH, Outcome, Phase, Verdict
from .state import State

ESCAPE_DISTANCE = 0.1  # relative to 1 + |x|


def recover(s: State) -> Outcome:
    s.idle_iterations = 0
    if differences.can_sharpen(s):
        return differences.sharpen(s)
    if s.fallback == Verdict.NEARLY_OPTIMAL and differences.narrow(s):
        return differences.sharpen(s)
    if s.fallback in (Verdict.OPTIMAL, Verdict.NEARLY_OPTIMAL):
        return Verdict(s.fallback)
    is_infeasible = s.fallback == Verdict.NONLINEAR_INFEASIBLE
    if is_infeasible and subproblem.can_raise_weight(s):
        subproblem.raise_weight(s)
        return Phase.SUBPROBLEM
    s.recoveries += 1
    if s.recoveries == 1 and gauss_newton.restore(s):
        return Phase.SUBPROBLEM
    if s.recoveries <= 2:
        s.recoveries = 2
        forget(s)
        return Phase.SUBPROBLEM
    if is_infeasible and not s.escapes:
        return escape(s)
    return Verdict(s.fallback)


def forget(s: State) -> None:
    hessian.reset(s)
    s.lam[:] = s.rho[:] = 0


def escape(s: State) -> Outcome:
    """Start again nearby. First derivatives cannot tell the violation's minimum from a saddle."""
    s.escapes += 1
    n, linear = s.sizes.n, s.sizes.linear
    lower, upper = s.lower[:linear], s.upper[:linear]
    point, move, side = np.empty(linear), np.empty(linear), np.zeros(linear, np.int64)
    scatter_from(s.x, ESCAPE_DISTANCE, lower, upper, s.query)
    locate(s.query, s.a, s.c[:0], point)
    tolerance, limit = s.settings.linear_tolerance, s.settings.minor_limit
    qp = find_feasible_point(
        n, s.a, lower, upper, point, side, move, np.empty(linear), tolerance, False, limit, None
    )
    if qp.infeasible or qp.truncated or not math.isfinite(qp.step_norm):
        return Verdict.NONLINEAR_INFEASIBLE
    step_to(1.0, s.query, move, lower, upper, side, s.trial_x)
    return s.ask(BOTH, then=Phase.ESCAPED)


def escaped(s: State) -> Outcome:
    is_defined = math.isfinite(take_values(s)) and all_finite(s.trial_c)
    if not (is_defined and all_finite(s.trial_derivatives)):
        return Verdict.NONLINEAR_INFEASIBLE
    forget(s)
    s.gamma, s.weight_increases, s.recoveries, s.refreshing = math.inf, 0, 0, True
    return Phase.NEW_DERIVATIVES
