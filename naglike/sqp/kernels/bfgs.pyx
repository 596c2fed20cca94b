"""The BFGS update, as a rank-one change to the Cholesky factor R of H."""

cimport numpy as cnp
from libc.math cimport isfinite, sqrt

from .arrays cimport reals, size_of
from .blas cimport (
    add_combination, add_rank_one, copy, diagonal_ratio, dot, norm, scale, times, times_transpose,
)
from .scratch cimport Scratch

cnp.import_array()


def secant_pair(factor, x, new_x, g, new_g, jacobian, new_jacobian, mu, s_, y_):
    """Write the step s and the change y in the Lagrangian's gradient. Return y's, s'Hs and y'y."""
    cdef Py_ssize_t j, n = size_of(x), m = size_of(mu)
    cdef const double *R = reals(factor, n * n)
    cdef const double *x0 = reals(x, n)
    cdef const double *x1 = reals(new_x, n)
    cdef const double *g0 = reals(g, n)
    cdef const double *g1 = reals(new_g, n)
    cdef double *s = reals(s_, n)
    cdef double *y = reals(y_, n)
    for j in range(n):
        y[j] = s[j] = x1[j] - x0[j]
    times(n, R, n, y)
    cdef double sHs = dot(n, y, y)
    for j in range(n):
        y[j] = g1[j] - g0[j]
    add_combination(m, n, 1, reals(jacobian, m * n), n, reals(mu, m), y)
    add_combination(m, n, -1, reals(new_jacobian, m * n), n, reals(mu, m), y)
    return dot(n, y, s), sHs, dot(n, y, y)


def update_factor(factor, s_, y_):
    """R + u (y / sqrt(y's) - R'u)' with u = Rs / |Rs|, made triangular again.

    Needs y's > 0. Returns the largest diagonal over the smallest; NaN if the update overflowed.
    """
    cdef Py_ssize_t j, n = size_of(s_)
    cdef double *R = reals(factor, n * n)
    cdef const double *s = reals(s_, n)
    cdef const double *y = reals(y_, n)
    cdef Scratch scratch = Scratch.__new__(Scratch)
    cdef double *u = scratch.new_reals(n)
    cdef double *v = scratch.new_reals(n)
    cdef double root = sqrt(dot(n, y, s))
    if n == 0:
        return 1.0
    with nogil:
        copy(n, s, u)
        times(n, R, n, u)
        scale(n, 1 / norm(n, u), u)
        copy(n, u, v)
        times_transpose(n, R, n, v)
        for j in range(n):
            v[j] = y[j] / root - v[j]
        if isfinite(dot(n, v, v)):
            add_rank_one(n, R, n, u, v)
    return diagonal_ratio(n, R, n) if isfinite(dot(n, v, v)) else float("nan")
