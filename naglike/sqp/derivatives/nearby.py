"""Points near the iterate that satisfy the bounds and the linear constraints.

A function may be undefined beyond either. Only where no direction stays inside, as for one variable
of a linear equality, does a difference leave a linear constraint.
"""

import math

import numpy as np

from ...linalg.matrices import times_vector
from ...qp.solver import find_feasible_point
from ..kernels.points import keeps_linear_rows, locate, scatter_from_iterate, step_to
from ..protocol import Reals, Side
from ..state import State
from ..step.hessian import Kept

MARGIN = 0.1  # of a scattered move, by which to clear an inequality
SHORT_MOVE, MODEST_MOVE, LEAP = 1e-4, 0.1, 2.0  # relative to 1 + |x|
SECOND_LOOK = 30.0  # An interval changes by this factor to tell curvature from noise or error.
FARTHEST = 1e3  # times a move, that a point may be shifted to make room for it


def project(s: State, x: Reals, lower: Reals, upper: Reals, holds: bool = False) -> bool:
    """Move x to nearby within other limits on (x, A x). False, with x unchanged, if none is.

    If it `holds` them, variables that are on a bound leave it only if they must.
    """
    n, linear, settings = s.sizes.n, s.sizes.linear, s.settings
    if not (lower <= upper).all():
        return False
    (point, move, multipliers), side = np.empty((3, linear)), np.zeros(linear, np.int64)
    start = x.clip(lower[:n], upper[:n])
    if holds:
        side[:n][start == upper[:n]] = Side.AT_UPPER
        side[:n][start == lower[:n]] = Side.AT_LOWER
    locate(start, s.a, s.c[:0], point)
    rounding = 1e-14 * (1 + float(np.abs(point).max()))
    limit = max(settings.minor_limit, 10 * linear)
    kept = None if s.subproblems else s[Kept].factors  # Later, that would cost the QP its Rz.
    qp = find_feasible_point(
        n, kept, s.a, lower, upper, point, side, move, multipliers, rounding, False, limit, None
    )
    if qp.infeasible or qp.truncated or not math.isfinite(qp.step_norm):
        return False
    step_to(1.0, start, move, lower, upper, side, x)
    return True


def nearest_to(s: State, x: Reals, out: Reals) -> bool:
    """False if the bounds and linear rows cannot be met."""
    out[:] = x
    return project(s, out, *limits(s), holds=True)


def limits(s: State) -> tuple[Reals, Reals]:
    return s.lower[: s.sizes.linear].copy(), s.upper[: s.sizes.linear].copy()


@np.errstate(all="ignore")
def move_inside(s: State, x: Reals, inset: float) -> bool:
    """Move x strictly inside every inequality: by `inset` of its size, or by less if it must be."""
    lower, upper = limits(s)
    size = 1 + np.abs(x.clip(lower[: x.size], upper[: x.size]))
    size = np.minimum(size, (upper - lower)[: x.size])
    row_size = times_vector(np.abs(s.a), size) / x.size
    room = np.minimum(np.concatenate([size, row_size]), upper - lower)
    for with_rows in (True, False):
        room[x.size :] *= with_rows
        for margin in (inset, inset * 1e-3, inset * 1e-6):
            if project(s, x, lower + margin * room, upper - margin * room):
                return True
    return False


def scatter(s: State, size: float, out: Reals, held: np.ndarray | None = None) -> bool:
    """Move the variables that are not `held` by about size (1 + |x|), by unrelated amounts.

    False if `out` had to leave a linear constraint.
    """
    scatter_from_iterate(s, size, out)
    return hold_and_keep_rows(s, out, held)


def hold_and_keep_rows(s: State, out: Reals, held: np.ndarray | None) -> bool:
    """Mend a point near x, and within the bounds. False if it has to leave a linear constraint."""
    if held is not None:
        np.copyto(out, s.x, where=held)
    return keeps_linear_rows(s, out) or return_to_rows(s, out, held)


def leap(s: State, out: Reals) -> bool:
    """Move far: off the bounds that x is on, while the other variables shrink towards zero."""
    n = s.sizes.n
    scatter_from_iterate(s, LEAP, out)
    np.copyto(out, s.x - (out - s.x) / LEAP, where=(s.lower[:n] < s.x) & (s.x < s.upper[:n]))
    return project(s, out, *limits(s))


@np.errstate(all="ignore")
def return_to_rows(s: State, out: Reals, held: np.ndarray | None) -> bool:
    n = s.sizes.n
    (lower, upper), wish = limits(s), np.abs(out - s.x)
    if held is not None:
        lower[:n][held] = upper[:n][held] = s.x[held]
    margin = MARGIN * np.concatenate([wish, times_vector(np.abs(s.a), wish) / n])
    margin = np.minimum(margin, (upper - lower) / 4)
    for keeps_equalities in (True, False):
        for share in (1.0, 0.0):
            x = out.copy()
            if project(s, x, lower + share * margin, upper - share * margin):
                moved = float(np.abs(x - s.x).max() / wish.max())
                if MARGIN / 10 < moved < FARTHEST:
                    out[:] = x
                    return keeps_equalities
        drop_equalities(s, lower, upper)
    return False


def drop_equalities(s: State, lower: Reals, upper: Reals) -> None:
    is_equality = lower == upper
    is_equality[: s.sizes.n] = False
    lower[is_equality], upper[is_equality] = -math.inf, math.inf


@np.errstate(all="ignore")
def room_along(s: State, j: int) -> tuple[float, float]:
    """How far variable j of the trial point can rise, and fall, within the linear inequalities."""
    rows = slice(s.sizes.n, s.sizes.linear)
    lower, upper, rates = s.lower[rows], s.upper[rows], s.a[:, j]
    values = times_vector(s.a, s.trial_x)
    above = (upper - values).clip(0) / np.abs(rates)
    below = (values - lower).clip(0) / np.abs(rates)
    counts = (rates != 0) & (lower < upper)
    up, down = np.where(rates > 0, above, below), np.where(rates > 0, below, above)
    return up.min(initial=math.inf, where=counts), down.min(initial=math.inf, where=counts)


def make_room(s: State, j: int, h: float, out: Reals) -> bool:
    """A point close to the trial point, from which variable j can rise by h."""
    lower, upper = limits(s)
    drop_equalities(s, lower, upper)
    change = np.concatenate([np.arange(s.sizes.n) == j, s.a[:, j]]) * h
    clearance = np.abs(change) * MARGIN  # Rounding must not put either point outside.
    out[:] = s.trial_x
    is_found = project(
        s, out, lower - change.clip(max=0) + clearance, upper - change.clip(0) - clearance
    )
    return is_found and bool(np.abs(out - s.trial_x).max() < FARTHEST * h)
