"""Which constraint leaves the working set, and which one ends the step along d.

Cycling is prevented by Wolfe's method. When steps of zero go on, ties are decided in a shadow
problem, whose bounds are irregular so that it has none. Its objective falls at each step, so no
working set returns. The real bounds are never moved.
"""

from libc.math cimport INFINITY, fabs, sqrt

from ...linalg.blas cimport larger, norm, smaller
from ..basis cimport irregular
from ..sides cimport ABOVE, AT_LOWER, AT_UPPER, BELOW, EQUALITY, INACTIVE
from .edges cimport Edges

# A pivot is the cosine between d and a constraint's normal. Basis refuses those under 1e-11.
cdef double LEAST_COSINE = 2e-11
cdef double FAIR_PIVOT = 1e-3  # as a fraction of the best on offer
cdef double OVERSHOOT = 0.01  # the part of its tolerance by which a step may pass a bound
cdef int SHORT_SOLVE = 20  # iterations
cdef int STALL_STEPS = 3  # steps of zero


cdef inline double room_of(Pivoting s, int i) noexcept nogil:
    """How far constraint i can move. A violated one may pass its nearer bound, unless elastic."""
    cdef bint is_rising = s.d[i] > 0
    if s.side[i] != INACTIVE:
        if s.side[i] == (ABOVE if is_rising else BELOW):
            return INFINITY
        if s.is_elastic:
            return s.lower[i] - s.v[i] if is_rising else s.v[i] - s.upper[i]
    return s.upper[i] - s.v[i] if is_rising else s.v[i] - s.lower[i]


