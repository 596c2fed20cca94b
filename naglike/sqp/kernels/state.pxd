from libc.stdint cimport int64_t

from ...buffers.fields cimport Buffers


cdef struct Settings:  # those of ../settings.py that compiled code reads
    double sense
    double precision, linear_tolerance, nonlinear_tolerance, optimality_tolerance
    double infinite_step, infinite_objective
    bint least_squares, test_complementarity, search_with_derivatives, extrapolates
    int incomplete
    long long minor_limit


cdef class State(Buffers):
    cdef Py_ssize_t n, nclin, ncnln, terms, linear, total, functions
    cdef Settings settings
    cdef public object y
    cdef object rows_array, trial_g_array
    cdef const double *A

    # Arrays.
    cdef double *point
    cdef double *x
    cdef double *multipliers
    cdef double *mu
    cdef double *g
    cdef double *values
    cdef double *c
    cdef double *derivatives
    cdef double *jacobian
    cdef double *lower
    cdef double *upper
    cdef double *c_lower
    cdef double *c_upper
    cdef double *move
    cdef double *p
    cdef double *trial_x
    cdef double *trial_g
    cdef double *trial_values
    cdef double *trial_c
    cdef double *trial_derivatives
    cdef double *trial_jacobian
    cdef double *query
    cdef double *reply
    cdef double *x0
    cdef double *unit
    cdef int64_t *side
    cdef int64_t *wanted

    # Scalars, which are read and written as s.f[0].
    cdef double *f
    cdef double *trial_f
    cdef double *alpha
    cdef double *f_unit
    cdef double *precision
    cdef int64_t *phase
    cdef int64_t *objective_need
    cdef int64_t *constraint_need
    cdef int64_t *major
    cdef int64_t *minors
    cdef int64_t *evaluations
    cdef int64_t *events
    cdef int64_t *is_rescaled

    cpdef ask(self, int need, then)
    cpdef ask_for(self, int objective, int constraints, then)


cdef inline const double *normal(State s, Py_ssize_t i) noexcept:
    """The gradient of element i of (x, A x, c), which is no variable."""
    return s.A + (i - s.n) * s.n if i < s.linear else s.jacobian + (i - s.linear) * s.n
