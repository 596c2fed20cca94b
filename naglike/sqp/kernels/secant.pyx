"""What one step shows of the Lagrangian's curvature."""

cimport numpy as cnp
from libc.math cimport INFINITY, fabs, sqrt

from ...buffers.arrays cimport data_of, new_vector, reals, size_of
from ...linalg.blas cimport add_combination, dot, larger, largest, smaller
from .state cimport State

cnp.import_array()


def secant(State s not None):
    """The step s to the trial point, the change y in the Lagrangian's gradient, and y's."""
    pair = new_vector(s.n), new_vector(s.n)
    cdef double *step = data_of(pair[0])
    cdef double *y = data_of(pair[1])
    cdef Py_ssize_t j
    for j in range(s.n):
        step[j], y[j] = s.trial_x[j] - s.x[j], s.trial_g[j] - s.g[j]
    add_combination(s.ncnln, s.n, 1, s.jacobian, s.n, s.mu, y)
    add_combination(s.ncnln, s.n, -1, s.trial_jacobian, s.n, s.mu, y)
    return pair[0], pair[1], dot(s.n, y, step)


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


def blend_diagonals(present_, first_, second_, double least, s_):
    """Make each `present` element the median of itself and two estimates' sizes, but no less than
    `least` times what it was. Returns s'Hs for that diagonal."""
    cdef Py_ssize_t j, n = size_of(s_)
    cdef const double *s = reals(s_, n)
    cdef const double *first = reals(first_, n)
    cdef const double *second = reals(second_, n)
    cdef double *present = reals(present_, n)
    cdef double low, high, curvature = 0
    for j in range(n):
        low = smaller(fabs(first[j]), fabs(second[j]))
        high = larger(fabs(first[j]), fabs(second[j]))
        present[j] = larger(smaller(larger(present[j], low), high), least * present[j])
        curvature += present[j] * s[j] * s[j]
    return curvature
