"""One difference along one variable, about the trial point and never outside the bounds.

`probe` is a subroutine of the state machine. It asks for the `wanted` functions at one or two
offsets, leaves their `slope` (and, from two, their `curvature`) and goes on at `after_probe`.
Where a function is undefined it tries the other side, and failing that the slopes are NaN.
"""

import math

import numpy as np

from ...buffers.table import RealArray
from ..layout import Part
from ..protocol import NOTHING, UNKNOWN, VALUES, Outcome, Phase, Reals, Request
from ..state import State
from . import nearby

ABOVE, BELOW, RETREAT = 1, 2, 4  # bits of `undefined_side`, and a count above them
# Where neither side is defined, the interval may be too wide, so it shrinks a few times.
MOST_RETREATS, SHRINKAGE = 3, 1e-4

# A second difference is trusted when rounding error makes up this much of it, at most, and is
# taken over an interval too wide when it makes up less (Gill, Murray, Saunders and Wright, 1983).
MOST_CANCELLATION, LEAST_CANCELLATION = 0.1, 0.001
ATTEMPTS = 3  # at an interval, for each variable
RESIDUE = 1e-15  # what is left of a constraint whose terms, of about 1, have cancelled


class Probe(Part):
    column: int
    h: float
    first_offset: float
    second_offset: float
    undefined_side: int
    attempt: int  # of a survey
    after_probe: int
    slope = RealArray("functions")
    curvature = RealArray("functions")


def turn_to(s: State, column: int) -> None:
    s[Probe].column = column


def want_next_unknown_column(s: State) -> bool:
    """Move on to the next column with unknown elements, and want their rows."""
    for j in range(s[Probe].column + 1, s.sizes.n):
        s.wanted[:] = s.trial_derivatives[:, j] == UNKNOWN
        if np.count_nonzero(s.wanted):
            turn_to(s, j)
            return True
    return False


def probe(s: State, h: float, points: int, then: Phase) -> Outcome:
    """Difference along the column with an interval of about h, from one or two more points."""
    d = s[Probe]
    d.h, d.second_offset, d.after_probe, d.undefined_side = h, points - 1, then, 0
    return place_offsets(s)


def place_offsets(s: State) -> Outcome:
    d = s[Probe]
    j, h, two_points = d.column, d.h, d.second_offset != 0
    x, span = s.trial_x.item(j), 2 * h if two_points else h
    up = 0.0 if d.undefined_side & ABOVE else s.upper.item(j) - x
    down = 0.0 if d.undefined_side & BELOW else x - s.lower.item(j)
    if s.sizes.nclin:
        row_up, row_down = nearby.room_along(s, j)
        if max(min(up, row_up), min(down, row_down)) >= min(span, max(up, down)):
            up, down = min(up, row_up), min(down, row_down)
        elif not d.undefined_side and (shifted := shift_base(s)):
            return shifted
    # The published intervals were chosen from points on one side.
    if two_points and min(up, down) >= h and d.after_probe != Phase.CHOOSE_INTERVAL:
        first, second = h, -h
    else:
        # Towards the farther bound, unless only the other way has room.
        has_room = min(up, down) >= span
        is_upward = s.upper.item(j) - x >= x - s.lower.item(j) if has_room else up >= down
        reach = min(span, up) if is_upward else -min(span, down)
        first, second = (reach / 2, reach) if two_points else (reach, 0.0)
    # The offsets as they will be once rounded.
    first, second = offset_within_bounds(s, first), offset_within_bounds(s, second)
    if first == 0 or (two_points and second in (0, first)):
        return without_offsets(s)
    d.first_offset, d.second_offset = first, second
    return ask_at(s, first, Phase.FIRST_PROBE)


