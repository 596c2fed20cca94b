from ...linalg.scratch cimport Scratch
from .rows cimport Rows


cdef class Linear(Scratch):
    cdef readonly object c
    cdef const double *cost
    cdef int n
    cdef int rank  # The Hessian's is no greater.
    cdef bint is_matrix  # Whether it is a Quadratic. The others are convex by their form.
    cdef double *diagonal  # the sizes of the Hessian's
    cdef double largest  # of the Hessian's elements
    cdef double precision  # of a curvature, relative to what the diagonal alone would give

    cdef double evaluate(self, const double *x, double *g) noexcept nogil
    cdef double audit(self, const double *x, double *g) noexcept nogil
    cdef void measure(self, const double *x, double least, double *terms) noexcept nogil
    cdef double multiply(self, const double *p, double *Hp) noexcept nogil


cdef class Quadratic(Linear):
    cdef readonly object hessian
    cdef readonly bint is_finite
    cdef Rows H


cdef class LeastSquares(Linear):
    cdef readonly object matrix, target, factor, reduced_target
    cdef Rows M, R
    cdef const double *b
    cdef const double *d
    cdef double *residual
    cdef readonly double unreachable  # the length of the part of b that no M x can fit

    cdef double fit(self, Rows rows, const double *b, const double *x, double *g) noexcept nogil
