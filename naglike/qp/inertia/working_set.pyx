"""A point v = (x, A x), the constraints that are kept on their bounds, and the first such set.

A solve starts at a vertex. Every variable is fixed, on a bound or by a temporary one, and then
each row of the working set is exchanged for one of them.
"""

cimport numpy as cnp
from libc.float cimport DBL_EPSILON
from libc.math cimport INFINITY, fabs

from ...buffers.arrays cimport reals
from ...linalg.blas cimport clear, copy, dots, is_zero, larger, smaller, solve
from ...linalg.dense cimport spend
from ...linalg.scratch cimport Scratch
from ..basis cimport new_basis
from ..sides cimport ABOVE, AT_LOWER, AT_UPPER, BELOW, EQUALITY, INACTIVE
from .reduced cimport new_reduced
from .rows cimport new_rows

import numpy as np

cnp.import_array()

cdef object NO_JACOBIAN = np.empty(0)
# The least pivots, relative to a row's length, of a row that was asked for and of one that is
# merely near.
cdef double INDEPENDENT = 1e-10, WELL_PLACED = 1e-4
cdef double NOISE_LENGTH = 1e-14  # of a row that may well be one of zeros, but for rounding


cdef class WorkingSet(Scratch):
    cdef int prepare(self, problem) except -1:
        self.objective, a, lower, upper = problem
        if self.objective is None:
            raise TypeError("a problem needs an objective")
        self.basis = new_basis(self.objective.n, a, NO_JACOBIAN)
        cdef Py_ssize_t i, n = self.basis.n, total = self.basis.total
        self.n, self.total = n, total
        self.A = new_rows(total - n, n, self.basis.a)
        self.reduced = new_reduced(self.basis, self.objective)
        self.lower, self.upper = self.new_reals(total), self.new_reals(total)
        copy(total, reals(lower, total), self.lower)
        copy(total, reals(upper, total), self.upper)
        self.widened = self.new_ints(total)
        self.tolerance, self.length = self.new_reals(total), self.new_reals(total)
        self.v, self.d = self.new_reals(total), self.new_reals(total)
        self.spare, self.candidates = self.new_reals(total), self.new_ints(total)
        for i in range(total):
            self.widened[i], self.length[i] = NOT_WIDENED, 1 if i < n else self.A.length(i - n)
            if self.length[i] < NOISE_LENGTH:  # Too small for a pivot, until it is violated.
                self.length[i] = 1

        # Y and Z together never have more than `width` columns, so an LP needs no n by n array.
        cdef Py_ssize_t most_rows = min(n, total - n)
        cdef Py_ssize_t width = min(n, most_rows + self.objective.rank + 1) if most_rows else 0
        self.basis.Q, self.basis.back = self.new_reals((width + most_rows) * n), -n
        if most_rows:
            self.basis.Y = self.basis.Q + (width - 1) * n
            self.basis.U = self.basis.Y + most_rows * n
        return 0

    cdef double target(self, int i) noexcept nogil:
        cdef double bound = self.upper[i] if self.side[i] == AT_UPPER else self.lower[i]
        if self.side[i] == HELD or self.is_lenient and fabs(self.v[i] - bound) < self.tolerance[i]:
            return self.v[i]
        return bound

    cdef double violation(self, int i) noexcept nogil:
        return larger(0, larger(self.lower[i] - self.v[i], self.v[i] - self.upper[i]))

    cdef double rounding(self, int i) noexcept nogil:
        """How nearly constraint i can be computed."""
        return 4 * DBL_EPSILON * (
            fabs(self.v[i]) if i < self.n else self.A.terms(i - self.n, self.v)
        )

    cdef bint is_tolerable(self, int i, double error) noexcept nogil:
        return error <= self.tolerance[i] or error <= self.rounding(i)

    cdef void label_violated(self, bint keeps_labels) noexcept nogil:
        cdef int i
        cdef double excess
        self.violated = 0
        for i in range(self.total):
            if self.side[i] > INACTIVE:
                continue
            excess = larger(self.lower[i] - self.v[i], self.v[i] - self.upper[i])
            if excess > self.tolerance[i] and excess > self.rounding(i):
                self.side[i] = BELOW if self.v[i] < self.lower[i] else ABOVE
                if i >= self.n and self.length[i] == 1:
                    self.length[i] = self.A.length(i - self.n)
            elif not keeps_labels:
                self.side[i] = INACTIVE
            self.violated += self.side[i] < INACTIVE

    cdef void resolve(self, const double *vector, double *multipliers) noexcept nogil:
        """Basis.resolve, with the speed of `Rows`."""
        cdef int i, k, count = self.basis.nrows
        cdef double *weights = self.basis.extra
        self.basis.pack(vector, self.basis.packed)
        dots(count, self.basis.nfree, self.basis.Y, self.basis.back, self.basis.packed, weights)
        solve(count, self.basis.U, self.basis.back, weights)
        copy(self.n, vector, multipliers)
        clear(self.total - self.n, multipliers + self.n)
        for k in range(count):
            if weights[k] != 0:
                i = self.basis.rows[k]
                multipliers[i] = weights[k]
                self.A.add_row(i - self.n, -weights[k], multipliers)
        for k in range(self.basis.nfree):
            multipliers[self.basis.free[k]] = 0

    cdef void remove(self, int i) noexcept nogil:
        """Give Z a last column, which R does not yet cover."""
        if i < self.n:
            self.basis.free_variable(i)
        else:
            self.basis.delete_row(i)
        self.side[i] = INACTIVE

    cdef bint admit(self, int i, int side) noexcept nogil:
        """False, with nothing changed, if constraint i depends on the working set."""
        cdef int place = self.basis.fix_variable(i) if i < self.n else self.basis.add_row(i) - 1
        if place < 0:
            return False
        if self.basis.z_is_identity:
            self.reduced.delete_column(place)
        else:
            self.reduced.follow_reflection()
        self.side[i] = EQUALITY if self.lower[i] == self.upper[i] and side != HELD else side
        return True

    cdef bint hold(self) noexcept nogil:
        """Close the ray, by a temporary bound on the variable that it moves most."""
        cdef int k, j = self.basis.free[0]
        for k in range(self.basis.nfree):
            if fabs(self.reduced.ray[self.basis.free[k]]) > fabs(self.reduced.ray[j]):
                j = self.basis.free[k]
        return self.admit(j, HELD)

    cdef int hold_all(self) except -1 nogil:
        """Make x a vertex. Returns whether that could be done."""
        self.reduced.size = 0
        while self.basis.nz:
            self.reduced.load_last()
            if not self.hold():
                return False
            spend(<double>self.n * self.n)
        return True

    cdef void settle(self) noexcept nogil:
        """Put x on its working set, and compute the rows afresh. A second pass refines it."""
        cdef int i, k
        cdef bint is_near
        for k in range(self.n):
            if self.side[k] > INACTIVE:
                self.v[k] = self.target(k)
        self.A.multiply(self.v, self.v + self.n)
        for _ in range(2):
            is_near = True
            for k in range(self.basis.nrows):
                i = self.basis.rows[k]
                self.spare[k] = self.target(i) - self.v[i]
                is_near &= fabs(self.spare[k]) < self.tolerance[i]
            if is_zero(self.basis.nrows, self.spare):
                return
            self.basis.correct(self.spare, self.v)
            self.A.multiply(self.v, self.v + self.n)
            if is_near:
                return

    cdef int nearest_side(self, int i, double reach) noexcept nogil:
        """Leaves the relative distance of that bound in d[i], or infinity if it is beyond reach."""
        cdef bint is_upper = self.upper[i] - self.v[i] < self.v[i] - self.lower[i]
        cdef double bound = self.upper[i] if is_upper else self.lower[i]
        self.d[i] = fabs(self.v[i] - bound) / (1 + fabs(bound))
        if not self.d[i] <= reach:
            self.d[i] = INFINITY
            return INACTIVE
        return AT_UPPER if is_upper else AT_LOWER

    cdef int start_cold(self, double reach) except -1 nogil:
        """The equalities, then the bounds within reach of x, then such rows, the nearest first."""
        cdef int i, k, nearest, count = 0
        for i in range(self.n):
            self.v[i] = larger(self.lower[i], smaller(self.v[i], self.upper[i]))
        self.A.multiply(self.v, self.v + self.n)
        for i in range(self.total):
            self.side[i] = self.nearest_side(i, reach)
            if i >= self.n and self.side[i] and self.lower[i] < self.upper[i]:
                self.candidates[count] = i
                count += 1
        self.start_vertex(WELL_PLACED)
        for _ in range(min(count, 2 * self.n)):
            nearest = 0
            for k in range(count):
                if self.d[self.candidates[k]] < self.d[self.candidates[nearest]]:
                    nearest = k
            i = self.candidates[nearest]
            if self.exchange(i, self.nearest_side(i, reach), WELL_PLACED) == 0:
                break
            self.d[i] = INFINITY
        return 0

    cdef int start_warm(self) except -1 nogil:
        """The equalities, and as much of `side` as is independent and names finite bounds."""
        cdef int i, k, count = 0
        for i in range(self.total):
            if not (
                self.side[i] == AT_LOWER and self.lower[i] > -INFINITY
                or self.side[i] == AT_UPPER and self.upper[i] < INFINITY
            ):
                self.side[i] = INACTIVE
                if i < self.n and not self.is_tolerable(i, self.violation(i)):
                    self.side[i] = self.nearest_side(i, INFINITY)
            elif i >= self.n and self.lower[i] < self.upper[i]:
                self.candidates[count], self.d[count] = i, self.side[i]
                count += 1
        self.start_vertex(INDEPENDENT)
        for k in range(count):
            self.exchange(self.candidates[k], <int>self.d[k], INDEPENDENT)
        return 0

    cdef int start_vertex(self, double least_pivot) except -1 nogil:
        """Fix the variables as `side` says, hold the others, and bring in the equalities."""
        cdef int i
        for i in range(self.n):
            if self.lower[i] == self.upper[i]:
                self.side[i] = EQUALITY
            elif self.side[i] == INACTIVE:
                self.side[i] = HELD
        for i in range(self.n, self.total):
            self.side[i] = INACTIVE
        self.basis.factorize(self.side)
        self.reduced.size = 0
        for i in range(self.n, self.total):
            if self.lower[i] == self.upper[i]:
                self.exchange(i, EQUALITY, least_pivot)
        return 0

    cdef int exchange(self, int i, int side, double least_pivot) except -1 nogil:
        """Put row i in place of a temporary bound. An equality may displace a real one.

        Returns whether there was any temporary bound.
        """
        cdef int j, held = -1, bound = -1
        cdef double *pivots = self.spare
        spend(<double>self.n * (1 + self.basis.nrows))
        self.resolve(self.basis.normal(i), pivots)
        for j in range(self.n):
            if self.side[j] == HELD:
                held = j if held < 0 or fabs(pivots[j]) > fabs(pivots[held]) else held
            elif self.side[j] == AT_LOWER or self.side[j] == AT_UPPER:
                bound = j if bound < 0 or fabs(pivots[j]) > fabs(pivots[bound]) else bound
        j = held
        if side == EQUALITY:
            if held < 0 or bound >= 0 and fabs(pivots[held]) <= least_pivot * fabs(pivots[bound]):
                j = bound
            least_pivot = INDEPENDENT
        cdef int former
        if j >= 0 and fabs(pivots[j]) > least_pivot * self.length[i]:
            former = self.side[j]
            self.remove(j)
            if not self.admit(i, side) and not self.admit(j, former):
                self.hold_all()
        return held >= 0