cdef class Pivoting(Edges):
    cdef int prepare_pivoting(self) except -1:
        cdef int i
        self.g, self.terms = self.new_reals(self.n), self.new_reals(self.n)
        self.locked, self.shadow = self.new_reals(self.total), self.new_reals(self.total)
        for i in range(self.total):
            self.locked[i] = -1
        self.next_measurement = SHORT_SOLVE + self.total // 3
        return self.prepare_edges()

    cdef int review_edges(self) except -1 nogil:
        """They repay their cost only in a long solve that stays near the vertices."""
        if 4 * self.basis.nz >= self.basis.nrows:
            self.knows_edges = False
        elif not self.knows_edges and self.iterations >= self.next_measurement:
            self.next_measurement = self.iterations + SHORT_SOLVE + self.basis.nfree // 8
            self.measure_edges()
        return 0

    cdef void find_multipliers(self) noexcept nogil:
        cdef int i, k
        self.resolve(self.g, self.multipliers)
        self.spread = 0
        for k in range(self.basis.nrows):
            i = self.basis.rows[k]
            self.spread = larger(self.spread, fabs(self.multipliers[i]) * self.length[i])
        for k in range(self.basis.nfree if self.basis.nrows else 0):
            self.spread = larger(self.spread, self.terms[self.basis.free[k]])

    cdef bint has_right_sign(self, int i) noexcept nogil:
        return self.side[i] in (EQUALITY, AT_LOWER if self.multipliers[i] > 0 else AT_UPPER)

    cdef double multiplier_terms(self, int i) noexcept nogil:
        """What the rounding error in a multiplier, times its normal's length, is relative to."""
        return self.spread + self.terms[i] if i < self.n else self.spread

    cdef Change worst_multiplier(self, double precision) noexcept nogil:
        """The constraint whose release gains most, and its next side. The gain is for a unit move
        along its edge, if that is known, or else away from it."""
        cdef int i, side
        cdef double mu, gain, most = 0, least = precision * self.spread
        cdef Change worst = Change(-1, INACTIVE)
        for i in range(self.total):
            mu, side = self.multipliers[i], INACTIVE
            gain = fabs(mu) * self.length[i]
            if not gain > larger(least, most):
                continue
            if self.has_right_sign(i):
                if not self.is_elastic:
                    continue
                gain, side = gain - self.length[i], BELOW if mu > 0 else ABOVE
            if not gain > precision * self.multiplier_terms(i) or self.locked[i] == self.iterations:
                continue
            if self.knows_edges:  # No edge is shorter than the move straight away.
                gain /= sqrt(larger(1, smaller(1e100, self.edge[i] * self.length[i] ** 2)))
            if gain > most:
                most, worst = gain, Change(i, side)
        return worst

    cdef Blocker blocker_at(self, int i) noexcept nogil:
        cdef double room = larger(room_of(self, i), 0)
        cdef bint is_cured = self.side[i] != INACTIVE and self.is_elastic
        cdef int side = AT_UPPER if (self.d[i] > 0) != is_cured else AT_LOWER
        if self.lower[i] == self.upper[i]:
            side = EQUALITY
        return Blocker(i, side, room / fabs(self.d[i]), room <= self.tolerance[i])

    cdef Blocker ratio_test(self, double limit) noexcept nogil:
        """Harris's two passes: of the constraints met at about the same step, the squarest."""
        cdef int i, k, chosen = -1, count = 0, tied = 0
        cdef double rate, room, reach = limit, best = 0
        cdef double negligible = LEAST_COSINE * norm(self.n, self.d)
        for i in range(self.total):
            rate = fabs(self.d[i])
            if rate > negligible * self.length[i] and self.side[i] <= INACTIVE:
                room = room_of(self, i)
                if room < reach * rate or room <= 0:
                    self.candidates[count] = i
                    count += 1
                    room += OVERSHOOT * self.tolerance[i] * smaller(1, self.length[i])
                    reach = smaller(reach, larger(room, 0) / rate)
        for k in range(count if reach < limit else 0):
            i = self.candidates[k]
            rate = fabs(self.d[i])
            if room_of(self, i) / rate <= reach:
                self.candidates[tied] = i
                tied += 1
                if rate > best * self.length[i]:
                    chosen, best = i, rate / self.length[i]
        if chosen < 0:
            return Blocker(-1, INACTIVE, limit, False)
        for k in range(tied if self.stuck >= STALL_STEPS else 0):
            i = self.candidates[k]
            if fabs(self.d[i]) > FAIR_PIVOT * best * self.length[i]:
                chosen = i if self.shadow_step(i) < self.shadow_step(chosen) else chosen
        return self.blocker_at(chosen)

    cdef double shadow_step(self, int i) noexcept nogil:
        """`shadow` is the distance from the bound that constraint i is really on."""
        return larger(self.shadow[i], 0) / fabs(self.d[i])

    cdef void follow_shadow(self, Blocker blocker) noexcept nogil:
        """Call before each step. Passing over small pivots could in theory still let the shadow
        cycle, so a long stall draws new bounds for it."""
        cdef int i
        cdef double step
        cdef bint is_nearer_upper
        if not blocker.is_degenerate:
            self.stuck = 0
            return
        self.stuck += 1
        if self.stuck < STALL_STEPS:
            return
        if (self.stuck - STALL_STEPS) % (2 * self.total) == 0:
            for i in range(self.total):
                step = 1 + irregular((i + 1) * (self.iterations + 1) % 1000003)
                self.shadow[i] = 0 if self.side[i] > INACTIVE else step * self.length[i]
        else:
            step = self.shadow_step(blocker.index)
            for i in range(self.total):
                is_nearer_upper = self.upper[i] - self.v[i] < self.v[i] - self.lower[i]
                if is_nearer_upper == (self.side[i] == INACTIVE):
                    self.shadow[i] -= step * self.d[i]
                else:
                    self.shadow[i] += step * self.d[i]
        self.shadow[blocker.index] = 0

    cdef Blocker last_cure(self, Blocker blocker) noexcept nogil:
        """The farthest point where a violated constraint is met, unless `blocker` is nearer."""
        cdef int i, k, count = 0
        cdef double step, best = 0, negligible = LEAST_COSINE * norm(self.n, self.d)
        cdef Blocker last = Blocker(-1, INACTIVE, 0, False)
        for i in range(self.total):
            if self.side[i] == (BELOW if self.d[i] > 0 else ABOVE) and self.d[i] != 0:
                best = larger(best, fabs(self.d[i]) / self.length[i])
                self.candidates[count] = i
                count += 1
        for k in range(count):
            i = self.candidates[k]
            if fabs(self.d[i]) > larger(negligible, FAIR_PIVOT * best) * self.length[i]:
                step = self.violation(i) / fabs(self.d[i])
                if step > last.step:
                    last = Blocker(i, AT_LOWER if self.side[i] == BELOW else AT_UPPER, step, False)
        return last if last.index >= 0 and last.step <= blocker.step else blocker
