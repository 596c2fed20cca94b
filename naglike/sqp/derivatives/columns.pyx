"""Estimates the derivatives that were left UNKNOWN at the trial point, a column at a time."""

cimport numpy as cnp
from libc.math cimport INFINITY, cbrt, fabs, isfinite, pow, sqrt
from libc.stdint cimport int64_t

from ...buffers.fields cimport Field
from ..kernels.codes cimport CONSTRAINTS, OBJECTIVE, UNKNOWN
from ..kernels.points cimport any_unknown
from ..kernels.state cimport State
from ..step.trial cimport form_gradient
from .probe cimport Fields, fields, probe, want_next_unknown_column

from ..kernels.points import inner
from ..protocol import Event, Phase, Verdict
from ..scaling.sizes import NEGLIGIBLE_RATIO, Scales, learn_from_curvature
from .differences import NARROWING, Differences
from .intervals import Intervals
from .probe import Probe, turn_to

cnp.import_array()

cdef double WIDENING = 100  # of a central interval, at a time
cdef double GUESSED = 1e-2  # of a unit beyond the caller's, that may be relied on
cdef Field MISSING = Differences.missing, CENTRAL = Differences.central
cdef Field NARROWED = Differences.narrowed, CONSTANT = Intervals.constant
cdef Field FORWARD = Intervals.forward, STEEPNESS = Scales.sensitivity
cdef object ESTIMATED = Phase.ESTIMATED, ESTIMATE_COLUMN = Phase.ESTIMATE_COLUMN
cdef object ACCEPT = Phase.ACCEPT


def new_derivatives(State s not None):
    cdef Py_ssize_t i, j, n = s.n
    cdef double *elements = s.trial_derivatives
    cdef const int64_t *constant = s.integers_at(CONSTANT)
    cdef int64_t *missing = s.counter_at(MISSING)
    cdef int group
    for i in range(s.functions * n if missing[0] else 0):
        if not isfinite(elements[i]):
            elements[i] = UNKNOWN
    missing[0] = OBJECTIVE * any_unknown(s.terms * n, elements)
    missing[0] += CONSTRAINTS * any_unknown(s.ncnln * n, s.trial_jacobian)
    if not missing[0]:
        return ESTIMATED
    for i in range(s.functions):
        group = OBJECTIVE if i < s.terms else CONSTRAINTS
        for j in range(n):
            if constant[j] & group and elements[i * n + j] == <double>UNKNOWN:
                elements[i * n + j] = s.derivatives[i * n + j]
    if s.counter_at(CENTRAL)[0]:
        s.events[0] |= <int>Event.CENTRAL
    turn_to(s, -1)
    return next_column(s)


cdef next_column(State s):
    if not want_next_unknown_column(s):
        return ESTIMATED
    cdef int points = 2 if s.counter_at(CENTRAL)[0] else 1
    return probe(s, interval(s, fields(s).column[0]), points, ESTIMATE_COLUMN)


def estimate_column(State s not None):
    cdef Fields d = fields(s)
    cdef Py_ssize_t i, j = d.column[0]
    for i in range(s.functions):
        if s.wanted[i]:
            s.trial_derivatives[i * s.n + j] = d.slope[i]
    if s.counter_at(CENTRAL)[0]:
        if s.is_rescaled[0] and (wider := widen(s, d)):
            return wider
        note_curvature(s, d)
    return next_column(s)


cdef widen(State s, Fields d):
    """A unit that was guessed far too small would hide a variable's slopes in rounding error. So a
    function that has not visibly changed is differenced again, at last as in the caller's units."""
    cdef double change, offset = d.first_offset[0], precision = s.precision[0]
    cdef double widest = cbrt(precision) / s.unit[d.column[0]]
    cdef bint is_wanted = False, is_still = True
    cdef Py_ssize_t i
    if not offset or WIDENING * d.h[0] > widest:
        return None
    for i in range(s.functions):
        change = fabs(d.slope[i] * offset) + fabs(d.curvature[i]) * (offset * offset)
        if change > WIDENING * precision * (1 + fabs(s.trial_values[i])):
            s.wanted[i] = 0
        elif s.wanted[i]:
            is_wanted, is_still = True, is_still and change == 0
    if not is_wanted:
        return None
    return probe(s, widest if is_still else WIDENING * d.h[0], 2, ESTIMATE_COLUMN)


