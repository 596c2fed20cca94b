from libc.stdint cimport int64_t

from ..linalg.scratch cimport Scratch
from .basis cimport Basis
from .factors cimport Factors


cdef struct Change:
    int index  # -1 for no change
    int side
    double size  # the step to a blocking constraint, or the multiplier of one to release


cdef struct Constraints:  # An element for each: the first three are read, and the rest written.
    const double *lower
    const double *upper
    const double *point
    int64_t *side
    double *move
    double *multipliers


cdef class ActiveSet(Scratch):
    cdef Factors factors
    cdef Basis basis
    cdef int n, total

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
    cdef double *spare
    cdef int first_elastic
    cdef int stuck
    cdef Change released

    cdef int bind(self, Factors factors, Constraints given, double tolerance) except -1
    cdef void ignore_rounding(self, int i, const double *x) noexcept nogil
    cdef double target(self, int i) noexcept nogil
    cdef double violation(self, int i) noexcept nogil
    cdef int count_violated(self, int first, int end) noexcept nogil
    cdef void label_violated(self, int first) noexcept nogil
    cdef void settle(self) noexcept nogil
    cdef int start_on_working_set(self) except -1 nogil
    cdef int start_at_origin(self, int first_labelled) except -1 nogil
    cdef void add_violations_to_gradient(self) noexcept nogil
    cdef Change ratio_test(self, double limit, bint stop_at_violated) noexcept nogil
    cdef double room(self, int i, bint stop_at_violated) noexcept nogil
    cdef void advance(self, Change blocker) noexcept nogil
    cdef void break_ties(self) noexcept nogil
    cdef Change worst_multiplier(self, double threshold) noexcept nogil
    cdef void release(self, Change change) noexcept nogil
