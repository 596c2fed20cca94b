"""The two phases of the primal active-set method.

The feasibility phase follows the projected gradient of a sum of infeasibilities. The optimality
phase takes Newton steps in the null space of the working set.
"""

cimport numpy as cnp
from libc.math cimport INFINITY, fabs

from .active_set cimport ActiveSet, Change
from .blas cimport (
    axpy, clear, copy, dot, larger, largest, norm, scale, smaller, solve, solve_transpose, times,
    times_transpose,
)
from .sides cimport ABOVE, AT_LOWER, AT_UPPER, BELOW, INACTIVE

cnp.import_array()


cdef class Phases(ActiveSet):
    cdef int minimise_infeasibility(self, long long limit) except -1 nogil:
        cdef Change change
        limit += self.iterations
        while self.count_violated(0, self.total):
            clear(self.n, self.q)
            self.add_violations_to_gradient()
            self.project(self.q, self.reduced)
            if not norm(self.nz, self.reduced) > 1e-11 * self.violation_scale():
                change = self.worst_multiplier(1e-11 * self.violation_scale())
                if change.index < 0:
                    return SOLVED if self.forgive_small_violations() else INFEASIBLE
                self.release(change)
                continue
            if self.iterations >= limit:
                return TRUNCATED
            scale(self.nz, -1, self.reduced)
            self.expand(self.reduced, self.d)
            self.fill_rows(self.d)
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
        return self.linear_tolerance if i < self.n + self.nclin else self.nonlinear_tolerance

    cdef bint forgive_small_violations(self) noexcept nogil:
        """Clear the labels if all that cannot be cured is within the feasibility tolerances."""
        cdef int i
        for i in range(self.total):
            if self.side[i] < INACTIVE and not self.violation(i) <= self.tolerance(i):
                return False
        for i in range(self.total):
            if self.side[i] < INACTIVE:
                self.side[i] = INACTIVE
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
        self.form_hessian()
        self.form_gradient()
        cdef double rounding = self.gradient_rounding()
        while True:
            self.project(self.q, self.reduced)
            while largest(self.nz, self.reduced) > rounding:
                if self.iterations >= ceiling or self.iterations >= limit and self.is_useful():
                    self.form_gradient()
                    self.resolve(self.q, self.multipliers)
                    return TRUNCATED
                self.form_newton_direction()
                change = self.ratio_test(1, True)
                scale(self.nz, 1 - change.size, self.reduced)
                self.iterate(change)
                if change.index < 0:
                    break
            self.form_gradient()
            rounding = self.gradient_rounding()
            change = self.worst_multiplier(20 * rounding)
            if change.index < 0:
                return SOLVED
            self.release(change)
            if change.side != INACTIVE:
                self.form_gradient()

    cdef int form_hessian(self) except -1 nogil:
        if not self.has_hessian:
            self.factorize_hessian()
            self.has_hessian = True
        return 0

    cdef void form_gradient(self) noexcept nogil:
        """q = g + H p, plus the pull of the violated rows."""
        copy(self.n, self.v, self.q)
        times(self.n, self.R, self.n, self.q)
        times_transpose(self.n, self.R, self.n, self.q)
        axpy(self.n, 1, self.g, self.q)
        self.add_violations_to_gradient()

    cdef double gradient_rounding(self) noexcept nogil:
        """The error that projecting q makes. Fixed variables take no part in that."""
        self.pack(self.q, self.d)
        return 5e-16 * largest(self.nfree, self.d)

    cdef void form_newton_direction(self) noexcept nogil:
        cdef double *dz = self.coefficients
        copy(self.nz, self.reduced, dz)
        scale(self.nz, -1, dz)
        solve_transpose(self.nz, self.Rz, self.n, dz)
        solve(self.nz, self.Rz, self.n, dz)
        self.expand(dz, self.d)
        self.fill_rows(self.d)

    cdef double curvature(self) noexcept nogil:
        copy(self.n, self.v, self.image)
        times(self.n, self.R, self.n, self.image)
        return dot(self.n, self.image, self.image)

    cdef bint is_useful(self) noexcept nogil:
        """Whether p improves on zero, so that a truncated solve still gives a descent direction."""
        cdef int i
        for i in range(self.total):
            if self.lower[i] > self.tolerance(i) or self.upper[i] < -self.tolerance(i):
                return True
        return dot(self.n, self.g, self.v) + self.curvature() / 2 < 0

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
        self.spend(<double>self.n * self.total)
        if self.traced:
            with gil:
                self.report(blocker, released)
        return 0

    cdef int report(self, Change blocker, Change released) except -1:
        """Called after each iteration, if `traced`."""
        return 0
