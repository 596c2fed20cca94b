cimport cython

from ...linalg.scratch cimport Scratch


@cython.final
cdef class Rows(Scratch):
    cdef int count, n
    cdef const double *dense
    # Row i's nonzeros are those from start[i] to start[i + 1]. NULL if there are too many.
    cdef int *start
    cdef int *column
    cdef double *value

    cdef int compress(self) except -1
    cdef void multiply(self, const double *x, double *out) noexcept nogil
    cdef void add_row(self, int i, double weight, double *out) noexcept nogil
    cdef void add_combination(self, const double *weights, double *out) noexcept nogil
    cdef void add_sizes(self, int i, double weight, double *out) noexcept nogil
    cdef double terms(self, int i, const double *x) noexcept nogil
    cdef double length(self, int i) noexcept nogil


cdef Rows new_rows(int count, int n, const double *dense)
