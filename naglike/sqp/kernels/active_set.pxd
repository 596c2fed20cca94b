from libc.stdint cimport int64_t

from .reduced cimport ReducedHessian


cdef struct Change:
    int index  # -1 for no change
    int side
    double size  # the step to a blocking constraint, or the multiplier of one to release


cdef class ActiveSet(ReducedHessian):
    cdef double *lower
    cdef double *upper
    cdef double *slack
    cdef double *leeway
    cdef double *length
    cdef double *weight
    cdef int *mark
    cdef int64_t *side
    cdef double *v
    cdef double *d
    cdef double *multipliers
    cdef double *q
    cdef double *reduced
    cdef bint has_hessian
    cdef int first_elastic
    cdef int stuck
    cdef Change released

    cdef int bind_constraints(
        self, object lower, object upper, object point, double tolerance, object side,
        object move, object multipliers,
    ) except -1
    cdef double target(self, int i) noexcept nogil
    cdef double violation(self, int i) noexcept nogil
    cdef int count_violated(self, int first, int end) noexcept nogil
    cdef void label_violated(self, int first) noexcept nogil
    cdef void settle(self) noexcept nogil
    cdef void start_on_working_set(self) noexcept nogil
    cdef void start_at_origin(self, int first_labelled) noexcept nogil
    cdef void add_violations_to_gradient(self) noexcept nogil
    cdef Change ratio_test(self, double limit, bint stop_at_violated) noexcept nogil
    cdef double room(self, int i, bint stop_at_violated) noexcept nogil
    cdef void advance(self, Change blocker) noexcept nogil
    cdef void break_ties(self) noexcept nogil
    cdef Change worst_multiplier(self, double threshold) noexcept nogil
    cdef void release(self, Change change) noexcept nogil
