"""Remembers the best iterate: the lowest that is feasible, or else the least infeasible."""

from libc.math cimport fabs

from ..buffers.fields cimport Field
from .kernels.blas cimport copy, larger, smaller
from .kernels.points cimport violation
from .kernels.state cimport State

import math

from ..buffers.fields import Byte, Part, Real
from .extents import LENIENCE, modest_swing
from .kernels.points import has_linear_violation
from .layout import RealArray

cdef double LESS_VIOLATION = 0.99  # that is a real gain


class Best(Part):
    x = RealArray(9, "n")
    f = Real(33)  # in the caller's units
    violation = Real(32)
    verdict = Byte(35, 2)  # the one that was reached there, or 0


cdef Field X = Best.x, F = Best.f, VIOLATION = Best.violation


def begin(s):
    s[Best].f = s[Best].violation = math.inf


cpdef double excess_violation(State s) except? -1:
    """The sum of the violations beyond the tolerance, which is stricter for a row in tiny units."""
    cdef Py_ssize_t i
    cdef double off, total = 0, least_unit = 1 / LENIENCE
    for i in range(s.linear, s.total):
        off = violation(s.point[i], s.lower[i], s.upper[i]) * larger(s.unit[i], least_unit)
        total += larger(off - s.settings.nonlinear_tolerance, 0)
    return total


cpdef double priced_value(State s) noexcept:
    """F in the caller's units, plus more than it has gained from the tolerance on the constraints."""
    cdef Py_ssize_t i
    cdef double off, gain = 0
    for i in range(s.linear, s.total):
        off = violation(s.point[i], s.lower[i], s.upper[i])
        gain += fabs(s.multipliers[i]) * smaller(off, s.settings.nonlinear_tolerance / s.unit[i])
    return (s.f[0] + 4 * gain) * s.f_unit[0]


cpdef keep(State s, int verdict):
    """Make the iterate the best point, with the verdict that it has earned."""
    copy(s.n, s.x, s.reals_at(X))
    s.scalar_at(F)[0], s.scalar_at(VIOLATION)[0] = priced_value(s), excess_violation(s)
    s.part(Best).verdict = verdict


def note(State s not None):
    """At each iterate. A point that has had a verdict gives way only to a real gain."""
    cdef double f = priced_value(s), excess = excess_violation(s)
    cdef double to_beat = s.scalar_at(F)[0], allowed = s.scalar_at(VIOLATION)[0]
    if has_linear_violation(s):
        return
    if s.part(Best).verdict:
        to_beat -= s.precision[0] ** 0.8 * (fabs(f) + modest_swing(s) * s.f_unit[0])
        allowed *= LESS_VIOLATION
    if excess < allowed or (excess == allowed and f < to_beat):
        keep(s, 0)
