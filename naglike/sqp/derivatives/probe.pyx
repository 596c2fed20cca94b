"""One difference along one variable, about the trial point and never outside the bounds.

`probe` is a subroutine of the state machine. It asks for the `wanted` functions at one or two
offsets, leaves their `slope` (and, from two, their `curvature`) and goes on at `after_probe`.
Where a function is undefined it tries the other side, and failing that the slopes are NaN.
"""

from libc.math cimport INFINITY, NAN, fabs, fmod, frexp, isfinite, nextafter, sqrt

from ...buffers.fields cimport Field
from ...linalg.blas cimport clear, copy
from ..kernels.codes cimport NOTHING, UNKNOWN, VALUES

from ...buffers.table import RealArray
from ..layout import Part
from ..protocol import Phase
from . import nearby

cdef enum:  # bits of `undefined_side`, and a count above them
    ABOVE = 1
    BELOW = 2
    RETREAT = 4

# Where neither side is defined, the interval may be too wide, so it shrinks a few times.
cdef int MOST_RETREATS = 3
cdef double SHRINKAGE = 1e-4
RESIDUE = 1e-15  # what is left of a constraint whose terms, of about 1, have cancelled


class Probe(Part):
    column: int
    h: float
    first_offset: float
    second_offset: float
    undefined_side: int
    attempt: int  # at an interval
    after_probe: int
    slope = RealArray("functions")
    curvature = RealArray("functions")

    def count_attempt(self, is_first):
        self.attempt = 1 if is_first else self.attempt + 1


cdef Field COLUMN = Probe.column, UNDEFINED_SIDE = Probe.undefined_side, H = Probe.h
cdef Field FIRST_OFFSET = Probe.first_offset, SECOND_OFFSET = Probe.second_offset
cdef Field AFTER_PROBE = Probe.after_probe, SLOPE = Probe.slope, CURVATURE = Probe.curvature
cdef dict BY_NUMBER = {int(phase): phase for phase in Phase}
cdef object FIRST_PROBE = Phase.FIRST_PROBE, SECOND_PROBE = Phase.SECOND_PROBE
cdef int CHOOSE_INTERVAL = Phase.CHOOSE_INTERVAL


cdef Fields fields(State s) except *:
    if not -1 <= s.counter_at(COLUMN)[0] < s.n:
        raise IndexError("the probe's column is no variable")
    return Fields(
        s.counter_at(COLUMN), s.counter_at(UNDEFINED_SIDE), s.counter_at(AFTER_PROBE),
        s.scalar_at(H), s.scalar_at(FIRST_OFFSET), s.scalar_at(SECOND_OFFSET),
        s.reals_at(SLOPE), s.reals_at(CURVATURE),
    )


def turn_to(State s not None, Py_ssize_t column):
    s.counter_at(COLUMN)[0] = column


cpdef bint want_next_unknown_column(State s) except -1:
    """Move on to the next column with unknown elements, and want their rows."""
    cdef Fields d = fields(s)
    cdef Py_ssize_t i, j
    for j in range(d.column[0] + 1, s.n):
        for i in range(s.functions):
            s.wanted[i] = s.trial_derivatives[i * s.n + j] == <double>UNKNOWN
        if wants_any(s, 0, s.functions):
            d.column[0] = j
            return True
    return False


cdef bint wants_any(State s, Py_ssize_t first, Py_ssize_t end) noexcept:
    cdef Py_ssize_t i
    for i in range(first, end):
        if s.wanted[i]:
            return True
    return False


cpdef probe(State s, double h, int points, then):
    """Difference along the column with an interval of about h, from one or two more points."""
    cdef Fields d = fields(s)
    d.h[0], d.second_offset[0], d.after_probe[0], d.undefined_side[0] = h, points - 1, then, 0
    return place_offsets(s, d)


cdef place_offsets(State s, Fields d):
    cdef Py_ssize_t j = d.column[0]
    cdef bint is_upward, two_points = d.second_offset[0] != 0
    cdef double first, second, reach, row_up, row_down, h = d.h[0], x = s.trial_x[j]
    cdef double span = 2 * h if two_points else h
    cdef double up = 0 if d.undefined_side[0] & ABOVE else s.upper[j] - x
    cdef double down = 0 if d.undefined_side[0] & BELOW else x - s.lower[j]
    if s.nclin:
        row_up, row_down = nearby.room_along(s, j)
        if max(min(up, row_up), min(down, row_down)) >= min(span, max(up, down)):
            up, down = min(up, row_up), min(down, row_down)
        elif not d.undefined_side[0] and (shifted := shift_base(s, d)):
            return shifted
    # The published intervals were chosen from points on one side.
    if two_points and min(up, down) >= h and d.after_probe[0] != CHOOSE_INTERVAL:
        first, second = h, -h
    else:
        # Towards the farther bound, unless only the other way has room.
        is_upward = s.upper[j] - x >= x - s.lower[j] if min(up, down) >= span else up >= down
        reach = min(span, up) if is_upward else -min(span, down)
        first, second = reach / 2 if two_points else reach, reach if two_points else 0
    first, second = offset_within_bounds(s, j, first), offset_within_bounds(s, j, second)
    if first == 0 or (two_points and (second == 0 or second == first)):
        return without_offsets(s, d)
    d.first_offset[0], d.second_offset[0] = first, second
    return ask_at(s, j, first, FIRST_PROBE)


