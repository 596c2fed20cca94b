cimport cython

from ...linalg.blas cimport Rotation
from ...linalg.scratch cimport Scratch
from ..basis cimport Basis
from .objectives cimport LeastSquares, Linear


@cython.final
cdef class Reduced(Scratch):
    cdef Basis basis
    cdef Linear objective
    cdef LeastSquares fit  # the objective, if it is one
    cdef int size, height
    cdef Py_ssize_t ld
    cdef double *R
    cdef double *P

    # What `border` leaves when it fails: a direction, its product with H, and its curvature.
    cdef double *ray
    cdef double *image
    cdef double curvature, noise
    cdef double yardstick  # the most curvature that the ray could have

    cdef double *column
    cdef double *spare

    cdef void load_last(self) noexcept nogil
    cdef double diagonal_curvature(self) noexcept nogil
    cdef bint border(self, double tolerance) noexcept nogil
    cdef bint cover(self, int count, const int *variables, double tolerance) except -1 nogil
    cdef double project_by_hessian(self) noexcept nogil
    cdef double project_by_factor(self) noexcept nogil
    cdef void make_conjugate(self, double tolerance) noexcept nogil
    cdef bint is_concave(self) noexcept nogil
    cdef void rotate_rows(self, int i, int first, Rotation rotation) noexcept nogil
    cdef void retriangulate(self, int first) noexcept nogil
    cdef void reflect(self, const double *u, double tau) noexcept nogil
    cdef void follow_reflection(self) noexcept nogil
    cdef void delete_column(self, int place) noexcept nogil
    cdef double newton_direction(self, const double *x, const double *g, double *d) noexcept nogil
    cdef double hidden_slope(self, const double *x) noexcept nogil
    cdef bint is_definite(self) noexcept nogil


cdef Reduced new_reduced(Basis basis, Linear objective)
