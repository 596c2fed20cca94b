"""The BFGS update, as a rank-one change to the Cholesky factor R of H."""

cimport numpy as cnp
from libc.math cimport isfinite, sqrt

from .arrays cimport reals, size_of
from .blas cimport (
    add_rank_one, copy, diagonal_ratio, dot, norm, scale, times, times_transpose,
)
from .scratch cimport Scratch

cnp.import_array()


def multiply(factor, v, out_):
    """out = H v. Returns v'Hv."""
    cdef Py_ssize_t n = size_of(v)
    cdef const double *R = reals(factor, n * n)
    cdef double *out = reals(out_, n)
    copy(n, reals(v, n), out)
    times(n, R, n, out)
    cdef double curvature = dot(n, out, out)
    times_transpose(n, R, n, out)
    return curvature


def update_factor(factor, s_, y_, double curvature):
    """R + u (y / sqrt(curvature) - R'u)' with u = Rs / |Rs|, made triangular again.

    Needs a positive `curvature`, which is y's in the plain update. Returns the largest diagonal
    over the smallest; NaN if the update overflowed.
    """
    cdef Py_ssize_t j, n = size_of(s_)
    cdef double *R = reals(factor, n * n)
    cdef const double *s = reals(s_, n)
    cdef const double *y = reals(y_, n)
    cdef Scratch scratch = Scratch.__new__(Scratch)
    cdef double *u = scratch.new_reals(n)
    cdef double *v = scratch.new_reals(n)
    cdef double root = sqrt(curvature)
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
