from libc.stdint cimport int64_t

from ...linalg.scratch cimport Scratch
from ..basis cimport Basis
from .objectives cimport Linear
from .reduced cimport Reduced
from .rows cimport Rows

cdef enum:
    HELD = 4  # One more side: a temporary bound fixes the variable where it is.

cdef enum:
    NOT_WIDENED
    WAS_RANGE
    WAS_EQUALITY


cdef class WorkingSet(Scratch):
    cdef Linear objective
    cdef Rows A
    cdef Basis basis
    cdef Reduced reduced
    cdef int n, total
    cdef int violated
    cdef bint is_lenient  # Whether a working constraint may stay anywhere within its tolerance.

    # These have an element for each constraint.
    cdef double *lower
    cdef double *upper
    cdef int *widened
    cdef double *tolerance
    cdef double *length
    cdef int64_t *side
    cdef double *v
    cdef double *d
    cdef double *multipliers
    cdef double *spare
    cdef int *candidates

    cdef int prepare(self, problem) except -1
    cdef double target(self, int i) noexcept nogil
    cdef double violation(self, int i) noexcept nogil
    cdef double rounding(self, int i) noexcept nogil
    cdef bint is_tolerable(self, int i, double error) noexcept nogil
    cdef void label_violated(self, bint keeps_labels) noexcept nogil
    cdef void resolve(self, const double *vector, double *multipliers) noexcept nogil
    cdef void remove(self, int i) noexcept nogil
    cdef bint admit(self, int i, int side) noexcept nogil
    cdef bint hold(self) noexcept nogil
    cdef int hold_all(self) except -1 nogil
    cdef void settle(self) noexcept nogil
    cdef int nearest_side(self, int i, double reach) noexcept nogil
    cdef int start_cold(self, double reach) except -1 nogil
    cdef int start_warm(self) except -1 nogil
    cdef int start_vertex(self, double least_pivot) except -1 nogil
    cdef int exchange(self, int i, int side, double least_pivot) except -1 nogil
