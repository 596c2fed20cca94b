"""What kind of point the optimality phase has reached, and the check of every success.

The reduced Hessian is positive definite there, so x is a strict minimiser unless the working set
has idle members: temporary bounds, or inequalities whose multipliers are zero. Each is released in
turn. Positive curvature settles it. Otherwise its ray leads downhill, or to other points as good.
"""

from libc.math cimport INFINITY, fabs, isfinite

from ...linalg.blas cimport axpy, copy, dot, larger, largest, norm
from ...linalg.dense cimport spend
from ..sides cimport AT_LOWER, AT_UPPER, EQUALITY, INACTIVE
from .descent cimport Descent
from .pivoting cimport Blocker
from .statuses cimport CONTINUING, INACCURATE, OPTIMAL, WEAK
from .working_set cimport HELD

cdef double ZERO = 1e-11  # a multiplier, relative to the terms that form it
cdef double NEWTON_ERROR = 1e-14  # what a step leaves in one derivative, of another's terms
# A convex function's flat rays, being flat to 1e-14, are coupled by at most the root of that.
cdef double COUPLED = 1e-6
cdef int FEW_LEVEL_STEPS = 3


cdef class Verdict(Descent):
    cdef int examine(self) except -1 nogil:
        """Returns CONTINUING if x can do better. Otherwise the factors no longer fit `side`."""
        cdef int i, k, found, status = OPTIMAL
        self.knows_edges = False
        for i in range(self.total):
            self.idle[i] = INACTIVE
            if self.side[i] == HELD or INACTIVE < self.side[i] < EQUALITY and (
                fabs(self.multipliers[i]) * self.length[i] <= ZERO * self.multiplier_terms(i)
            ):
                self.idle[i] = self.side[i]
        found = self.seek_hidden_slope() if self.reduced.height else OPTIMAL
        if found != OPTIMAL:
            return found
        # Temporary bounds come first, so that their rays keep to the real constraints.
        for k in range(self.n + self.total):
            i = k if k < self.n else k - self.n
            if self.idle[i] and (self.idle[i] == HELD) == (k < self.n):
                found = self.probe(i)
                if found > WEAK:
                    return found
                status = max(status, found)
                if status == WEAK and not self.objective.rank:
                    break
        for i in range(self.total):
            if self.idle[i] and self.idle[i] != HELD:
                self.side[i] = self.idle[i]
        return status

    cdef int seek_hidden_slope(self) except -1 nogil:
        """For a sum of squares, release the idle constraint that would gain most, if any would.

        Each is tried alone. The probes leave theirs released, which can use up the rank.
        """
        cdef int i, best = -1
        cdef double gain, most = 0
        for i in range(self.total):
            if not self.idle[i] or self.locked[i] == self.iterations:
                continue
            if self.basis.nz > self.reduced.size:
                return OPTIMAL
            spend(<double>self.n * self.total)
            self.release(i)
            if self.reduced.border(0):
                gain = -self.inward(i) * self.reduced.hidden_slope(self.v)
                if (fabs(gain) if self.idle[i] == HELD else gain) > most:
                    best, most = i, fabs(gain)
            if self.take_back() != CONTINUING:
                return INACCURATE
            self.locked[i] = -1
        if best < 0:
            return OPTIMAL
        self.release(best)
        return CONTINUING

    cdef double inward(self, int i) noexcept nogil:
        """The sign with which the ray leaves idle constraint i on its feasible side."""
        cdef const double *ray = self.reduced.ray
        cdef double rate = ray[i] if i < self.n else dot(self.n, self.basis.normal(i), ray)
        return 1 if (rate > 0) == (self.idle[i] != AT_UPPER) else -1

    cdef int probe(self, int i) except -1 nogil:
        spend(<double>self.n * self.total)
        while self.basis.nz > self.reduced.size:  # Rounding cost R a column at the last probe.
            if not (self.reduced.border(0) or self.hold()):
                return INACCURATE
        self.release(i)
        cdef bint is_curved = self.reduced.border(self.rank_tolerance)
        return self.probe_curved() if is_curved else self.probe_ray(i, self.inward(i))

    cdef int probe_curved(self) noexcept nogil:
        """The constraint stays released, unless its multiplier only seemed to be zero."""
        if self.reduced.hidden_slope(self.v) == 0:
            self.released.index = -1
            return OPTIMAL
        return OPTIMAL if self.take_back() == CONTINUING else INACCURATE

    cdef int probe_ray(self, int i, double sign) except -1 nogil:
        cdef const double *ray = self.reduced.ray
        cdef bint is_held = self.idle[i] == HELD
        cdef bint is_concave = self.reduced.is_concave()
        cdef int partner = -1 if is_concave else self.find_partner(sign)
        # Along the ray, the partner's multiplier takes the wrong sign at this rate.
        cdef double gain = 0 if partner < 0 else self.spare[partner]
        if partner >= 0 and self.idle[partner] == AT_LOWER:
            gain = -gain
        if is_held and gain:
            sign = 1 if gain > 0 else -1
        self.aim(sign)
        cdef Blocker blocker = self.ratio_test(INFINITY)
        if is_held and blocker.is_degenerate and not gain:
            self.aim(-sign)
            blocker = self.ratio_test(INFINITY)

        # A step of zero is progress only if it replaces a temporary bound.
        cdef bint is_progress = is_held or not blocker.is_degenerate
        cdef double fall = -self.reduced.curvature * blocker.step / 2
        if is_concave and is_progress and (is_held or fall > dot(self.n, self.g, self.d)):
            if not blocker.is_degenerate or self.may_step_level():
                return self.advance(blocker, 0)
        cdef double stride = (1 + largest(self.n, self.v)) / largest(self.n, ray)
        cdef bint is_near = blocker.step <= stride
        if is_progress and partner >= 0 and (sign * gain > 0 or self.idle[partner] == HELD):
            if self.may_step_level():
                return self.advance(blocker, 0) if is_near else self.stop_short(stride)
        if self.take_back() != CONTINUING:
            return INACCURATE
        return WEAK if is_concave or partner >= 0 or not blocker.is_degenerate else OPTIMAL

    cdef bint may_step_level(self) noexcept nogil:
        """Such a step only opens a way down, which a degenerate vertex can close again. So they
        could cycle. One value of the objective has a few, and one for each temporary bound."""
        cdef int j
        if not self.has_level or self.value < self.level - ZERO * fabs(self.level):
            self.has_level, self.level, self.level_steps = True, self.value, FEW_LEVEL_STEPS
            for j in range(self.n):
                self.level_steps += self.idle[j] == HELD
        self.level_steps = max(-1, self.level_steps - 1)
        return self.level_steps >= 0

    cdef int find_partner(self, double sign) noexcept nogil:
        """An idle constraint whose multiplier changes along a flat ray, so that the two together
        have negative curvature. Leaves the rates of change in `spare`.

        It prefers one that a move along `sign` times the ray would free.
        """
        cdef int k, partner = -1
        cdef double least = COUPLED * self.objective.largest * norm(self.n, self.reduced.ray)
        if not (self.objective.is_matrix and norm(self.n, self.reduced.image) > least):
            return -1
        self.resolve(self.reduced.image, self.spare)
        for k in range(self.total):
            if self.idle[k] and fabs(self.spare[k]) * self.length[k] > least:
                partner = k
                if self.idle[k] != (AT_LOWER if sign * self.spare[k] > 0 else AT_UPPER):
                    break
        return partner

    cdef bint is_feasible(self) noexcept nogil:
        """Whether x satisfies the constraints, and lies on those of the working set."""
        cdef int i
        self.A.multiply(self.v, self.v + self.n)
        for i in range(self.total):
            if not (isfinite(self.v[i]) and self.is_tolerable(i, self.violation(i))):
                return False
            if self.side[i] > INACTIVE:
                if not self.is_tolerable(i, fabs(self.v[i] - self.target(i))):
                    return False
        return True

    cdef bint is_confirmed(self) noexcept nogil:
        """The conditions for a minimiser, from x, the multipliers and the caller's data."""
        cdef int i, j, n = self.n
        cdef double *residual = self.d
        cdef double *terms = self.spare
        for i in range(self.total):  # If a wrong sign was more than rounding, the check now fails.
            if not self.has_right_sign(i):
                self.multipliers[i] = 0
        self.value = self.objective.audit(self.v, residual)
        axpy(n, -1, self.multipliers, residual)
        copy(n, self.terms, terms)
        for i in range(n, self.total):
            if self.multipliers[i] != 0:
                self.A.add_row(i - n, -self.multipliers[i], residual)
                self.A.add_sizes(i - n, self.multipliers[i], terms)
        cdef double tolerance = larger(self.optimality_tolerance, ZERO)
        cdef double mixed = ZERO * self.spread
        for j in range(self.basis.nfree):
            mixed = larger(mixed, NEWTON_ERROR * self.terms[self.basis.free[j]])
        self.is_sharp = True
        for j in range(n):
            if not fabs(residual[j]) <= tolerance * terms[j] + mixed:
                return False
            self.is_sharp &= fabs(residual[j]) <= tolerance * terms[j]
        return isfinite(self.value) and self.is_feasible() and self.reduced.is_definite()
