from libc.stdint cimport int64_t

from .scratch cimport Scratch


cdef class Basis(Scratch):
    cdef int n, nclin, ncnln, total
    cdef const double *a
    cdef const double *jacobian

    cdef int nfree, nrows, nz, capacity
    cdef int *free
    cdef int *rows
    cdef bint z_is_identity
    cdef double *Y
    cdef double *Z
    cdef double *U

    cdef double *reflector
    cdef double tau
    cdef double *packed
    cdef double *extra
    cdef double *block
    cdef double *block_work

    cdef int bind(self, Py_ssize_t n, object a, object jacobian) except -1
    cdef const double *normal(self, int i) noexcept nogil
    cdef void fill_rows(self, double *vector) noexcept nogil
    cdef void pack(self, const double *vector, double *packed) noexcept nogil
    cdef void project(self, const double *vector, double *reduced) noexcept nogil
    cdef void expand(self, const double *reduced, double *vector) noexcept nogil
    cdef void correct(self, double *residuals, double *vector) noexcept nogil
    cdef void resolve(self, const double *vector, double *multipliers) noexcept nogil

    cdef void factorize(self, int64_t *side) noexcept nogil
    cdef bint factorize_at_once(self) noexcept nogil
    cdef void store_z(self) noexcept nogil
    cdef bint isolate(self, double length) noexcept nogil
    cdef bint add_row(self, int i) noexcept nogil
    cdef int fix_variable(self, int j) noexcept nogil
    cdef void delete_row(self, int i) noexcept nogil
    cdef void free_variable(self, int j) noexcept nogil
