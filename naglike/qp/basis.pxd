from libc.stdint cimport int64_t

from ..linalg.dense cimport Reflectors
from ..linalg.scratch cimport Scratch


cdef class Basis(Scratch):
    cdef int n, nclin, ncnln, total
    cdef const double *a
    cdef const double *jacobian

    cdef int nfree, nrows, nz
    cdef int *free
    cdef int *rows
    cdef bint z_is_identity
    cdef double *Q
    cdef double *Y
    cdef double *U
    cdef Py_ssize_t back  # from a column of Y, or a row of U, to the next

    # The first `waiting` columns of Z have yet to gain shares[k] times `change`.
    cdef int waiting
    cdef double *shares
    cdef double *change

    cdef double *reflector
    cdef double tau
    cdef double *packed
    cdef double *extra
    cdef Reflectors reflectors

    cdef void place(self, double *Q, double *triangles) noexcept
    cdef double *Z(self) noexcept nogil
    cdef const double *normal(self, int i) noexcept nogil
    cdef void fill_rows(self, double *vector) noexcept nogil
    cdef void pack(self, const double *vector, double *packed) noexcept nogil
    cdef void unpack(self, const double *packed, double *vector) noexcept nogil
    cdef void project(self, const double *vector, double *reduced) noexcept nogil
    cdef double project_on_last(self, const double *vector) noexcept nogil
    cdef void project_pair(
        self, const double *first, const double *second, double *of_first, double *of_second
    ) noexcept nogil
    cdef double projected_norm(self, const double *vector) noexcept nogil
    cdef bint y_is_thin(self) noexcept nogil
    cdef void expand(self, const double *reduced, double *vector) noexcept nogil
    cdef void correct(self, double *residuals, double *vector) noexcept nogil
    cdef void resolve(self, const double *vector, double *multipliers) noexcept nogil

    cdef int factorize(self, int64_t *side) except -1 nogil
    cdef int factorize_at_once(self, int count) except -1 nogil
    cdef bint fits_linear_rows(self, const double *null_vector) noexcept nogil
    cdef void store_z(self) noexcept nogil
    cdef bint isolate(self, double length, int place) noexcept nogil
    cdef bint add_row(self, int i) noexcept nogil
    cdef int fix_variable(self, int j) noexcept nogil
    cdef void delete_row(self, int i) noexcept nogil
    cdef void free_variable(self, int j) noexcept nogil


cdef Basis new_basis(Py_ssize_t n, object a, object jacobian)
cdef double irregular(int k) noexcept nogil
