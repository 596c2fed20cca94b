"""What can be seen at the iterate, what would matter, and how far a probe may go."""

cimport numpy as cnp
from libc.math cimport INFINITY, fabs, sqrt

from ...buffers.arrays cimport reals
from ...linalg.blas cimport larger, smaller
from ..kernels.points cimport violation
from ..kernels.state cimport State, normal
from ..verdict.convergence cimport accuracy

from ..protocol import CurvatureCheck

cnp.import_array()

VISIBLE = 100.0  # A change in F can be seen if it is this many times F's error.
cdef double NEGLIGIBLE_SHARE = 1e-8  # of F
cdef double PROBED_ERRORS = 3e4  # the least curvature term that a probe aims at, in errors of F
cdef double LONGEST_PROBE = 0.1  # over 1 + |x|


cdef double gross_slope(State s, const double *row) noexcept:
    """A function's error, if x were only rounded, is its precision times this."""
    cdef Py_ssize_t j
    cdef double total = 0
    for j in range(s.n):
        total += fabs(row[j] * s.x[j])
    return total


cpdef double value_error(State s) except? -1:
    """The error in the Lagrangian. It is relative, for F may be tiny, unless noise was found."""
    cdef Py_ssize_t i
    cdef double floor = smaller(1, 1 / s.f_unit[0]) * (s.precision[0] > s.settings.precision)
    cdef double size = fabs(s.f[0]) + gross_slope(s, s.g)
    cdef const double *y
    if s.y is None:
        size += floor
    else:
        y = reals(s.y, s.terms)
        for i in range(s.terms):
            size += fabs(s.values[i] - y[i]) * (fabs(s.values[i]) + sqrt(floor))
    for i in range(s.n, s.total):
        if s.multipliers[i]:
            size += fabs(s.multipliers[i]) * (
                fabs(s.point[i]) + gross_slope(s, normal(s, i)) + (floor and i >= s.linear)
            )
    return s.precision[0] * size


cpdef double negligible_gain(State s) except? -1:
    """A constant added to F must not excuse a gain, so F counts for no more than it has fallen.

    An F that is below zero only through violations within their tolerance has reached zero.
    """
    cdef double f = fabs(s.f[0]), fall = fabs((<object>s).first_f / s.f_unit[0] - s.f[0])
    cdef double asked = 10 * accuracy(s) ** 2 * f, owed = 0
    cdef Py_ssize_t i
    for i in range(s.total):
        owed += fabs(s.multipliers[i]) * violation(s.point[i], s.lower[i], s.upper[i])
    owed *= -2 * owed <= s.f[0] < 0
    return max(NEGLIGIBLE_SHARE * smaller(f, fall), asked, owed, VISIBLE * value_error(s))


def has_vanished(s):
    """Whether F is nothing beside its first value."""
    return abs(s.f) <= 10 * accuracy(s) ** 2 * abs(s.first_f / s.f_unit)


def probed_term(State s not None, double more_error):
    """The curvature times the squared length, at which a probe is far from rounding error and yet
    well within the reach of a quadratic. A Hessian that is to be returned needs it as small as
    rounding allows."""
    cdef double least = PROBED_ERRORS * (value_error(s) + more_error)
    if (<object>s).settings.curvature_check == CurvatureCheck.FULL:
        return least
    return larger(least, smaller(negligible_gain(s), NEGLIGIBLE_SHARE * fabs(s.f[0])))


def reach(State s not None, direction):
    """The multiples of a direction at which some variable first moves by its own value, and by as
    much as a probe may move it. Estimated units can only lengthen that."""
    cdef const double *d = reals(direction, s.n)
    cdef Py_ssize_t j
    cdef double own = INFINITY, longest = INFINITY
    for j in range(s.n):
        if d[j]:
            own = smaller(own, fabs(s.x[j] / d[j]))
            longest = smaller(longest, (fabs(s.x[j]) + larger(1, 1 / s.unit[j])) / fabs(d[j]))
    return own, LONGEST_PROBE * longest
