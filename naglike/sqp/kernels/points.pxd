from libc.math cimport fabs
from libc.stdint cimport int64_t

from ...linalg.blas cimport larger, smaller
from ...qp.sides cimport AT_LOWER, AT_UPPER, EQUALITY, INACTIVE
from .codes cimport UNKNOWN


cdef inline double violation(double value, double lower, double upper) noexcept nogil:
    return larger(0, larger(lower - value, value - upper))


cdef inline double gap(double value, double lower, double upper, int64_t side) noexcept nogil:
    """How far a value is outside its bounds, or from the one that the working set holds."""
    cdef double outside = violation(value, lower, upper)
    if side <= INACTIVE:
        return outside
    return larger(outside, fabs(value - (upper if side == AT_UPPER else lower)))


cdef inline bint any_unknown(Py_ssize_t n, const double *v) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        if v[i] == <double>UNKNOWN:
            return True
    return False


cdef inline void step_within(
    Py_ssize_t n, double alpha, const double *x, const double *p, const double *lower,
    const double *upper, const int64_t *side, double *out,
) noexcept nogil:
    """out = x + alpha p, within the bounds. A unit step lands exactly on the working bounds."""
    cdef Py_ssize_t j
    for j in range(n):
        out[j] = smaller(larger(x[j] + alpha * p[j], lower[j]), upper[j])
        if alpha == 1 and AT_LOWER <= side[j] <= EQUALITY:
            out[j] = upper[j] if side[j] == AT_UPPER else lower[j]
