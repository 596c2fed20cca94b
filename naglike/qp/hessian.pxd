from ..linalg.dense cimport Reflectors
from ..linalg.scratch cimport Scratch
from .kept cimport Kept


cdef class Hessian(Scratch):
    cdef int n
    cdef double *R
    cdef int *order
    cdef double *ordered
    cdef double *product

    cdef int panel_height
    cdef int *columns
    cdef double *panel
    cdef double *panel_product
    cdef Reflectors reflectors

    cdef int prepare_to_restrict(self, Reflectors reflectors) except -1
    cdef void gather(self, const double *vector, double *ordered) noexcept nogil
    cdef void scatter(self, const double *ordered, double *vector) noexcept nogil
    cdef double multiply(self, const double *vector, double *out) noexcept nogil
    cdef double curvature(self, const double *vector) noexcept nogil
    cdef bint is_diagonal(self) noexcept nogil
    cdef void move(self, int source, int target) noexcept nogil
    cdef int put_first(self, int count, int *variables) except -1 with gil
    cdef int restrict(
        self, int count, const int *variables, int nz, const double *Z, double *out
    ) except -1 nogil
    cdef bint extend(
        self, const int *variables, int known, const double *Q, double *out
    ) except -1 nogil
    cdef int multiply_panel(self, int height) except -1 nogil
    cdef void scale_panel(self, int first, int height, int nz, const double *Z) noexcept nogil
    cdef int form_panel(self, int first, int count, int nz, const double *Z) except -1 nogil


cdef Hessian identity_hessian(Py_ssize_t n)
cdef Hessian open_hessian(object factor, Py_ssize_t n, Kept kept)
cdef void move_column(int n, double *R, Py_ssize_t ld, int source, int target) noexcept nogil
