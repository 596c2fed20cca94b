"""How far a point is from satisfying the first-order conditions."""

cimport cython
cimport numpy as cnp
from libc.math cimport fabs, sqrt
from libc.stdint cimport int64_t

from ...buffers.arrays cimport integers, reals, size_of
from ...linalg.blas cimport add_combination, copy, larger, largest, norm, smaller
from ...linalg.scratch cimport Scratch
from .points cimport gap, violation
from .state cimport State

cnp.import_array()


@cython.freelist(4)
cdef class Residuals:
    pass


cdef class Tests:
    """What `convergence.judge` makes of the residuals and the subproblem."""


def residuals(State s not None):
    """Those of the iterate."""
    return measure_at(
        s.n, s.nclin, s.total, s.g, s.A, s.jacobian, s.lower, s.upper, s.point, s.side,
        s.multipliers,
    )


def measure(g, a, jacobian, lower, upper, point, side, multipliers):
    """The residuals at `point` = (x, A x, c), for a working set and its multipliers."""
    cdef Py_ssize_t n = size_of(g), total = size_of(point), nclin = size_of(a) // max(n, 1)
    return measure_at(
        n, nclin, total, reals(g, n), reals(a, nclin * n), reals(jacobian, (total - n - nclin) * n),
        reals(lower, total), reals(upper, total), reals(point, total), integers(side, total),
        reals(multipliers, total),
    )


cdef Residuals measure_at(
    Py_ssize_t n, Py_ssize_t nclin, Py_ssize_t total, const double *g, const double *A,
    const double *J, const double *low, const double *high, const double *v, const int64_t *side,
    const double *mu,
):
    cdef Py_ssize_t i, linear = n + nclin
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