cdef note_curvature(State s, Fields d):
    """After a start at the answer no step is long enough to show F's size, but a curvature does.

    It counts only if it would cancel the slope within the interval, as it does at a minimum.
    """
    cdef Py_ssize_t i, j = d.column[0]
    cdef double curvature = fabs(d.curvature[0]), slope = d.slope[0]
    if s.reals_at(STEEPNESS)[j]:
        return
    for i in range(s.terms):
        if not s.wanted[i]:
            return
    if s.y is not None:
        slopes, terms = s.part(Probe).slope[: s.terms], (<object>s).trial_values[: s.terms]
        curvature, slope = inner(slopes, slopes), inner(slopes, terms - s.y)
    cdef double h = interval(s, j)
    cdef double least_change = <double>NEGLIGIBLE_RATIO * s.precision[0] * fabs(s.trial_f[0])
    if INFINITY > curvature * h * h > max(fabs(slope) * h, least_change):
        learn_from_curvature(s, j, curvature)


def estimated(State s not None):
    cdef Py_ssize_t i
    cdef bint is_finite = form_gradient(s)
    for i in range(s.ncnln * s.n):
        is_finite &= isfinite(s.trial_jacobian[i]) != 0
    if is_finite:
        return ACCEPT
    return Verdict.UNDEFINED if (<object>s).refreshing else Phase.SHORTEN


cdef double magnitude(State s, Py_ssize_t j) except? -1:
    """What a difference is relative to: 1 + |x|, but a unit beyond the caller's may be a guess."""
    cdef double size = fabs(s.trial_x[j])
    if not s.is_rescaled[0]:
        return 1 + size
    # In measured units, F curves over one unit however large x is, which only adds rounding.
    if (<object>s).units_are_measured:
        return sqrt(1 + size)
    return size + min(1.0, max(1 / s.unit[j], fabs(s.x0[j]), GUESSED))


cdef double interval(State s, Py_ssize_t j) except? -1:
    cdef bint is_central = s.counter_at(CENTRAL)[0], is_narrowed = s.counter_at(NARROWED)[0]
    cdef double cut = pow(NARROWING, s.counter_at(NARROWED)[0]), size = magnitude(s, j)
    cdef double steepness, room, precision = s.precision[0], f_size = 1 + fabs(s.f[0])
    if precision > s.settings.precision:  # Noise was found, so differences are central.
        steepness = s.part(Scales).sensitivity.max()
        return cbrt(precision * f_size / (f_size + steepness)) * size / cut
    settings = (<object>s).settings
    cdef double given_forward = settings.forward_interval_of(j)
    cdef double given = settings.central_interval if is_central else given_forward
    if given:
        return given / cut * (size if settings.intervals_follow_x else 1 + fabs(s.x0[j]))
    cdef double forward = s.reals_at(FORWARD)[j] or given_forward or sqrt(precision)
    # The best intervals are about the square root and the cube root of the precision.
    cdef double central = min(forward * pow(precision, -1.0 / 6), 2 * cbrt(precision))
    cdef double h = (max(forward, central / cut) if is_central else forward) * size
    if is_narrowed:  # A function is often singular at a bound, as x log x is at 0.
        room = min(s.trial_x[j] - s.lower[j], s.upper[j] - s.trial_x[j])
        h = min(h, max(room / 10, pow(precision, 2.0 / 3) * size))
    return h


def forward_error(State s not None):
    """The rounding error in a gradient by forward differences."""
    cdef Py_ssize_t j
    cdef double least = INFINITY
    for j in range(s.n):
        least = min(least, interval(s, j))
    return s.precision[0] * (1 + fabs(s.f[0])) / least
