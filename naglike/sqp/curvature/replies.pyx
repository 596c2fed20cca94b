"""Asks for the functions at a move from the iterate, and reads the Lagrangian from the reply."""

cimport numpy as cnp
from libc.math cimport NAN, fabs, sqrt

from ...buffers.arrays cimport data_of, new_vector, reals
from ...linalg.blas cimport add_combination, axpy, copy, larger, smaller
from ..kernels.points cimport any_unknown
from ..kernels.state cimport State, normal
from ..step.trial cimport form_gradient, take_values

cnp.import_array()


def ask_along(State s not None, direction, double h, int need, then):
    """At x + h direction, within the bounds."""
    cdef const double *d = reals(direction, s.n)
    cdef Py_ssize_t j
    for j in range(s.n):
        s.trial_x[j] = smaller(larger(s.x[j] + h * d[j], s.lower[j]), s.upper[j])
    return s.ask(need, then)


def change(State s not None):
    """Of F from the iterate to the reply's point, had the nonlinear rows followed their tangents
    there. Its slope is F's, and its curvature the Lagrangian's."""
    cdef Py_ssize_t i, j
    cdef double bend, rise = take_values(s) - s.f[0]
    for i in range(s.ncnln):
        bend = s.trial_c[i] - s.c[i]
        for j in range(s.n):
            bend -= s.jacobian[i * s.n + j] * (s.trial_x[j] - s.x[j])
        rise -= s.mu[i] * bend
    return rise


def gradient_change(State s not None):
    """The same for the Lagrangian's gradient. It is NaN if the reply lacks a derivative."""
    result = new_vector(s.n)
    cdef double *y = data_of(result)
    cdef Py_ssize_t i, j
    form_gradient(s)
    copy(s.n, s.trial_g, y)
    axpy(s.n, NAN if any_unknown(s.functions * s.n, s.trial_derivatives) else -1, s.g, y)
    for i in range(s.ncnln):
        for j in range(s.n if s.mu[i] else 0):
            y[j] -= s.mu[i] * (s.trial_jacobian[i * s.n + j] - s.jacobian[i * s.n + j])
    return result


def error_of_gradients(State s not None, change):
    """In the step times that change: from the gradients' own rounding, from that of x, and from the
    terms that cancel in a gradient, which are about the root of F times the curvature."""
    cdef const double *y = reals(change, s.n)
    cdef Py_ssize_t i, j
    cdef double step, gross = 0, term = 0
    for j in range(s.n):
        step = fabs(s.trial_x[j] - s.x[j])
        gross, term = gross + fabs(s.g[j]) * step + fabs(y[j] * s.x[j]), term + fabs(y[j]) * step
    for i in range(s.linear, s.total):
        for j in range(s.n if s.multipliers[i] else 0):
            gross += fabs(s.multipliers[i] * normal(s, i)[j] * (s.trial_x[j] - s.x[j]))
    return s.precision[0] * (gross + term + sqrt(term * fabs(s.f[0])))


def less_forces(State s not None, gradient, multipliers):
    """A gradient, less the normals of (x, A x, c) times these multipliers."""
    cdef const double *prices = reals(multipliers, s.total)
    result = new_vector(s.n)
    cdef double *left = data_of(result)
    copy(s.n, reals(gradient, s.n), left)
    axpy(s.n, -1, prices, left)
    add_combination(s.nclin, s.n, -1, s.A, s.n, prices + s.n, left)
    add_combination(s.ncnln, s.n, -1, s.jacobian, s.n, prices + s.linear, left)
    return result
