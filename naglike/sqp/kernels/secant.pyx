"""What one step shows of the Lagrangian's curvature."""

cimport numpy as cnp
from libc.math cimport INFINITY, fabs, sqrt

from ...buffers.arrays cimport reals, size_of
from .blas cimport add_combination, dot, largest

cnp.import_array()


def secant_pair(x, new_x, g, new_g, jacobian, new_jacobian, mu, s_, y_):
    """Write the step s and the change y in the Lagrangian's gradient. Returns y's."""
    cdef Py_ssize_t j, n = size_of(x), m = size_of(mu)
    cdef const double *x0 = reals(x, n)
    cdef const double *x1 = reals(new_x, n)
    cdef const double *g0 = reals(g, n)
    cdef const double *g1 = reals(new_g, n)
    cdef double *s = reals(s_, n)
    cdef double *y = reals(y_, n)
    for j in range(n):
        s[j], y[j] = x1[j] - x0[j], g1[j] - g0[j]
    add_combination(m, n, 1, reals(jacobian, m * n), n, reals(mu, m), y)
    add_combination(m, n, -1, reals(new_jacobian, m * n), n, reals(mu, m), y)
    return dot(n, y, s)


def renew_diagonal(s_, y_, Hs_, diagonal_):
    """Set `diagonal` to y_j / s_j, which is the Hessian if the Lagrangian is separable.

    Returns the errors with which H, and the `diagonal` that came in, predicted y.
    """
    cdef Py_ssize_t j, n = size_of(s_), moved = 0
    cdef const double *s = reals(s_, n)
    cdef const double *y = reals(y_, n)
    cdef const double *Hs = reals(Hs_, n)
    cdef double *diagonal = reals(diagonal_, n)
    cdef double negligible = 1e-6 * largest(n, s), full_error = 0, diagonal_error = 0
    for j in range(n):
        if fabs(s[j]) > negligible:
            full_error += (y[j] - Hs[j]) ** 2
            diagonal_error += (y[j] - diagonal[j] * s[j]) ** 2
            diagonal[j] = y[j] / s[j]
            moved += 1
    return sqrt(full_error), sqrt(diagonal_error) if moved > 1 else INFINITY
