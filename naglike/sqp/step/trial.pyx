"""From the functions' values and derivatives to F and its gradient, and from trial to iterate."""

cimport numpy as cnp
from libc.math cimport isfinite

from ...buffers.arrays cimport data_of, new_vector, reals
from ...linalg.blas cimport add_combination, clear, copy, dot, dots, scale
from ..kernels.state cimport State

cnp.import_array()


cpdef double take_values(State s) except? -1:
    """Count the caller's reply as an evaluation at the trial point, and return F there."""
    s.evaluations[0] += 1
    copy(s.functions, s.reply, s.trial_values)
    if s.y is None:
        s.trial_f[0] = s.settings.sense * s.trial_values[0]
    else:
        r = residuals(s)
        s.trial_f[0] = dot(s.terms, data_of(r), data_of(r)) / 2
    return s.trial_f[0]


cpdef form_gradient(State s):
    """Returns whether it is finite."""
    cdef Py_ssize_t j
    if s.y is not None:
        r = residuals(s)
        clear(s.n, s.trial_g)
        add_combination(s.terms, s.n, 1, s.trial_derivatives, s.n, data_of(r), s.trial_g)
    else:
        copy(s.n, s.trial_derivatives, s.trial_g)
        if s.settings.sense != 1:
            scale(s.n, -1, s.trial_g)
    for j in range(s.n):
        if not isfinite(s.trial_g[j]):
            return False
    return True


cdef object residuals(State s):
    cdef const double *y = reals(s.y, s.terms)
    cdef Py_ssize_t i
    result = new_vector(s.terms)
    cdef double *r = data_of(result)
    for i in range(s.terms):
        r[i] = s.trial_values[i] - y[i]
    return result


def adopt_trial(State s not None):
    s.f[0] = s.trial_f[0]
    copy(s.n, s.trial_g, s.g)
    copy(s.functions, s.trial_values, s.values)
    copy(s.functions * s.n, s.trial_derivatives, s.derivatives)
    copy(s.n, s.trial_x, s.x)
    dots(s.nclin, s.n, s.A, s.n, s.x, s.point + s.n)
    copy(s.ncnln, s.trial_c, s.point + s.linear)


def return_to_iterate(State s not None):
    s.trial_f[0] = s.f[0]
    copy(s.n, s.x, s.trial_x)
    copy(s.functions, s.values, s.trial_values)
    copy(s.functions * s.n, s.derivatives, s.trial_derivatives)
