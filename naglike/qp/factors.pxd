from libc.stdint cimport int64_t

from ..linalg.scratch cimport Scratch
from .basis cimport Basis
from .hessian cimport Hessian
from .kept cimport Kept


cdef class Factors(Scratch):
    cdef Basis basis
    cdef Hessian hessian
    cdef Kept kept
    cdef double *Rz
    cdef bint has_rz
    cdef bint is_inherited  # from an earlier call, and not yet fitted to this one's working set
    cdef int trust
    # inv(Rz') times the last Newton direction's gradient. Following it saves the next a solve.
    cdef double *half_step
    cdef bint has_half_step
    cdef double *column
    cdef double *image
    cdef double *coefficients
    cdef int *is_held

    cdef int restore(self) except -1
    cdef void keep(self) noexcept nogil
    cdef void keep_order(self) noexcept nogil
    cdef int adopt(self, int64_t *side) except -1 nogil
    cdef bint revise(self, int64_t *side) except -1 nogil
    cdef bint is_accurate(self) noexcept nogil
    cdef void mark_redundant(self, const int64_t *side) noexcept nogil
    cdef int form_hessian(self) except -1 nogil
    cdef void newton_direction(self, const double *reduced, double *d) noexcept nogil
    cdef bint add(self, int i, double *reduced) noexcept nogil
    cdef void remove(self, int i) noexcept nogil
    cdef void reflect(self, double *reduced) noexcept nogil
    cdef void append_column(self) noexcept nogil
    cdef void follow_update(self, const double *b, const double *v) noexcept nogil


cdef Factors open_basis(object kept, Py_ssize_t n, object a)
cdef Factors open_factors(object factor, object kept, Py_ssize_t n, object a, object jacobian)


cdef inline int most_updates(int n) noexcept nogil:
    """A new factorization costs about as much as this many changes to the working set."""
    return 6 + n // 25
