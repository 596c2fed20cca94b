"""The two phases of the primal active-set method.

The feasibility phase follows the projected gradient of a sum of infeasibilities. The optimality
phase takes Newton steps in the null space of the working set.
"""

cimport numpy as cnp
from libc.math cimport INFINITY, fabs
from libc.string cimport memcmp

from ..linalg.blas cimport axpy, clear, copy, dot, larger, largest, norm, scale, smaller
from ..linalg.dense cimport spend
from .active_set cimport ActiveSet, Change
from .sides cimport ABOVE, AT_LOWER, AT_UPPER, BELOW, INACTIVE

cnp.import_array()


cdef class Phases(ActiveSet):
    cdef int minimise_infeasibility(self, long long limit) except -1 nogil:
        cdef Change change
        limit += self.iterations
        while self.count_violated(0, self.total):
            clear(self.n, self.q)
            self.add_violations_to_gradient()
            self.basis.project(self.q, self.reduced)
            if not norm(self.basis.nz, self.reduced) > 1e-11 * self.violation_scale():
                change = self.worst_multiplier(1e-11 * self.violation_scale())
                if change.index < 0:
                    return SOLVED if self.forgive_small_violations() else INFEASIBLE
                self.release(change)
                spend(<double>self.n * self.total)
                continue
            if self.iterations >= limit:
                return TRUNCATED
            scale(self.basis.nz, -1, self.reduced)
            self.basis.expand(self.reduced, self.d)
            self.basis.fill_rows(self.d)
            change = self.pass_breakpoints()
            if change.index < 0:
                return SOLVED if self.forgive_small_violations() else INFEASIBLE
            self.iterate(change)
        return SOLVED

    cdef double violation_scale(self) noexcept nogil:
        cdef int i
        cdef double size = 0
        for i in range(self.total):
            if self.side[i] < INACTIVE:
                size = larger(size, self.weight[i] * self.length[i])
        return size

    cdef Change pass_breakpoints(self) noexcept nogil:
        """Follow d while the sum of infeasibilities falls, clearing the labels that it cures."""
        cdef int i
        cdef double step, slope = 0
        for i in range(self.total):
            if self.side[i] < INACTIVE:
                slope += self.weight[i] * (-self.d[i] if self.side[i] == BELOW else self.d[i])
        cdef double flat = 1e-10 * slope
        cdef Change nearest, blocker = self.ratio_test(INFINITY, False)
        while True:
            nearest = Change(-1, INACTIVE, blocker.size)
            for i in range(self.total):
                if self.side[i] < INACTIVE and self.d[i] != 0:
                    step = larger(self.room(i, True), 0) / fabs(self.d[i])
                    if step <= nearest.size and step < INFINITY:
                        nearest = Change(i, AT_LOWER if self.side[i] == BELOW else AT_UPPER, step)
            i = nearest.index
            if i < 0:
                return blocker
            self.side[i] = INACTIVE
            slope += self.weight[i] * fabs(self.d[i])
            if not slope < flat:
                return nearest
            step = larger(self.room(i, False), 0) / fabs(self.d[i])
            if step < blocker.size:
                blocker = Change(i, AT_UPPER if self.d[i] > 0 else AT_LOWER, step)

    cdef double tolerance(self, int i) noexcept nogil:
        if i < self.n and self.g != NULL:  # A step is clipped to the bounds, which would spoil it.
            return smaller(1e5 * self.slack[i], self.linear_tolerance)
        return self.linear_tolerance if i < self.n + self.basis.nclin else self.nonlinear_tolerance

    cdef bint forgive_small_violations(self) noexcept nogil:
        """Clear the labels if all that cannot be cured is within the feasibility tolerances.

        Their bounds give way. Meeting one after all would push the violation on to another.
        """
        cdef int i
        for i in range(self.total):
            if self.side[i] < INACTIVE and not self.violation(i) <= self.tolerance(i):
                return False
        for i in range(self.total):
            if self.side[i] < INACTIVE:
                self.side[i] = INACTIVE
                if self.lower[i] == self.upper[i]:
                    self.lower[i] = self.upper[i] = self.v[i]
                else:
                    self.lower[i] = smaller(self.lower[i], self.v[i])
                    self.upper[i] = larger(self.upper[i], self.v[i])
        return True

    cdef int find_feasible(self, long long limit) except -1 nogil:
        """Satisfied constraints stay so. Scaling each row to unit length speeds the search."""
        cdef int i
        for i in range(self.total):
            self.weight[i] = 1 / self.length[i] if self.length[i] > 0 else 0
        self.first_elastic = self.total
        return self.minimise_infeasibility(limit)

    cdef void make_elastic(self, int first, double weight) noexcept nogil:
        cdef int i
        self.first_elastic = first
        for i in range(first, self.total):
            self.weight[i] = weight

    cdef int minimise_quadratic(self, long long limit) except -1 nogil:
        cdef Change change
        cdef long long ceiling = self.iterations + max(limit, self.patience())
        limit += self.iterations
        self.is_optimising = True
        self.factors.form_hessian()
        self.form_gradient()
        cdef double rounding = self.gradient_rounding()
        if not self.has_direction:
            self.basis.project(self.q, self.reduced)
            self.factors.has_half_step = False
        while True:
            while largest(self.basis.nz, self.reduced) > rounding:
                if self.iterations >= ceiling or self.iterations >= limit and self.is_useful():
                    self.form_gradient()
                    self.basis.resolve(self.q, self.multipliers)
                    return TRUNCATED
                if not self.has_direction:
                    self.form_newton_direction()
                self.has_direction = False
                change = self.ratio_test(1, True)
                scale(self.basis.nz, 1 - change.size, self.reduced)
                scale(self.basis.nz, 1 - change.size, self.factors.half_step)
                self.iterate(change)
                if change.index < 0:
                    break
            self.form_gradient()
            rounding = self.gradient_rounding()
            change = self.worst_multiplier(20 * rounding)
            if change.index < 0:
                return SOLVED
            self.release(change)
            spend(<double>self.n * self.total)
            if change.side == INACTIVE:  # p is stationary along all but the new direction.
                clear(self.basis.nz, self.reduced)
                self.reduced[self.basis.nz - 1] = self.basis.project_on_last(self.q)
            else:
                self.form_gradient()
                self.basis.project(self.q, self.reduced)
            self.has_direction = False

    cdef int remember_products(self) except -1:
        cdef Py_ssize_t n = self.n
        self.latest = Product(self.new_reals(n), self.new_reals(n), 0)
        self.earlier = Product(self.new_reals(n), self.new_reals(n), -1)
        clear(n, self.latest.p)
        clear(n, self.latest.Hp)
        return 0

    cdef void multiply(self) noexcept nogil:
        """Make `latest` that of p. A solve often begins at zero, and visits two points twice."""
        cdef size_t size = self.n * sizeof(double)
        if memcmp(self.v, self.latest.p, size):
            self.latest, self.earlier = self.earlier, self.latest
            if self.latest.curvature < 0 or memcmp(self.v, self.latest.p, size):
                copy(self.n, self.v, self.latest.p)
                self.latest.curvature = self.factors.hessian.multiply(self.v, self.latest.Hp)

    cdef void form_gradient(self) noexcept nogil:
        """q = g + H p, plus the pull of the violated rows."""
        self.multiply()
        copy(self.n, self.latest.Hp, self.q)
        axpy(self.n, 1, self.g, self.q)
        self.add_violations_to_gradient()

    cdef double gradient_rounding(self) noexcept nogil:
        """The error that projecting q makes. Fixed variables take no part in that."""
        self.basis.pack(self.q, self.spare)
        return 5e-16 * largest(self.basis.nfree, self.spare)

    cdef void form_newton_direction(self) noexcept nogil:
        self.factors.newton_direction(self.reduced, self.d)
        self.basis.fill_rows(self.d)

    cdef bint is_useful(self) noexcept nogil:
        """Whether p improves on zero, so that a truncated solve still gives a descent direction."""
        cdef int i
        for i in range(self.total):
            if self.lower[i] > self.tolerance(i) or self.upper[i] < -self.tolerance(i):
                return True
        self.multiply()
        return dot(self.n, self.g, self.v) + self.latest.curvature / 2 < 0

    cdef void tidy_multipliers(self) noexcept nogil:
        """Give violated rows their price, and remove wrong signs, which rounding may leave."""
        cdef int i
        cdef double *mu = self.multipliers
        for i in range(self.total):
            if self.side[i] == BELOW or self.side[i] == ABOVE:
                mu[i] = self.weight[i] if self.side[i] == BELOW else -self.weight[i]
            elif self.side[i] == (AT_LOWER if mu[i] <= 0 else AT_UPPER):
                mu[i] = 0

    cdef long long patience(self) noexcept nogil:
        """More iterations than any phase should need."""
        return 100 + 10 * <long long>self.total

    cdef int iterate(self, Change blocker) except -1 nogil:
        cdef Change released = self.released
        self.advance(blocker)
        self.iterations += 1
        self.farthest = larger(self.farthest, largest(self.n, self.v))
        spend(<double>self.n * self.total)
        if self.traced:
            with gil:
                self.report(blocker, released)
        return 0

    cdef int report(self, Change blocker, Change released) except -1:
        """Called after each iteration, if `traced`."""
        return 0
