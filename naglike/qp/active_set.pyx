"""The moves of a primal active-set method, which both of its phases share.

The unknown p is a change to x, and v = (p, A p, J p) must lie between `lower` and `upper`.
A constraint is in the working set, inactive, or labelled violated. A violated one adds
`weight` times its violation to the objective, so the same moves minimise a sum of
infeasibilities and solve an elastic QP.
"""

from libc.float cimport DBL_EPSILON
from libc.math cimport INFINITY, fabs

from ..linalg.blas cimport axpy, clear, is_zero, larger, largest, norm, smaller
from ..linalg.scratch cimport Scratch
from .basis cimport irregular
from .factors cimport Factors
from .sides cimport ABOVE, AT_LOWER, AT_UPPER, BELOW, EQUALITY, INACTIVE

cdef double ROUNDING = 1e-14
cdef int PATIENCE_AT_A_VERTEX = 10

cdef enum:
    UNMARKED
    DEPENDENT  # cannot block a step until the working set shrinks
    LOCKED  # came straight back when released, so stays until the point moves


cdef class ActiveSet(Scratch):
    cdef int bind(self, Factors factors, Constraints given, double tolerance) except -1:
        cdef int i, n = factors.basis.n, total = factors.basis.total
        self.factors, self.basis, self.n, self.total = factors, factors.basis, n, total
        cdef const double *low = given.lower
        cdef const double *high = given.upper
        cdef const double *at = given.point
        cdef double size = largest(n, at)
        self.side, self.v, self.multipliers = given.side, given.move, given.multipliers
        self.lower, self.upper = self.new_reals(total), self.new_reals(total)
        self.slack, self.length = self.new_reals(total), self.new_reals(total)
        self.weight, self.d = self.new_reals(total), self.new_reals(total)
        self.q, self.reduced, self.spare = self.new_reals(n), self.new_reals(n), self.new_reals(n)
        self.leeway, self.mark = self.new_reals(total), self.new_ints(total)
        self.first_elastic = total
        for i in range(total):
            self.lower[i], self.upper[i] = low[i] - at[i], high[i] - at[i]
            self.length[i] = 1 if i < n else norm(n, self.basis.normal(i))
            # Constraints hold to rounding error. The caller's tolerance only decides infeasibility.
            self.slack[i] = smaller(
                ROUNDING * (fabs(at[i]) + self.length[i] * (1 if i < n else 1 + size)),
                0.1 * tolerance,
            )
            self.leeway[i] = smaller(100 * self.slack[i], 0.01 * tolerance)
            if low[i] == high[i]:
                self.side[i] = EQUALITY
            elif not (
                self.side[i] == AT_LOWER and low[i] > -INFINITY
                or self.side[i] == AT_UPPER and high[i] < INFINITY
            ):
                self.side[i] = INACTIVE
            if factors.is_inherited and n <= i < n + self.basis.nclin and self.side[i] > INACTIVE:
                self.ignore_rounding(i, at)
        return 0

    cdef void ignore_rounding(self, int i, const double *x) noexcept nogil:
        """Take a row that holds as nearly as it can be computed to hold exactly.

        The solve can then start from p = 0, which saves its first products.
        """
        cdef const double *normal = self.basis.normal(i)
        cdef double residual = self.target(i), terms = 0
        cdef int j
        for j in range(self.n):
            terms += fabs(normal[j] * x[j])
            if fabs(residual) <= smaller(DBL_EPSILON * terms, self.slack[i]):
                self.lower[i] -= residual
                self.upper[i] -= residual
                return

    cdef double target(self, int i) noexcept nogil:
        return self.upper[i] if self.side[i] == AT_UPPER else self.lower[i]

    cdef double violation(self, int i) noexcept nogil:
        return larger(0, larger(self.lower[i] - self.v[i], self.v[i] - self.upper[i]))

    cdef int count_violated(self, int first, int end) noexcept nogil:
        cdef int i, count = 0
        for i in range(first, end):
            count += self.side[i] < INACTIVE
        return count

    cdef void label_violated(self, int first) noexcept nogil:
        cdef int i
        for i in range(self.total):
            self.mark[i] = UNMARKED
            if self.side[i] <= INACTIVE:
                self.side[i] = INACTIVE
                if i >= first and self.violation(i) > self.slack[i]:
                    self.side[i] = BELOW if self.v[i] < self.lower[i] else ABOVE
        self.stuck, self.released.index = 0, -1

    cdef void settle(self) noexcept nogil:
        """Move p by the least that puts it on every constraint of the working set."""
        cdef int i, k
        for k in range(self.n):
            if self.side[k] > INACTIVE:
                self.v[k] = self.target(k)
        self.basis.fill_rows(self.v)
        for k in range(self.basis.nrows):
            i = self.basis.rows[k]
            self.spare[k] = self.target(i) - self.v[i]
        if not is_zero(self.basis.nrows, self.spare):
            self.basis.correct(self.spare, self.v)
            self.basis.fill_rows(self.v)

    cdef int start_on_working_set(self) except -1 nogil:
        self.factors.adopt(self.side)
        clear(self.n, self.v)
        self.settle()
        self.label_violated(0)
        return 0

    cdef int start_at_origin(self, int first_labelled) except -1 nogil:
        """Start from p = 0, with the part of the working set that holds there."""
        cdef int i
        for i in range(self.total):
            if self.side[i] <= INACTIVE or not fabs(self.target(i)) <= self.slack[i]:
                self.side[i] = INACTIVE
        self.factors.adopt(self.side)
        clear(self.total, self.v)
        self.label_violated(first_labelled)
        return 0

    cdef void add_violations_to_gradient(self) noexcept nogil:
        cdef int i
        cdef double pull
        for i in range(self.total):
            if self.side[i] < INACTIVE:
                pull = -self.weight[i] if self.side[i] == BELOW else self.weight[i]
                if i < self.n:
                    self.q[i] += pull
                else:
                    axpy(self.n, pull, self.basis.normal(i), self.q)

    cdef double room(self, int i, bint stop_at_violated) noexcept nogil:
        """How far constraint i can move along d before it meets a bound."""
        cdef bint rising = self.d[i] > 0
        if self.side[i] == INACTIVE:
            return self.upper[i] - self.v[i] if rising else self.v[i] - self.lower[i]
        if self.side[i] == (BELOW if rising else ABOVE) and stop_at_violated:
            return self.lower[i] - self.v[i] if rising else self.v[i] - self.upper[i]
        return INFINITY

    cdef Change ratio_test(self, double limit, bint stop_at_violated) noexcept nogil:
        """The constraint that ends a step along d, if one does before `limit`.

        Harris's two passes: of those met within rounding error of the nearest, take the one
        met most squarely. After many steps of zero, take the first instead (Bland's rule).
        """
        cdef int i
        cdef double rate, room, reach = limit, best = 0
        cdef double negligible = ROUNDING * largest(self.n, self.d)
        cdef Change blocker = Change(-1, INACTIVE, limit)
        for i in range(self.total):
            rate = fabs(self.d[i])
            if self.side[i] > INACTIVE or self.mark[i] == DEPENDENT:
                continue
            if rate > negligible * self.length[i]:
                room = larger(self.room(i, stop_at_violated) + self.slack[i], 0)
                if room < reach * rate:
                    reach = room / rate
        if reach == limit:
            return blocker
        for i in range(self.total):
            rate = fabs(self.d[i])
            if self.side[i] > INACTIVE or self.mark[i] == DEPENDENT:
                continue
            if rate > larger(negligible, best) * self.length[i]:
                room = larger(self.room(i, stop_at_violated), 0) / rate
                if room <= reach:
                    best = rate / self.length[i]
                    blocker = Change(i, AT_LOWER, room)
                    if (self.d[i] > 0) == (self.side[i] == INACTIVE):
                        blocker.side = AT_UPPER
                    if self.stuck > self.n + 2 * PATIENCE_AT_A_VERTEX:
                        break
        return blocker

    cdef void advance(self, Change blocker) noexcept nogil:
        """Step along d, and put the blocking constraint in the working set."""
        cdef int k, i = blocker.index
        axpy(self.total, blocker.size, self.d, self.v)
        if blocker.size * largest(self.n, self.d) > ROUNDING * largest(self.n, self.v):
            self.stuck = 0
            for k in range(self.total):
                if self.mark[k] == LOCKED:
                    self.mark[k] = UNMARKED
        else:
            self.stuck += 1
            if self.stuck > PATIENCE_AT_A_VERTEX:
                self.break_ties()
            if self.released.index >= 0 and (i < 0 or i == self.released.index):
                self.mark[self.released.index] = LOCKED
        self.released.index = -1
        if i < 0:
            return
        if self.factors.add(i, self.reduced):
            self.side[i] = EQUALITY if self.lower[i] == self.upper[i] else blocker.side
        else:
            self.mark[i] = DEPENDENT

    cdef void break_ties(self) noexcept nogil:
        """Move the inactive bounds out by tiny, unequal amounts, so that few meet at one point."""
        cdef int i
        cdef double amount
        for i in range(self.total):
            if self.side[i] == INACTIVE and self.lower[i] < self.upper[i]:
                amount = self.leeway[i] * (0.1 + 0.8 * irregular(i))
                self.lower[i] -= amount
                self.upper[i] += amount
                self.leeway[i] -= amount

    cdef Change worst_multiplier(self, double threshold) noexcept nogil:
        """Resolve q into multipliers, and choose the constraint whose release gains most."""
        cdef int i, side
        cdef double mu, gain
        cdef Change worst = Change(-1, INACTIVE, 0)
        self.basis.resolve(self.q, self.multipliers)
        for i in range(self.total):
            if self.side[i] <= INACTIVE or self.mark[i] == LOCKED:
                continue
            mu = self.multipliers[i]
            if self.side[i] == (AT_LOWER if mu < 0 else AT_UPPER):
                gain, side = fabs(mu), INACTIVE
            elif i >= self.first_elastic:
                gain, side = fabs(mu) - self.weight[i] * (1 + 1e-10), BELOW if mu > 0 else ABOVE
            else:
                continue
            if gain * self.length[i] > threshold:
                threshold, worst = gain * self.length[i], Change(i, side, mu)
                if self.stuck > self.n + 2 * PATIENCE_AT_A_VERTEX:
                    break
        return worst

    cdef void release(self, Change change) noexcept nogil:
        cdef int k, i = change.index
        self.factors.remove(i)
        self.side[i], self.released = change.side, change
        for k in range(self.total):
            if self.mark[k] == DEPENDENT:
                self.mark[k] = UNMARKED
