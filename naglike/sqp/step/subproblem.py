"""The QP subproblem, whose solution p is the search direction:

minimise g'p + p'Hp / 2  subject to  lower <= (x + p, A x + A p, c + J p) <= upper.
"""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from ...qp.solver import Summary, solve_qp
from ..kernels.points import locate
from ..kernels.residuals import Residuals, residuals
from ..protocol import Integers, Reals, Side
from ..state import State
from .direct import solve_at_iterate
from .hessian import Kept, diagonal

HUGE_MULTIPLIER = 1e6  # beside the gradient
TIGHT = 1e-11  # a feasibility tolerance for moves of about 1


def tracer(s: State) -> Callable[[Summary], None] | None:
    if s.observer and s.observer.watches_minors:
        return partial(s.observer.minor_iteration, s)
    return None


def solve(s: State, gamma: float = math.inf) -> tuple[Summary, Residuals]:
    """Find p, its working set and its multipliers. A finite `gamma` is the weight of elastic
    mode, in which the nonlinear rows may be violated."""
    observer = s.observer
    trace = tracer(s) if observer else None
    qp = solve_at_iterate(s, s.R, s[Kept].factors, s.jacobian, gamma, trace)
    s.minors += qp.iterations
    if qp.infeasible:
        s.multipliers[:] = 0
    if observer:
        observer.subproblem_solved(s, qp)
    return qp, residuals(s)


def towards_feasibility(s: State) -> tuple[Summary, Residuals]:
    """The same with no objective but the step's length, relative to each variable's value."""
    settings, sizes = s.settings, np.maximum(np.abs(s.x), np.abs(s.x0))
    R = np.diag(1 / np.where(sizes > 0, sizes, 1.0))
    qp = solve_qp(
        0 * sizes, R, s[Kept].factors[:0], s.a, s.jacobian, s.lower, s.upper, s.point, s.side,
        s.move, s.multipliers, settings.linear_tolerance, settings.nonlinear_tolerance,
        HUGE_MULTIPLIER, settings.minor_limit, None,
    )  # fmt: skip
    s.minors, s.multipliers[:] = s.minors + qp.iterations, 0
    return qp, residuals(s)


def is_nearly_infeasible(s: State, r: Residuals) -> bool:
    """Whether the QP met its constraints only by a huge step, as a huge multiplier shows."""
    is_violated = r.violation > s.settings.nonlinear_tolerance
    return is_violated and r.largest_nonlinear_multiplier > HUGE_MULTIPLIER * (1 + r.norm_g)


def correction(s: State, gradient: Reals) -> tuple[Summary, Reals, Integers]:
    """The move and working set of the same QP posed at the trial point, with another gradient."""
    (point, move, multipliers), side = np.empty((3, s.sizes.total)), s.side.copy()
    locate(s.trial_x, s.a, s.trial_c, point)
    settings = s.settings
    qp = solve_qp(
        gradient, s.R, s[Kept].factors, s.a, s.jacobian, s.lower, s.upper, point, side, move,
        multipliers, settings.linear_tolerance, settings.nonlinear_tolerance, math.inf,
        settings.minor_limit, None,
    )  # fmt: skip
    return qp, move, side


def within_cone(
    s: State, gradient: Reals, R: Reals, lower: Reals, upper: Reals, side: Integers
) -> tuple[Reals, Reals]:
    """The move and the multipliers of the same QP with another gradient, and limits on the move
    that are all zero or infinite."""
    move, multipliers, origin = np.zeros((3, s.sizes.total))
    qp = solve_qp(
        gradient, R, s[Kept].factors, s.a, s.jacobian, lower, upper, origin, side, move,
        multipliers, TIGHT, TIGHT, math.inf, s.settings.minor_limit, None,
    )  # fmt: skip
    return (origin, origin) if qp.infeasible else (move, multipliers)


def least_squares_multipliers(s: State) -> Reals:
    """Those of the working set that best balance g alone.

    H weighs the variables. Only its diagonal does, unless that would cost the kept factors.
    """
    is_working, kept = s.side > Side.INACTIVE, s[Kept].factors
    limit, side = np.where(is_working, 0, math.inf), is_working * np.int64(Side.EQUALITY)
    R = s.R if kept.size else np.diag(np.sqrt(diagonal(s)))
    return within_cone(s, s.g, R, -limit, limit, side)[1]


@np.errstate(all="ignore")
def over_rows(gradient: Reals, R: Reals, rows: Reals, lower: Reals, upper: Reals) -> Reals:
    """The solution of a QP of its own, with lower <= rows @ p <= upper, which p = 0 satisfies."""
    n, lengths = gradient.size, np.abs(rows).max(axis=1, initial=0)
    is_kept, free = lengths > 0, np.full(n, math.inf)
    lengths = lengths[is_kept]
    rows = np.ascontiguousarray(rows[is_kept] / lengths[:, None])
    lower, upper = (
        np.append(-free, lower[is_kept] / lengths),
        np.append(free, upper[is_kept] / lengths),
    )
    (move, multipliers, origin), side = np.zeros((3, lower.size)), np.zeros(lower.size, np.int64)
    qp = solve_qp(
        gradient, R, np.empty(0), rows, rows[:0], lower, upper, origin, side, move, multipliers,
        TIGHT, TIGHT, math.inf, 10 * side.size, None,
    )  # fmt: skip
    return np.zeros(n) if qp.infeasible else move[:n]
