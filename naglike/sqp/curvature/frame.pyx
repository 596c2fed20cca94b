"""The moves that are free at the iterate.

A constraint *holds* the point if it is an equality, or if the point is on it at a clear price. One
that the point is on at no clear price is *loose*: it bars only one way. The *coordinates* of a move
are its changes in some variables and in the loose constraints. Each direction of the basis changes
one coordinate, and keeps the others and all that holds the point.
"""

cimport numpy as cnp
from libc.math cimport INFINITY, cbrt, fabs, sqrt
from libc.stdint cimport int64_t

from ...buffers.arrays cimport data_of, integers, new_vector, reals
from ...linalg.blas cimport axpy, clear, copy, larger, scale, smaller
from ...linalg.scratch cimport Scratch
from ...qp.sides cimport INACTIVE
from ..kernels.state cimport State, normal
from ..verdict.convergence cimport accuracy

import numpy as np

from ..derivatives.differences import Differences
from .margins import VISIBLE, negligible_gain, value_error

cnp.import_array()

cdef enum:
    FREE, LOOSE, HELD

cdef double CLEAR = 10  # times the Lagrangian's leftover slope: a price that is sure of its sign
cdef double LEAPING = 1e-2  # of F: a difference that changes it more may have leapt over a minimum
cdef double BALANCED = 1e-3  # of a slope, that the constraints' forces may leave over
cdef double ZERO_RATE = 1e-11  # of its terms: a row's rate along a direction that counts as zero


