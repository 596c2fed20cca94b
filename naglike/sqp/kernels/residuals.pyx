"""How far a point is from satisfying the first-order conditions."""

cimport cython
cimport numpy as cnp
from libc.math cimport fabs, sqrt
from libc.stdint cimport int64_t

from ...buffers.arrays cimport integers, reals, size_of
from .blas cimport add_combination, copy, larger, largest, norm, smaller
from .points cimport gap, violation
from .scratch cimport Scratch

cnp.import_array()


@cython.freelist(4)
cdef class Residuals:
    pass


def measure(g_, a, jacobian, lower, upper, point, side_, multipliers):
    """The residuals at `point` = (x, A x, c), for a working set and its multipliers."""
    cdef Py_ssize_t i, n = size_of(g_), total = size_of(point)
    cdef Py_ssize_t nclin = size_of(a) // max(n, 1), linear = n + nclin
    cdef const double *g = reals(g_, n)
    cdef const double *A = reals(a, nclin * n)
    cdef const double *J = reals(jacobian, (total - linear) * n)
    cdef const double *low = reals(lower, total)
    cdef const double *high = reals(upper, total)
    cdef const double *v = reals(point, total)
    cdef const double *mu = reals(multipliers, total)
    cdef const int64_t *side = integers(side_, total)
    cdef Scratch scratch = Scratch.__new__(Scratch)
    cdef double *reduced = scratch.new_reals(n)
    cdef Residuals r = Residuals.__new__(Residuals)
    cdef double price, room, off

    copy(n, g, reduced)
    add_combination(nclin, n, -1, A, n, mu + n, reduced)
    add_combination(total - linear, n, -1, J, n, mu + linear, reduced)
    for i in range(total):
        price = reduced[i] if i < n else mu[i]
        room = v[i] - low[i] if price > 0 else high[i] - v[i]
        r.complementarity = larger(r.complementarity, fabs(price) * smaller(room, 1))
        off = gap(v[i], low[i], high[i], side[i])
        if i < linear:
            r.linear_gap = larger(r.linear_gap, off)
        else:
            r.nonlinear_gap = larger(r.nonlinear_gap, off)
            r.nonlinear_gap_norm += off * off
            r.violation = larger(r.violation, violation(v[i], low[i], high[i]))
            r.violation_sum += violation(v[i], low[i], high[i])
        if i < n:
            reduced[i] -= mu[i]
    r.nonlinear_gap_norm = sqrt(r.nonlinear_gap_norm)
    r.stationarity = norm(n, reduced)
    r.norm_x, r.norm_g, r.largest_x = norm(n, v), norm(n, g), largest(n, v)
    r.largest_multiplier = largest(total - n, mu + n)
    r.largest_nonlinear_multiplier = largest(total - linear, mu + linear)
    return r
