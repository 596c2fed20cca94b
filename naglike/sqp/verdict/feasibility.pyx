"""How well the iterate satisfies its constraints, beside the caller's tolerances and rounding."""

cimport numpy as cnp
from libc.float cimport DBL_EPSILON
from libc.math cimport INFINITY, fabs

from ...buffers.arrays cimport reals
from ...linalg.blas cimport dot, larger, smaller
from ...qp.sides cimport INACTIVE
from ..kernels.points cimport gap, violation
from ..kernels.state cimport State, normal

cnp.import_array()

cdef double GROSS = 1e-4  # a relative violation that nothing excuses
cdef double ROW_DRIFT = 1e-10  # more than many steps' rounding adds up to in a linear row


cdef double gross_value(State s, Py_ssize_t i) noexcept:
    """The sum of the sizes of a constraint's value and of its linear terms."""
    cdef Py_ssize_t j
    cdef double size = fabs(s.point[i])
    for j in range(s.n if i >= s.n else 0):
        size += fabs(normal(s, i)[j] * s.x[j])
    return size


cdef bint is_tolerable(State s, Py_ssize_t i, double off) noexcept:
    """Whether a gap is within its tolerance in the caller's units, or else within the error of its
    value. Rounding far out must not hide a gross violation, though."""
    cdef double error
    if i < s.linear:  # Noise is in the functions alone.
        if off * s.unit[i] <= s.settings.linear_tolerance:
            return True
        error = 4 * s.settings.precision * gross_value(s, i)
    elif off * s.unit[i] <= s.settings.nonlinear_tolerance:
        return True
    else:
        error = 4 * s.precision[0] * (1 / s.unit[i] + gross_value(s, i))
    return off <= smaller(
        error, larger(GROSS, 10 * s.precision[0]) * (1 / s.unit[i] + fabs(s.point[i]))
    )


def is_within_tolerances(State s not None, bint on_working_set=True):
    cdef Py_ssize_t i
    for i in range(s.total):
        side = s.side[i] if on_working_set else INACTIVE
        if not is_tolerable(s, i, gap(s.point[i], s.lower[i], s.upper[i], side)):
            return False
    return True


def release_unreached(State s not None):
    """Take out of the working set the constraints that only the QP's step would have reached."""
    cdef Py_ssize_t i
    for i in range(s.total):
        if not is_tolerable(s, i, gap(s.point[i], s.lower[i], s.upper[i], s.side[i])):
            s.side[i], s.multipliers[i] = INACTIVE, 0


def row_lost_in_rounding(State s not None):
    """Of the nonlinear rows that are off their bounds, the one with the most rounding error, and
    that error in the caller's units. -1 unless rounding explains every such gap."""
    cdef double off, error, largest_error = 0
    cdef Py_ssize_t i, row = -1
    for i in range(s.linear, s.total):
        off = gap(s.point[i], s.lower[i], s.upper[i], s.side[i]) * s.unit[i]
        error = 4 * DBL_EPSILON * gross_value(s, i) * s.unit[i]
        if off <= s.settings.nonlinear_tolerance:
            continue
        if not off <= error < INFINITY:
            return -1, 0.0
        if error > largest_error:
            row, largest_error = i - s.linear, error
    return row, largest_error


cdef bint is_violated(State s, Py_ssize_t first, Py_ssize_t end, double tolerance, double share):
    """Whether one of these rows is, by more than the tolerance and than a share of its terms."""
    cdef double off
    cdef Py_ssize_t i
    for i in range(first, end):
        off = violation(s.point[i], s.lower[i], s.upper[i])
        if not (off * s.unit[i] <= tolerance or off <= share * gross_value(s, i) < INFINITY):
            return True
    return False


def is_infeasible(State s not None):
    return is_violated(s, s.linear, s.total, s.settings.nonlinear_tolerance, 4 * DBL_EPSILON)


def is_grossly_infeasible(State s not None):
    return is_violated(s, s.linear, s.total, s.settings.nonlinear_tolerance, GROSS)


def has_linear_violation(State s not None):
    return is_violated(s, s.n, s.linear, s.settings.linear_tolerance, ROW_DRIFT)


def is_inside(State s not None, x_):
    """Whether another point is within the bounds, and the linear rows' tolerance."""
    cdef const double *x = reals(x_, s.n)
    cdef Py_ssize_t i
    cdef double off
    for i in range(s.linear):
        off = violation(x[i] if i < s.n else dot(s.n, normal(s, i), x), s.lower[i], s.upper[i])
        if not off * s.unit[i] <= (0 if i < s.n else s.settings.linear_tolerance):
            return False
    return True
