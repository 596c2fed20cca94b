"""What to try when no better point can be found, before giving up."""

import math

import numpy as np

from .. import hessian, merit
from ..kernels.points import all_finite, locate, scatter_from, step_to
from ..kernels.qp import find_feasible_point
from ..protocol import BOTH, Outcome, Phase, Verdict
from ..state import State
from ..trial import take_values
from . import elastic, gauss_newton, searching
from .elastic import Elastic
from .searching import Progress

ESCAPE_DISTANCE = 0.1  # relative to 1 + |x|


def recover(s: State) -> Outcome:
    is_infeasible = s.fallback == Verdict.NONLINEAR_INFEASIBLE
    if is_infeasible and s[Elastic].can_raise_price:
        s[Elastic].raise_price()
        return Phase.SUBPROBLEM
    failures = s[Progress].count_failure()
    if failures == 1:
        if gauss_newton.restore(s):
            return Phase.SUBPROBLEM
        failures = s[Progress].count_failure()
    if failures == 2:
        forget(s)
        return Phase.SUBPROBLEM
    if is_infeasible and not s.escapes:
        return escape(s)
    return Verdict(s.fallback)


def forget(s: State) -> None:
    hessian.reset(s)
    gauss_newton.discard(s)
    merit.forget(s)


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
    elastic.begin(s)
    searching.begin(s)
    s.refreshing = True
    return Phase.NEW_DERIVATIVES
