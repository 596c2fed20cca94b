"""The triangle R with R'R = Z'HZ, over the first `size` columns of Z. Z has at most one more.

For least squares with the matrix M, R comes from the QR factorization M Z = P R, so M'M is never
formed. P is stored by columns, and whatever rotates the rows of R rotates those too.
"""

cimport cython
from libc.math cimport copysign, fabs, sqrt
from libc.string cimport memmove

from ...linalg.blas cimport (
    Rotation, add_combination, add_dots, axpy, clear, copy, dot, dots, eliminate, is_zero, larger,
    largest, norm, rotate, scale, set_unit_vectors, solve, solve_transpose,
)
from ...linalg.dense cimport cholesky
from ...linalg.scratch cimport Scratch
from ..basis cimport Basis, irregular
from .objectives cimport LeastSquares, Linear, Quadratic

cdef double SURE_CURVATURE = 1e-10  # relative. Less is measured directly.
cdef double BASIS_ERROR = 1e-12  # in an element of Z


@cython.final
cdef class Reduced(Scratch):
    cdef void load_last(self) noexcept nogil:
        """Make the ray Z's last column."""
        cdef Py_ssize_t n = self.basis.n, last = self.basis.nz - 1
        if self.basis.z_is_identity:
            set_unit_vectors(1, n, self.ray, n, self.basis.free[last])
        else:
            self.basis.unpack(self.basis.Z() + last * n, self.ray)
        self.curvature = self.noise = 0

    cdef double diagonal_curvature(self) noexcept nogil:
        """The yardstick for the ray's curvature. It is the same in any units."""
        cdef double total = 0
        cdef int j, k
        for k in range(self.basis.nfree):
            j = self.basis.free[k]
            total += self.objective.diagonal[j] * self.ray[j] * self.ray[j]
        return total

    cdef bint border(self, double tolerance) noexcept nogil:
        """Extend R to Z's last column, if that keeps it positive definite by `tolerance`."""
        cdef Py_ssize_t k, last = self.size
        self.load_last()
        if not self.objective.rank:
            return False
        cdef double square = self.project_by_factor() if self.height else self.project_by_hessian()
        cdef double leftover
        cdef double *w = self.spare
        copy(last, self.column, w)
        solve(last, self.R, self.ld, w)
        self.yardstick = self.objective.largest * (1 + dot(last, w, w))
        cdef bint is_full = last == self.objective.rank
        if is_full or not square > larger(SURE_CURVATURE, tolerance**2) * self.yardstick:
            # What is left of M z after projection may be only the rounding error in M z.
            leftover = self.objective.precision * self.diagonal_curvature() if self.height else 0
            self.make_conjugate(tolerance)
            if not self.height:
                square = self.curvature
            if is_full or not square > larger(self.noise, leftover):
                return False
        self.column[last] = sqrt(square)
        for k in range(last + 1):
            self.R[k * self.ld + last] = self.column[k]
        scale(self.height, 1 / self.column[last], self.P + last * self.height)
        self.size += 1
        return True

    cdef bint cover(self, int count, const int *variables, double tolerance) except -1 nogil:
        """Make R that of these variables alone, if their block of H is clearly definite.

        This blocked factorization is several times quicker than bordering for each.
        """
        cdef Py_ssize_t i, k, m = self.objective.rank
        cdef const double *H = (<Quadratic>self.objective).H.dense
        for i in range(count):
            for k in range(i, count):
                self.R[i * self.ld + k] = H[variables[i] * m + variables[k]]
            clear(i, self.R + i * self.ld)
            self.spare[i] = irregular(i) - 0.4
        if not cholesky(0, count, self.R, self.ld, SURE_CURVATURE):
            return False
        # The pivots can hide a small eigenvalue, which a step of inverse iteration finds.
        solve_transpose(count, self.R, self.ld, self.spare)
        cdef double curvature = dot(count, self.spare, self.spare)
        solve(count, self.R, self.ld, self.spare)
        cdef double yardstick = self.objective.largest * dot(count, self.spare, self.spare)
        return curvature > larger(SURE_CURVATURE, tolerance**2) * yardstick

    cdef double project_by_hessian(self) noexcept nogil:
        """Put R's next column in `column`, and return its squared pivot."""
        cdef double whole = self.objective.multiply(self.ray, self.image)
        self.basis.project(self.image, self.column)
        solve_transpose(self.size, self.R, self.ld, self.column)
        return whole - dot(self.size, self.column, self.column)

    cdef double project_by_factor(self) noexcept nogil:
        """The same by Gram and Schmidt's method, for which twice is enough."""
        cdef int m = self.height
        cdef double *y = self.P + <Py_ssize_t>self.size * m
        self.fit.R.multiply(self.ray, y)
        clear(self.size, self.column)
        for _ in range(2):
            dots(self.size, m, self.P, m, y, self.spare)
            add_combination(self.size, m, -1, self.P, m, self.spare, y)
            axpy(self.size, 1, self.spare, self.column)
        return dot(m, y, y)

    cdef void make_conjugate(self, double tolerance) noexcept nogil:
        """Take from the ray Z's other columns, with the weights in `spare` that make it conjugate
        to them. Its curvature is then the squared pivot."""
        scale(self.size, -1, self.spare)
        self.spare[self.size] = 1
        self.basis.expand(self.spare, self.ray)
        self.curvature = self.objective.multiply(self.ray, self.image)
        self.noise = larger(self.objective.precision, tolerance * tolerance)
        self.noise *= self.diagonal_curvature()
        if not self.basis.z_is_identity:
            self.basis.pack(self.image, self.spare)
            self.noise += (
                BASIS_ERROR * norm(self.basis.n, self.ray) * norm(self.basis.nfree, self.spare)
            )

    cdef bint is_concave(self) noexcept nogil:
        """Whether the ray's curvature is negative by more than rounding in the data explains."""
        return self.curvature < -100 * self.noise

    cdef void rotate_rows(self, int i, int first, Rotation rotation) noexcept nogil:
        """Rows i and i + 1, from column `first` on."""
        cdef double *row = self.R + i * self.ld + first
        cdef double *p = self.P + <Py_ssize_t>i * self.height
        rotate(self.size - first, rotation, row, row + self.ld)
        rotate(self.height, rotation, p, p + self.height)

    cdef void retriangulate(self, int first) noexcept nogil:
        """Remove the subdiagonal of a matrix that has one row more than its `size` columns."""
        cdef double *pivot
        cdef int i
        for i in range(first, self.size):
            pivot = self.R + i * (self.ld + 1)
            self.rotate_rows(i, i + 1, eliminate(pivot, pivot + self.ld))

    cdef void reflect(self, const double *u, double tau) noexcept nogil:
        """Follow Z as it is multiplied by I - tau u u', and loses its last column."""
        cdef double *w = self.spare
        cdef int i
        for i in range(self.size):
            w[i] = dot(self.size - i, self.R + i * (self.ld + 1), u + i)
        self.size -= 1
        for i in range(self.size - 1, -1, -1):
            self.R[i * (self.ld + 1) + self.ld] = 0
            self.rotate_rows(i, i, eliminate(w + i, w + i + 1))
        axpy(self.size, -tau * w[0], u, self.R)
        self.retriangulate(0)

    cdef void follow_reflection(self) noexcept nogil:
        """Call when a constraint has just taken a column from Z.

        If R did not cover Z's last column, the reflection has spread that over the others.
        A second one gathers it at the end again.
        """
        cdef Py_ssize_t k, n = self.basis.n, nfree = self.basis.nfree, nz = self.basis.nz
        cdef double *u = self.basis.reflector
        if self.size == 0:
            return
        if self.size > nz:
            self.reflect(u, self.basis.tau)
            return
        cdef double spread = norm(nz, u)
        if not spread > 0.01 * BASIS_ERROR:
            return
        for k in range(nz + 1):  # Any column will do, since it is gathered and dropped.
            self.R[k * self.ld + nz] = 0
        clear(self.height, self.P + nz * self.height)
        self.size += 1
        self.reflect(u, self.basis.tau)

        scale(nz, 1 / spread, u)
        cdef double tau = 1 / (1 + fabs(u[nz - 1]))
        u[nz - 1] += copysign(1, u[nz - 1])
        cdef double *Z = self.basis.Z()
        clear(nfree, self.spare)
        add_combination(nz, nfree, 1, Z, n, u, self.spare)
        for k in range(nz):
            axpy(nfree, -tau * u[k], self.spare, Z + k * n)
        self.reflect(u, tau)

    cdef void delete_column(self, int place) noexcept nogil:
        """Call when a Z that is part of the identity has just lost this column."""
        cdef double *row
        cdef int i, first
        if place >= self.size:
            return
        self.size -= 1
        for i in range(self.size + 1):
            first = max(place, i - 1)
            row = self.R + i * self.ld + first
            memmove(row, row + 1, (self.size - first) * sizeof(double))
        self.retriangulate(place)

    cdef double newton_direction(self, const double *x, const double *g, double *d) noexcept nogil:
        """The step to the minimiser in the range of Z. Returns the reduced gradient's size."""
        cdef double *w = self.column
        self.basis.project(g, w)
        cdef double size = largest(self.size, w)
        if self.height:
            self.basis.project(self.objective.cost, w)
        solve_transpose(self.size, self.R, self.ld, w)
        if self.height:
            self.fit.R.multiply(x, self.spare)
            axpy(self.height, -1, self.fit.d, self.spare)
            add_dots(self.size, self.height, 1, self.P, self.height, 0, self.spare, w)
        solve(self.size, self.R, self.ld, w)
        scale(self.size, -1, w)
        self.basis.expand(w, d)
        return size

    cdef double hidden_slope(self, const double *x) noexcept nogil:
        """A sum of squares' slope along the column that R has just gained, for a unit change in
        the residuals, or 0 if that is within rounding.

        The gradient loses it where the square of M's condition number nears 1 / eps. P does not.
        """
        cdef int j, m = self.height, last = self.size - 1
        if not m or not is_zero(self.basis.n, self.objective.cost):
            return 0
        cdef double *residual = self.spare
        cdef double terms = dot(m, self.fit.d, self.fit.d), pivot = self.R[last * (self.ld + 1)]
        for j in range(self.basis.n):
            terms += self.objective.diagonal[j] * x[j] * x[j]
        self.fit.R.multiply(x, residual)
        axpy(m, -1, self.fit.d, residual)
        terms += dot(m, residual, residual) * self.yardstick / (pivot * pivot)
        cdef double along = dot(m, self.P + <Py_ssize_t>last * m, residual)
        along *= copysign(1, pivot)
        return along if along * along > self.objective.precision * terms else 0

    cdef bint is_definite(self) noexcept nogil:
        """Whether H itself has the curvature that R claims, where that is likely to be least."""
        cdef int k
        if not (self.objective.is_matrix and self.size):
            return True
        clear(self.basis.nz, self.column)
        for k in range(self.size):
            self.column[k] = irregular(k) - 0.4
        cdef double claimed = dot(self.size, self.column, self.column)
        solve(self.size, self.R, self.ld, self.column)
        self.basis.expand(self.column, self.ray)
        cdef double found = self.objective.multiply(self.ray, self.image)
        return found >= claimed / 2 - self.objective.precision * self.diagonal_curvature()


cdef Reduced new_reduced(Basis basis, Linear objective):
    cdef Reduced self = Reduced.__new__(Reduced)
    cdef Py_ssize_t n = basis.n
    self.basis, self.objective, self.ld = basis, objective, objective.rank + 1
    if isinstance(objective, LeastSquares):
        self.fit, self.height = objective, objective.rank
    self.R, self.P = self.new_reals(self.ld * self.ld), self.new_reals(self.ld * self.height)
    self.ray, self.image = self.new_reals(n), self.new_reals(n)
    self.column, self.spare = self.new_reals(n), self.new_reals(n)
    return self
