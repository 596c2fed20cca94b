"""The functions that can be minimised. Each serves one solve at a time."""

cimport numpy as cnp
from libc.math cimport fabs, isfinite

from ...buffers.arrays cimport copy_of, data_of, reals, size_of
from ...linalg.blas cimport axpy, clear, copy, dot, larger, largest
from ...linalg.scratch cimport Scratch
from .rows cimport Rows, new_rows

import numpy as np

from ...linalg.matrices import qr_factor

cnp.import_array()

cdef double PRECISION = 1e-14  # of a product, with a margin for the number of its terms


cdef class Linear(Scratch):
    """c'x"""

    def __cinit__(self, c, *_):
        self.c, self.n = c, size_of(c)
        self.cost = reals(c, self.n)

    def in_units(self, units):
        """The same function, of x / units."""
        return Linear(self.c * units)

    def sizes(self):
        """For each variable, a size that scales as its column of constraints does."""
        if not self.largest:
            return np.abs(self.c)
        return np.sqrt(copy_of(self.diagonal, cnp.NPY_FLOAT64, -1, self.n))

    cdef double evaluate(self, const double *x, double *g) noexcept nogil:
        """Return the value, and put the gradient in g."""
        copy(self.n, self.cost, g)
        return dot(self.n, g, x)

    cdef double audit(self, const double *x, double *g) noexcept nogil:
        """`evaluate`, from the data as they were given."""
        return self.evaluate(x, g)

    cdef void measure(self, const double *x, double least, double *terms) noexcept nogil:
        """The size of the terms that form each derivative, with `least` added to each |x|."""
        cdef int j
        for j in range(self.n):
            terms[j] = fabs(self.cost[j])

    cdef double multiply(self, const double *p, double *Hp) noexcept nogil:
        """Return p'Hp."""
        clear(self.n, Hp)
        return 0


cdef class Quadratic(Linear):
    """c'x + x'Hx / 2. H is zero but for a leading block, whose upper triangle is `upper`."""

    def __init__(self, c, upper):
        cdef Py_ssize_t i, j, m = len(upper)
        cdef const double *given = reals(upper, m * m)
        if m > self.n:
            raise ValueError("the Hessian has more rows than there are variables")
        self.hessian = np.empty((m, m))
        cdef double *H = data_of(self.hessian)
        self.diagonal = self.new_reals(self.n)
        clear(self.n, self.diagonal)
        for i in range(m):
            copy(m - i, given + i * (m + 1), H + i * (m + 1))
            for j in range(i):
                H[i * m + j] = given[j * m + i]
            self.diagonal[i] = fabs(H[i * (m + 1)])
        self.H, self.rank, self.is_matrix = new_rows(m, m, H), m, True
        self.precision, self.is_finite = PRECISION, True
        cdef double length
        for i in range(m):
            length = self.H.length(i)
            self.largest = larger(self.largest, length)
            self.is_finite &= isfinite(length)

    def in_units(self, units):
        leading = units[: self.rank]
        return Quadratic(self.c * units, self.hessian * leading * leading[:, None])

    cdef double evaluate(self, const double *x, double *g) noexcept nogil:
        cdef double curvature = self.multiply(x, g)
        axpy(self.n, 1, self.cost, g)
        return dot(self.n, self.cost, x) + curvature / 2

    cdef void measure(self, const double *x, double least, double *terms) noexcept nogil:
        cdef int j
        Linear.measure(self, x, least, terms)
        for j in range(self.rank):
            self.H.add_sizes(j, fabs(x[j]) + least, terms)

    cdef double multiply(self, const double *p, double *Hp) noexcept nogil:
        clear(self.n, Hp)
        self.H.add_combination(p, Hp)
        return dot(self.rank, p, Hp)


cdef class LeastSquares(Linear):
    """c'x + |M x - b|^2 / 2. A tall (M b) gives way to (R d), from its QR factorization."""

    def __init__(self, c, matrix, target):
        cdef Py_ssize_t i, j, m = size_of(target), n = self.n
        self.matrix, self.target = self.factor, self.reduced_target = matrix, target
        self.M = self.R = new_rows(m, n, reals(matrix, m * n))
        self.b = self.d = reals(target, m)
        self.rank, self.precision = min(m, n), PRECISION * PRECISION
        if m > n:
            triangle = qr_factor(np.column_stack([matrix, target]))
            self.factor, self.reduced_target = triangle[:n, :n].copy(), triangle[:n, n].copy()
            self.R, self.d = new_rows(n, n, data_of(self.factor)), data_of(self.reduced_target)
            self.unreachable = data_of(triangle)[n * (n + 2)]
        self.residual, self.diagonal = self.new_reals(m), self.new_reals(n)
        clear(n, self.diagonal)
        for i in range(self.rank):
            for j in range(n):
                self.diagonal[j] += self.R.dense[i * n + j] * self.R.dense[i * n + j]
        self.largest = largest(n, self.diagonal)

    def in_units(self, units):
        return LeastSquares(self.c * units, self.matrix * units, self.target)

    cdef double fit(self, Rows rows, const double *b, const double *x, double *g) noexcept nogil:
        rows.multiply(x, self.residual)
        axpy(rows.count, -1, b, self.residual)
        cdef double linear = Linear.evaluate(self, x, g)
        rows.add_combination(self.residual, g)
        return linear + dot(rows.count, self.residual, self.residual) / 2

    cdef double evaluate(self, const double *x, double *g) noexcept nogil:
        return self.fit(self.R, self.d, x, g) + self.unreachable * self.unreachable / 2

    cdef double audit(self, const double *x, double *g) noexcept nogil:
        return self.fit(self.M, self.b, x, g)

    cdef void measure(self, const double *x, double least, double *terms) noexcept nogil:
        cdef int i
        cdef double size
        Linear.measure(self, x, least, terms)
        for i in range(self.rank):
            size = self.R.terms(i, x) + least * self.R.length(i) + fabs(self.d[i])
            self.R.add_sizes(i, size + fabs(self.unreachable), terms)

    cdef double multiply(self, const double *p, double *Hp) noexcept nogil:
        self.R.multiply(p, self.residual)
        clear(self.n, Hp)
        self.R.add_combination(self.residual, Hp)
        return dot(self.rank, self.residual, self.residual)