cdef without_offsets(State s, Fields d):
    """The variable is fixed, or the functions are undefined on both sides of it."""
    cdef Py_ssize_t i
    if 0 < d.undefined_side[0] < MOST_RETREATS * RETREAT:
        d.undefined_side[0] = (d.undefined_side[0] // RETREAT + 1) * RETREAT
        d.h[0] *= SHRINKAGE
        return place_offsets(s, d)
    for i in range(s.functions):
        d.slope[i], d.curvature[i] = NAN if d.undefined_side[0] else 0, 0
    d.first_offset[0] = 0
    return BY_NUMBER[d.after_probe[0]]


cdef shift_base(State s, Fields d):
    """At a corner, take a forward difference about a point just inside. It shows no curvature."""
    cdef double h = min(d.h[0], sqrt(s.precision[0]) * (1 + fabs(s.trial_x[d.column[0]])))
    if not nearby.make_room(s, d.column[0], h, (<object>s).query):
        return None
    d.first_offset[0], d.second_offset[0] = h, 0
    clear(s.functions, d.slope)
    clear(s.functions, d.curvature)
    return ask_wanted(s, Phase.SHIFTED_BASE)


def shifted_base(State s not None):
    """`second_offset` is 0 at the base, and then the offset from it."""
    cdef Fields d = fields(s)
    cdef Py_ssize_t i, j = d.column[0]
    if not reply_is_defined(s):
        d.undefined_side[0], d.second_offset[0] = RETREAT, 0
        return place_offsets(s, d)
    if d.second_offset[0]:
        for i in range(s.functions):
            d.slope[i] = (s.reply[i] - s.trial_values[i] - d.slope[i]) / d.second_offset[0]
        return BY_NUMBER[d.after_probe[0]]
    for i in range(s.functions):
        d.slope[i] = s.reply[i] - s.trial_values[i]
    cdef double base = s.query[j]
    s.query[j] = max(base + d.first_offset[0], nextafter(base, INFINITY))
    d.second_offset[0] = s.query[j] - base
    return ask_wanted(s, Phase.SHIFTED_BASE)


def coordinate(State s not None, double offset):
    return moved(s, fields(s).column[0], offset)


cdef double moved(State s, Py_ssize_t j, double offset) noexcept:
    cdef double x = s.trial_x[j]
    return min(max(x + offset, min(x, s.lower[j])), max(x, s.upper[j]))


cdef double offset_within_bounds(State s, Py_ssize_t j, double offset) noexcept:
    """As rounding and the bounds leave it; but published runs divide by a long one as it is."""
    cdef double actual = moved(s, j, offset) - s.trial_x[j], error = fabs(actual - offset)
    return offset if error <= 1e-10 * max(fabs(actual), fabs(offset)) < INFINITY else actual


cdef ask_at(State s, Py_ssize_t j, double offset, then):
    copy(s.n, s.trial_x, s.query)
    s.query[j] = moved(s, j, offset)
    return ask_wanted(s, then)


cpdef ask_wanted(State s, then):
    """Ask for the values of the `wanted` functions at `query`."""
    cdef int objective = VALUES if wants_any(s, 0, s.terms) else NOTHING
    return s.ask_for(objective, VALUES if wants_any(s, s.terms, s.functions) else NOTHING, then)


cpdef bint reply_is_defined(State s) except -1:
    """Also gives the functions that were not wanted their values at the trial point."""
    cdef Py_ssize_t i
    cdef bint is_defined = True
    for i in range(s.functions):
        if not s.wanted[i]:
            s.reply[i] = s.trial_values[i]
        is_defined &= isfinite(s.reply[i]) != 0
    return is_defined


cdef double change(State s, Py_ssize_t i, double residue) noexcept:
    """From the trial point. A constraint that changes only in its last bits has not changed.

    Those may be the bits of terms that have cancelled: a small multiple of a power of 2.
    """
    cdef double difference = s.reply[i] - s.trial_values[i], size = fabs(s.trial_values[i])
    cdef int exponent
    if i < s.terms:
        return difference
    if fabs(difference) * s.unit[s.linear + i - s.terms] < residue:
        if fmod(frexp(difference, &exponent) * 4, 1) == 0:
            return 0
    return 0 if fabs(difference) <= nextafter(size, INFINITY) - size else difference


cdef try_other_side(State s, Fields d, double offset):
    d.undefined_side[0] |= ABOVE if offset > 0 else BELOW
    return place_offsets(s, d)


def first_probe(State s not None):
    cdef Fields d = fields(s)
    cdef Py_ssize_t i
    cdef double residue = RESIDUE
    if not reply_is_defined(s):
        return try_other_side(s, d, d.first_offset[0])
    for i in range(s.functions):
        d.slope[i] = change(s, i, residue) / d.first_offset[0]
    if d.second_offset[0] == 0:
        return BY_NUMBER[d.after_probe[0]]
    return ask_at(s, d.column[0], d.second_offset[0], SECOND_PROBE)


def second_probe(State s not None):
    """The slope and curvature of the parabola through the three points."""
    cdef Fields d = fields(s)
    cdef Py_ssize_t i
    cdef double divided, a = d.first_offset[0], b = d.second_offset[0], residue = RESIDUE
    if not reply_is_defined(s):
        return try_other_side(s, d, b)
    for i in range(s.functions):
        divided = (change(s, i, residue) / b - d.slope[i]) / (b - a)
        d.slope[i], d.curvature[i] = d.slope[i] - a * divided, 2 * divided
    return BY_NUMBER[d.after_probe[0]]