cdef class Frame:
    """`is_held` is for every constraint. `span` finds the rest: the directions are the rows of
    `basis`, those of the `inner` coordinates first. The loose ones follow, and point inwards."""

    cdef State s
    cdef Scratch scratch
    cdef int *roles
    cdef readonly object is_held, basis, coordinates
    cdef readonly Py_ssize_t count, held_rows, inner
    cdef readonly bint is_balanced

    def __init__(self, State s not None):
        cdef Py_ssize_t i
        self.s, self.scratch = s, Scratch.__new__(Scratch)
        self.roles = self.scratch.new_ints(s.total)
        self.assign_roles()
        self.is_held, self.count = np.zeros(s.total, np.bool_), s.n
        for i in range(s.total):
            if self.roles[i] == HELD:
                self.is_held[i] = True
                self.count -= i < s.n or s.side[i] > INACTIVE
                self.held_rows += i >= s.n

    cdef int assign_roles(self) except -1:
        cdef State s = self.s
        cdef Py_ssize_t i, j, n = s.n
        cdef double *least = self.scratch.new_reals(4 * n)
        cdef double *most = least + n
        cdef double slack, price, negligible = VISIBLE * negligible_gain(s)
        cdef bint is_priced
        self.bound_prices(least, most)
        for i in range(s.total):
            slack = smaller(s.point[i] - s.lower[i], s.upper[i] - s.point[i])
            price = fabs(s.multipliers[i])
            if s.lower[i] == s.upper[i]:
                self.roles[i] = HELD
            elif s.side[i] <= INACTIVE:
                self.roles[i] = LOOSE if slack <= self.rounding(i) else FREE
            elif price * slack > negligible:  # It is only near, and reaching it would matter.
                self.roles[i] = FREE
            else:
                is_priced = i < n and least[i] < price < most[i]
                for j in range(n if i >= n else 0):
                    is_priced |= least[j] < price * fabs(normal(s, i)[j]) < most[j]
                self.roles[i] = HELD if is_priced else LOOSE
        return 0

    cdef int bound_prices(self, double *least, double *most) except -1:
        """For each variable, the range in which a constraint's force on it is to be believed."""
        cdef State s = self.s
        cdef Py_ssize_t i, j, n = s.n
        cdef double *left = most + n
        cdef double *gross = left + n
        cdef double force, h, error = value_error(s), tolerance = smaller(accuracy(s), BALANCED)
        for j in range(n):
            left[j], gross[j] = s.g[j] - s.multipliers[j], fabs(s.g[j])
        for i in range(n, s.total):
            for j in range(n if s.multipliers[i] else 0):
                force = s.multipliers[i] * normal(s, i)[j]
                left[j], gross[j] = left[j] - force, gross[j] + fabs(force)
        self.is_balanced = True
        for j in range(n):
            self.is_balanced &= fabs(left[j]) <= BALANCED * fabs(s.g[j]) or gross[j] == fabs(s.g[j])
        differences = s.part(Differences)
        cdef double root = cbrt(s.precision[0]) if differences.central else sqrt(s.precision[0])
        cdef double visible = VISIBLE * error, coarse = LEAPING * error / s.precision[0]
        cdef bint is_estimated = differences.missing
        for j in range(n):
            least[j], most[j] = CLEAR * fabs(left[j]) + tolerance * gross[j], INFINITY
            if is_estimated:
                h = root * (1 + fabs(s.x[j]))
                least[j], most[j] = larger(least[j], visible / h), coarse / h
        return 0

    cdef double rounding(self, Py_ssize_t i) noexcept:
        """A row that is no further from a bound is on it."""
        cdef Py_ssize_t j
        cdef double terms = 0
        for j in range(self.s.n if i >= self.s.n else 0):
            terms += fabs(normal(self.s, i)[j] * self.s.x[j])
        return 1e-14 * terms

    def span(self):
        """By Gauss-Jordan elimination, from a direction for each variable that is not held."""
        cdef State s = self.s
        cdef Py_ssize_t i, k, n = s.n, count = 0
        coordinates = np.empty(n, np.int64)
        cdef int64_t *owner = integers(coordinates, n)
        for i in range(n):
            if self.roles[i] != HELD:
                owner[count], count = i, count + 1
        cdef double *Z = self.scratch.new_reals(count * n + n)
        cdef double *rates = Z + count * n
        clear(count * n, Z)
        for k in range(count):
            Z[k * n + owner[k]] = 1
        for role in (HELD, LOOSE):
            for i in range(n, s.total):
                if self.roles[i] == role and (k := self.eliminate(i, count, Z, owner, rates)) >= 0:
                    owner[k] = i
                    if role == HELD:
                        count -= 1
                        copy(n, Z + count * n, Z + k * n)
                        owner[k] = owner[count]
        self.sort(count, Z, owner)

    cdef Py_ssize_t eliminate(
        self, Py_ssize_t i, Py_ssize_t count, double *Z, const int64_t *owner, double *rates
    ) noexcept:
        """Leave one direction that changes row i, at a unit rate, and return it. -1 if none may.

        It is that of the variable with the most room to follow the others.
        """
        cdef State s = self.s
        cdef Py_ssize_t j, k, n = s.n, chosen = -1
        cdef double weight, best = 0, old, change
        for k in range(count):
            rates[k], j = rate(n, normal(s, i), Z + k * n), owner[k]
            if j < n and (self.roles[i] == HELD or self.roles[j] == FREE):
                weight = smaller(s.x[j] - s.lower[j], s.upper[j] - s.x[j])
                weight = fabs(rates[k]) * smaller(weight + 1e-100, 1 + fabs(s.x[j]))
                if weight > best:
                    best, chosen = weight, k
        if chosen < 0:
            return -1
        scale(n, 1 / rates[chosen], Z + chosen * n)
        for k in range(count):
            for j in range(n if k != chosen and rates[k] else 0):
                old, change = Z[k * n + j], rates[k] * Z[chosen * n + j]
                Z[k * n + j] = old - change if fabs(old - change) > 1e-14 * fabs(old) else 0
        return chosen

    cdef int sort(self, Py_ssize_t count, double *Z, const int64_t *owner) except -1:
        cdef State s = self.s
        cdef Py_ssize_t i, k, place = 0, n = s.n
        self.basis, self.coordinates = np.zeros((count, n)), np.empty(count, np.int64)
        for role in (FREE, LOOSE):
            self.inner = place
            for k in range(count):
                i = owner[k]
                if self.roles[i] == role:
                    is_upper = role == LOOSE and s.upper[i] - s.point[i] < s.point[i] - s.lower[i]
                    axpy(n, -1 if is_upper else 1, Z + k * n, data_of(self.basis) + place * n)
                    self.coordinates[place], place = i, place + 1
        self.count = count
        return 0

    def rates(self, direction):
        """Of (x, A x, c) along it."""
        cdef State s = self.s
        cdef const double *d = reals(direction, s.n)
        cdef Py_ssize_t i
        result = new_vector(s.total)
        for i in range(s.total):
            data_of(result)[i] = d[i] if i < s.n else rate(s.n, normal(s, i), d)
        return result

    def room(self, direction, bint counts_nonlinear=False):
        """How many times a free direction may be taken, forwards and back, within the bounds and
        the linear rows."""
        cdef State s = self.s
        cdef const double *d = reals(direction, s.n)
        cdef Py_ssize_t i
        cdef double speed, above, below, ahead = INFINITY, behind = INFINITY
        for i in range(s.total if counts_nonlinear else s.linear):
            if self.roles[i] == HELD:
                continue
            speed = d[i] if i < s.n else rate(s.n, normal(s, i), d)
            above, below = larger(s.upper[i] - s.point[i], 0), larger(s.point[i] - s.lower[i], 0)
            if speed:
                ahead = smaller(ahead, (above if speed > 0 else below) / fabs(speed))
                behind = smaller(behind, (below if speed > 0 else above) / fabs(speed))
        return ahead, behind


cdef double rate(Py_ssize_t n, const double *row, const double *d) noexcept:
    """row'd, or zero if that is only what cancellation has left."""
    cdef Py_ssize_t j
    cdef double total = 0, gross = 0
    for j in range(n):
        total, gross = total + row[j] * d[j], gross + fabs(row[j] * d[j])
    return total if fabs(total) > ZERO_RATE * gross else 0