def without_offsets(s: State) -> Outcome:
    """The variable is fixed, or the functions are undefined on both sides of it."""
    d = s[Probe]
    if d.undefined_side and d.undefined_side < MOST_RETREATS * RETREAT:
        d.undefined_side = (d.undefined_side // RETREAT + 1) * RETREAT
        d.h *= SHRINKAGE
        return place_offsets(s)
    d.slope[:] = math.nan if d.undefined_side else 0.0
    d.curvature[:] = d.first_offset = 0.0
    return Phase(d.after_probe)


def shift_base(s: State) -> Outcome | None:
    """At a corner, take a forward difference about a point just inside. It shows no curvature."""
    d = s[Probe]
    h = min(d.h, math.sqrt(s.precision) * (1 + abs(s.trial_x.item(d.column))))
    if not nearby.make_room(s, d.column, h, s.query):
        return None
    d.first_offset, d.second_offset = h, 0.0
    d.slope[:] = d.curvature[:] = 0
    return ask_wanted(s, Phase.SHIFTED_BASE)


@np.errstate(all="ignore")
def shifted_base(s: State) -> Outcome:
    """`second_offset` is 0 at the base, and then the offset from it."""
    d = s[Probe]
    if not reply_is_defined(s):
        d.undefined_side, d.second_offset = RETREAT, 0.0
        return place_offsets(s)
    if d.second_offset:
        d.slope[:] = (s.reply - s.trial_values - d.slope) / d.second_offset
        return Phase(d.after_probe)
    d.slope[:], base = s.reply - s.trial_values, s.query.item(d.column)
    s.query[d.column] = max(base + d.first_offset, math.nextafter(base, math.inf))
    d.second_offset = s.query.item(d.column) - base
    return ask_wanted(s, Phase.SHIFTED_BASE)


def coordinate(s: State, offset: float) -> float:
    j = s[Probe].column
    x = s.trial_x.item(j)
    return min(max(x + offset, min(x, s.lower.item(j))), max(x, s.upper.item(j)))


def offset_within_bounds(s: State, offset: float) -> float:
    """As rounding and the bounds leave it; but published runs divide by a long one as it is."""
    actual = coordinate(s, offset) - s.trial_x.item(s[Probe].column)
    return offset if math.isclose(actual, offset, rel_tol=1e-10) else actual


def ask_at(s: State, offset: float, then: Phase) -> Request:
    s.query[:] = s.trial_x
    s.query[s[Probe].column] = coordinate(s, offset)
    return ask_wanted(s, then)


def ask_wanted(s: State, then: Phase) -> Request:
    """Ask for the values of the `wanted` functions at `query`."""
    objective = VALUES if np.count_nonzero(s.wanted[: s.sizes.terms]) else NOTHING
    return s.ask_for(objective, VALUES if np.count_nonzero(s.wanted_constraints) else NOTHING, then)


def reply_is_defined(s: State) -> bool:
    """Also gives the functions that were not wanted their values at the trial point."""
    np.copyto(s.reply, s.trial_values, where=s.wanted == 0)
    return bool(np.isfinite(s.reply).all())


def change(s: State) -> Reals:
    """From the trial point. A constraint that changes only in its last bits has not changed.

    Those may be the bits of terms that have cancelled: a small multiple of a power of 2.
    """
    difference = s.reply - s.trial_values
    if s.sizes.ncnln:
        tail = difference[s.sizes.terms :]
        size, units = np.abs(tail), s.unit[s.sizes.linear :]
        is_residue = (size * units < RESIDUE) & (np.frexp(tail)[0] * 4 % 1 == 0)
        tail[is_residue | (size <= np.spacing(np.abs(s.trial_c)))] = 0
    return difference


def try_other_side(s: State, offset: float) -> Outcome:
    s[Probe].undefined_side |= ABOVE if offset > 0 else BELOW
    return place_offsets(s)


@np.errstate(all="ignore")
def first_probe(s: State) -> Outcome:
    d = s[Probe]
    if not reply_is_defined(s):
        return try_other_side(s, d.first_offset)
    d.slope[:] = change(s) / d.first_offset
    if d.second_offset == 0:
        return Phase(d.after_probe)
    return ask_at(s, d.second_offset, Phase.SECOND_PROBE)


@np.errstate(all="ignore")
def second_probe(s: State) -> Outcome:
    """The slope and curvature of the parabola through the three points."""
    d = s[Probe]
    if not reply_is_defined(s):
        return try_other_side(s, d.second_offset)
    a, b = d.first_offset, d.second_offset
    divided = (change(s) / b - d.slope) / (b - a)
    d.slope[:] -= a * divided
    d.curvature[:] = 2 * divided
    return Phase(d.after_probe)


def begin_survey(s: State, then: Phase) -> Outcome:
    """Look for an interval over which the column's curvature can be measured."""
    s[Probe].attempt = 1
    return probe(s, default_interval(s), 2, then)


def default_interval(s: State) -> float:
    return 20 * math.sqrt(s.precision) * (1 + abs(s.trial_x.item(s[Probe].column)))


@np.errstate(all="ignore")
def relative_curvature(s: State, rows: slice = slice(None)) -> float:
    """The largest curvature among the wanted rows, over the error in their values."""
    error = s.precision * (1 + np.abs(s.trial_values[rows]))
    ratios = np.abs(s[Probe].curvature[rows]) / error
    return float(ratios.max(initial=0, where=s.wanted[rows] > 0))


def cancellation(s: State, h: float, rows: slice = slice(None)) -> float:
    """A second difference over h errs by 4 times the values' error, over h^2."""
    size = h * h * relative_curvature(s, rows)
    return 4 / size if size else math.inf


def curvature_is_lost(s: State, rows: slice = slice(None)) -> bool:
    return cancellation(s, s[Probe].first_offset, rows) > MOST_CANCELLATION


def continue_survey(s: State) -> Outcome | None:
    """Probe again, ten times wider or narrower. None once the interval is the best to be had."""
    h, first = s[Probe].h, default_interval(s)
    if s[Probe].attempt >= ATTEMPTS or abs(s[Probe].first_offset) < h / 2:
        return None
    if curvature_is_lost(s):
        factor, may_go_on = 10.0, h >= first
    else:  # A published run keeps an interval that is only just too wide.
        factor, may_go_on = 0.1, cancellation(s, h) < LEAST_CANCELLATION / 2 and h <= first
    if not may_go_on:
        return None
    s[Probe].attempt += 1
    return probe(s, factor * h, 2, Phase(s[Probe].after_probe))


def best_forward_interval(s: State) -> float:
    """The interval that balances truncation and rounding error, from the finished survey."""
    default = default_interval(s)
    if curvature_is_lost(s) or not relative_curvature(s) < math.inf:
        return default
    return max(2 / math.sqrt(relative_curvature(s)), 1e-5 * default)
