"""The two phases. The first minimises the sum of the violations, from vertex to vertex, and the
second the objective. Both return a status."""

from libc.math cimport INFINITY, fabs

from ...linalg.blas cimport axpy, clear, dot, larger, largest, norm
from ...linalg.dense cimport spend
from ..sides cimport AT_LOWER, AT_UPPER, BELOW, INACTIVE
from .pivoting cimport Blocker, Change, Pivoting
from .statuses cimport (
    CONTINUING, INACCURATE, INFEASIBLE, ITERATION_LIMIT, OPTIMAL, RELAPSED, TOO_MUCH_FREEDOM,
    UNBOUNDED,
)
from .working_set cimport HELD, NOT_WIDENED, WAS_EQUALITY, WAS_RANGE

# Each is relative to the terms that form a slope or a multiplier.
cdef double LEVEL = 2e-15  # Less than this is rounding error.
cdef double WORTH_RELEASE = 2e-14
cdef double CERTAIN = 2e-12  # More than this is not.
cdef double SLIGHT = 1e-4  # Less than this may be, if x has grown since they were measured.
cdef int MOST_POLISHES = 4


cdef class Descent(Pivoting):
    cdef void evaluate(self) noexcept nogil:
        """The value and gradient of this phase's objective."""
        cdef int i
        cdef double pull, longest = 0
        if self.is_optimising:
            self.value = self.objective.evaluate(self.v, self.g)
            return
        self.value = 0
        clear(self.n, self.g)
        for i in range(self.total):
            if self.side[i] < INACTIVE:
                pull = -1 if self.side[i] == BELOW else 1
                if i < self.n:
                    self.g[i] += pull
                else:
                    self.A.add_row(i - self.n, pull, self.g)
                self.value += self.violation(i)
                longest = larger(longest, self.length[i])
        for i in range(self.n):
            self.terms[i] = longest

    cdef void refresh(self) noexcept nogil:
        """Remove the errors that steps have left."""
        self.settle()
        self.label_violated(self.is_elastic)
        self.evaluate()
        if self.is_optimising:
            self.objective.measure(self.v, self.least_size, self.terms)

    cdef int find_feasible(self) except -1 nogil:
        """Constraints that hold stay so, until it is certain that not all can."""
        cdef int status = CONTINUING
        while self.violated and status == CONTINUING:
            if self.basis.nz:
                self.reduced.load_last()
                status = self.follow_ray()
            elif self.release_worst():
                continue
            elif not self.polishes:
                self.polishes = 1
                self.refresh()
            elif self.forgive_rounding():
                break
            elif not self.is_elastic and self.give_way():
                self.refresh()
            elif self.minimises_infeasibility and not self.is_elastic:
                self.is_elastic = True
            else:
                status = INFEASIBLE
        self.is_elastic = False
        self.label_violated(False)
        return status if self.violated else CONTINUING

    cdef bint forgive_rounding(self) noexcept nogil:
        """Widen the tolerances if the multipliers' proof of infeasibility is only rounding."""
        cdef int i
        cdef double doubt = 0, size = WORTH_RELEASE * largest(self.n, self.v)
        for i in range(self.total):
            if self.side[i] > INACTIVE:
                doubt += fabs(self.multipliers[i]) * self.rounding(i)
            elif self.side[i] < INACTIVE and not self.violation(i) <= size * self.length[i]:
                return False
        if not self.value <= doubt:
            return False
        for i in range(self.total):
            if self.side[i] < INACTIVE:
                self.tolerance[i] = larger(self.tolerance[i], 2 * self.violation(i))
        return True

    cdef bint give_way(self) noexcept nogil:
        """If the proof of infeasibility is within the tolerances, let the working constraints that
        matter to it use half of theirs. Each does so only once."""
        cdef int i
        cdef double gain = 0, excess = self.value
        cdef double *gains = self.spare
        for i in range(self.total):
            gains[i] = 0
            if self.widened[i] == NOT_WIDENED and self.has_right_sign(i):
                gains[i] = fabs(self.multipliers[i]) * self.tolerance[i]
            gain += gains[i] / 2
            if self.side[i] < INACTIVE:
                excess -= self.tolerance[i]
        if not larger(excess, 0) < gain:
            return False
        for i in range(self.total):
            if gains[i] * self.total >= gain:
                self.widened[i] = WAS_EQUALITY if self.lower[i] == self.upper[i] else WAS_RANGE
                self.side[i] = AT_LOWER if self.multipliers[i] > 0 else AT_UPPER
                self.tolerance[i] /= 2
                self.lower[i] -= self.tolerance[i]
                self.upper[i] += self.tolerance[i]
        return True

    cdef int free_held(self) except -1 nogil:
        """Drop every temporary bound that the reduced Hessian can do without."""
        cdef int j, k, count = 0
        if self.basis.z_is_identity and self.objective.is_matrix:
            for j in range(self.objective.rank):
                if self.side[j] == HELD:
                    self.candidates[count] = j
                    count += 1
        if 0 < count <= self.limits.freedom:
            if self.reduced.cover(count, self.candidates, self.rank_tolerance):
                for k in range(count):
                    self.remove(self.candidates[k])
                self.reduced.size = count
        for j in range(self.n):
            if self.reduced.size >= min(self.objective.rank, self.limits.freedom):
                break
            if self.side[j] == HELD and self.basis.nz == self.reduced.size:
                self.release(j)
                if not self.reduced.border(self.rank_tolerance):
                    self.take_back()
                    self.locked[j] = -1
                spend(<double>self.n * self.basis.nfree)
        self.released.index = -1
        return 0

    cdef int minimise(self) except -1 nogil:
        """Go on to a point where no multiplier has the wrong sign, and return OPTIMAL there."""
        cdef int status = CONTINUING
        self.is_stationary, self.polishes = False, 0
        while status == CONTINUING:
            if self.violated:
                return RELAPSED
            if not self.is_stationary or self.basis.nz > self.reduced.size:
                status = self.descend()
            elif self.release_worst():
                self.is_stationary = False
            elif self.polishes < (1 if self.is_exact else MOST_POLISHES):
                self.polishes += 1
                self.is_stationary = False
                self.refresh()
            else:
                return OPTIMAL
        return status

    cdef bint release_worst(self) except -1 nogil:
        """A warm start is given the benefit of the doubt, since it may be the last answer."""
        spend(<double>self.n * (1 + self.basis.nrows))
        self.review_edges()
        self.find_multipliers()
        cdef Change worst = self.worst_multiplier(
            CERTAIN if self.is_warm and not self.iterations else WORTH_RELEASE
        )
        if worst.index < 0:
            return False
        self.release(worst.index)
        if worst.side != INACTIVE:
            self.side[worst.index] = worst.side
            self.violated += 1
            self.evaluate()
        return True

    cdef void release(self, int i) noexcept nogil:
        self.released = Change(i, self.side[i])
        self.remove(i)

    cdef int take_back(self) noexcept nogil:
        """Close a direction that leads nowhere. Whatever opened it stays for this iteration."""
        cdef int i = self.released.index
        self.released.index = -1
        if i < 0:
            return CONTINUING if self.hold() else INACCURATE
        cdef bint was_violated = self.side[i] < INACTIVE
        if not self.admit(i, self.released.side):
            return INACCURATE
        self.locked[i], self.is_stationary = self.iterations, True
        if was_violated:
            self.violated -= 1
            self.evaluate()
        return CONTINUING

    cdef int descend(self) except -1 nogil:
        if self.basis.nz > self.reduced.size and not self.reduced.border(0):
            return self.follow_ray()
        if self.reduced.size > self.limits.freedom:
            if self.released.index >= 0:
                self.take_back()
            return TOO_MUCH_FREEDOM
        return self.follow_newton()

    cdef void aim(self, double sign) noexcept nogil:
        """Make d the ray, or its opposite."""
        cdef int j
        for j in range(self.n):
            self.d[j] = sign * self.reduced.ray[j]
        self.A.multiply(self.d, self.d + self.n)

    cdef double slope_terms(self) noexcept nogil:
        """The size of those that form the slope along the ray."""
        cdef const double *ray = self.reduced.ray
        cdef double terms = self.spread * norm(self.n, ray)
        cdef int k
        for k in range(self.basis.nfree):
            terms += self.terms[self.basis.free[k]] * fabs(ray[self.basis.free[k]])
        return terms

    cdef int follow_ray(self) except -1 nogil:
        """Go downhill, along a direction with no positive curvature, as far as is feasible."""
        cdef double slope = dot(self.n, self.g, self.reduced.ray), terms = self.slope_terms()
        if self.is_optimising and self.objective.rank and fabs(slope) < SLIGHT * terms:
            self.objective.measure(self.v, self.least_size, self.terms)
            terms = self.slope_terms()
        cdef bint is_flat = not self.reduced.curvature < -self.reduced.noise
        if is_flat and not fabs(slope) > LEVEL * terms:
            return self.take_back()
        self.aim(-1 if slope > 0 else 1)
        cdef Blocker blocker = self.ratio_test(INFINITY)
        if not self.is_optimising and not self.is_elastic:
            blocker = self.last_cure(blocker)
        if blocker.index < 0:
            if not self.is_optimising or is_flat and not fabs(slope) > CERTAIN * terms:
                return self.take_back()
        elif self.reduced.curvature * blocker.step > fabs(slope):
            # Too little curvature to keep in R can still turn a long step uphill.
            return self.stop_short(fabs(slope) / self.reduced.curvature)
        return self.advance(blocker, fabs(slope) if is_flat and not self.reduced.size else 0)

    cdef int stop_short(self, double step) except -1 nogil:
        """Step along the ray to no constraint, and hold x there."""
        cdef int status = self.advance(Blocker(-1, INACTIVE, step, False), 0)
        self.is_stationary = False
        return self.take_back() if status == CONTINUING else status

    cdef int follow_newton(self) except -1 nogil:
        """A step that only corrects the last one, or rounding error, is not an iteration."""
        self.is_stationary = self.is_exact = True
        if not self.basis.nz:
            return CONTINUING
        cdef double slope = self.reduced.newton_direction(self.v, self.g, self.d)
        self.basis.pack(self.terms, self.spare)
        cdef double terms = larger(self.spread, largest(self.basis.nfree, self.spare))
        self.is_exact = slope <= CERTAIN * terms
        self.A.multiply(self.d, self.d + self.n)
        cdef Blocker blocker = self.ratio_test(1)
        if self.released.index >= 0 or not (self.is_exact or self.polishes):
            return self.advance(blocker, 0)
        if blocker.index < 0:
            axpy(self.total, 1, self.d, self.v)
            self.evaluate()
            return CONTINUING
        if self.is_warm and not self.iterations and slope <= WORTH_RELEASE * terms:
            return CONTINUING
        # Least squares can resolve a step that the gradient's rounding hides.
        if self.is_exact and blocker.is_degenerate and self.reduced.fit is None:
            return CONTINUING
        return self.advance(blocker, 0)

    cdef int advance(self, Blocker blocker, double slope) except -1 nogil:
        """An iteration: step along d, and admit the blocker."""
        cdef int i = blocker.index
        cdef long long first = self.feasibility_iterations
        if i >= 0 and i == self.released.index and blocker.side == self.released.side:
            return self.take_back()
        if self.is_optimising and blocker.step * largest(self.n, self.d) >= self.limits.step:
            return UNBOUNDED
        if self.iterations >= self.limits.total or (
            self.iterations - first >= self.limits.optimality if self.is_optimising
            else first >= self.limits.feasibility
        ):
            if self.released.index >= 0:
                self.take_back()
            return ITERATION_LIMIT

        self.follow_shadow(blocker)
        axpy(self.total, blocker.step, self.d, self.v)
        self.iterations += 1
        self.feasibility_iterations += not self.is_optimising
        self.record.deleted, self.record.added, self.record.slope = self.released, blocker, slope
        self.released.index, self.polishes, self.is_stationary = -1, 0, i < 0
        if i >= 0 and not self.admit(i, blocker.side):
            return INACCURATE
        if self.iterations % self.limits.check_frequency == 0:
            self.refresh()
        else:
            if not self.is_optimising:
                self.label_violated(self.is_elastic)
            self.evaluate()
        spend(<double>self.n * self.total)
        if self.is_observed and (self.is_optimising or self.violated):
            self.report(False)
        return CONTINUING

    cdef int report(self, bint has_become_feasible) except -1 nogil:
        """Called if `is_observed`. The step that reaches feasibility waits for the next phase."""
        return 0
