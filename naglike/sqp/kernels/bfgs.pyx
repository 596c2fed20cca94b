"""The BFGS update, as a rank-one change to the Cholesky factor R of H."""

cimport numpy as cnp
from libc.math cimport INFINITY, fabs, isfinite, sqrt

from .arrays cimport reals, size_of
from .blas cimport (
    add_combination, add_rank_one, axpy, clear, copy, diagonal_ratio, dot, larger, largest, norm,
    scale, smaller, times, times_transpose,
)
from .scratch cimport Scratch

cnp.import_array()


def secant_pair(factor, x, new_x, g, new_g, jacobian, new_jacobian, mu, s_, y_, diagonal_):
    """Write the step s and the change y in the Lagrangian's gradient, and renew `diagonal`.

    That holds y_j / s_j, the Hessian if the Lagrangian is separable. Returns y's, s'Hs, and the
    errors with which H and the previous `diagonal` predicted y.
    """
    cdef Py_ssize_t j, n = size_of(x), m = size_of(mu), moved = 0
    cdef const double *R = reals(factor, n * n)
    cdef const double *x0 = reals(x, n)
    cdef const double *x1 = reals(new_x, n)
    cdef const double *g0 = reals(g, n)
    cdef const double *g1 = reals(new_g, n)
    cdef double *s = reals(s_, n)
    cdef double *y = reals(y_, n)
    cdef double *diagonal = reals(diagonal_, n)
    cdef Scratch scratch = Scratch.__new__(Scratch)
    cdef double *Hs = scratch.new_reals(n)
    for j in range(n):
        Hs[j] = s[j] = x1[j] - x0[j]
        y[j] = g1[j] - g0[j]
    add_combination(m, n, 1, reals(jacobian, m * n), n, reals(mu, m), y)
    add_combination(m, n, -1, reals(new_jacobian, m * n), n, reals(mu, m), y)
    times(n, R, n, Hs)
    cdef double sHs = dot(n, Hs, Hs), negligible = 1e-6 * largest(n, s)
    cdef double full_error = 0, diagonal_error = 0
    times_transpose(n, R, n, Hs)
    for j in range(n):
        if fabs(s[j]) > negligible:
            full_error += (y[j] - Hs[j]) ** 2
            diagonal_error += (y[j] - diagonal[j] * s[j]) ** 2
            diagonal[j] = y[j] / s[j]
            moved += 1
    return dot(n, y, s), sHs, sqrt(full_error), sqrt(diagonal_error) if moved > 1 else INFINITY


def make_diagonal(factor, first_, second_, double least, s_):
    """Make H diagonal, each element the median of its present value and two estimates' sizes.

    No element falls below `least` times its present value. Returns s'Hs.
    """
    cdef Py_ssize_t i, j, n = size_of(s_)
    cdef double *R = reals(factor, n * n)
    cdef const double *first = reals(first_, n)
    cdef const double *second = reals(second_, n)
    cdef const double *s = reals(s_, n)
    cdef Scratch scratch = Scratch.__new__(Scratch)
    cdef double *present = scratch.new_reals(n)
    cdef double low, high, curvature, sHs = 0
    clear(n, present)
    for i in range(n):
        for j in range(i, n):
            present[j] += R[i * n + j] ** 2
    clear(n * n, R)
    for j in range(n):
        low = smaller(fabs(first[j]), fabs(second[j]))
        high = larger(fabs(first[j]), fabs(second[j]))
        curvature = larger(least * present[j], smaller(larger(present[j], low), high))
        R[j * (n + 1)] = sqrt(curvature)
        sHs += curvature * s[j] ** 2
    return sHs


def damp(factor, s_, y_, double share):
    """y = share y + (1 - share) H s"""
    cdef Py_ssize_t n = size_of(s_)
    cdef const double *R = reals(factor, n * n)
    cdef double *y = reals(y_, n)
    cdef Scratch scratch = Scratch.__new__(Scratch)
    cdef double *Hs = scratch.new_reals(n)
    copy(n, reals(s_, n), Hs)
    times(n, R, n, Hs)
    times_transpose(n, R, n, Hs)
    scale(n, share, y)
    axpy(n, 1 - share, Hs, y)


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
