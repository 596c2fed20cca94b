"""The QP solver: where its two phases start, and what it reports. It solves

    minimise g'p + p'Hp / 2  subject to  lower <= point + (p, A p, J p) <= upper.

With a finite elastic weight, the rows of J may be violated at that price a unit.
"""

cimport cython
cimport numpy as cnp
from libc.math cimport INFINITY, fabs, isfinite

from ..buffers.arrays cimport integers, reals, size_of
from ..linalg.blas cimport axpy, clear, copy, diagonal_ratio, dot, larger, largest, norm, scale
from .active_set cimport Change, Constraints
from .factors cimport Factors, most_updates, open_basis, open_factors
from .phases cimport INFEASIBLE, SOLVED, TRUNCATED, Phases
from .sides cimport AT_LOWER, AT_UPPER, BELOW, EQUALITY, INACTIVE

cnp.import_array()

cdef int LEAST_GUESSING_SIZE = 40
cdef int MOST_GUESSES = 8
cdef int MOST_MOVED_SINGLY = 200  # variables. Beyond, it would double the time of a short solve.


@cython.freelist(4)
cdef class Summary:
    """What a solve found, or where it stands after a minor iteration."""

    @property
    def free_variables(self):
        """Up to 32: those that were free at the start, and then the others as they were freed."""
        return [self.first_free[k] for k in range(self.free_count)]


@cython.final
cdef class Solver(Phases):
    cdef object trace

    cdef int solve_subproblem(self, double weight, long long limit) except -1 nogil:
        cdef int status, linear = self.n + self.basis.nclin
        self.is_optimising = self.has_direction = False
        self.start_on_working_set()
        cdef bint is_large = self.n >= LEAST_GUESSING_SIZE
        if weight == INFINITY and (is_large or self.count_violated(0, self.total)):
            self.guess_working_set()
        self.farthest = largest(self.n, self.v)
        if weight < INFINITY:
            if self.count_violated(0, linear) or not isfinite(norm(self.n, self.v)):
                self.start_at_origin(linear)
            self.make_elastic(linear, weight)
        elif self.find_feasible(self.patience()) != SOLVED:
            return INFEASIBLE
        status = self.minimise_quadratic(limit)
        self.tidy_multipliers()
        return status

    cdef int guess_working_set(self) except -1 nogil:
        """Exchange many constraints at once, for as long as that beats changing them singly.

        These are steps of the primal-dual active-set method, which need not converge. They only
        choose where the two phases start.
        """
        cdef int guesses = 0, entering, leaving, before = self.total + 1
        cdef int at_start = self.count_violated(0, self.total)
        while True:
            self.jump_to_minimum()
            entering, leaving = self.count_violated(0, self.total), self.count_wrong_signs()
            if (
                self.n < LEAST_GUESSING_SIZE
                or entering + leaving <= most_updates(self.n)
                or entering + leaving >= before
                or entering > self.basis.nz + leaving
                or guesses == MOST_GUESSES
            ):
                break
            self.exchange()
            self.iterations += 1
            self.start_on_working_set()
            at_start = self.count_violated(0, self.total)
            guesses, before = guesses + 1, entering + leaving
        # Start from the minimum if that is nearer to feasible than the working set's nearest point.
        if entering >= at_start:
            clear(self.n, self.v)
            self.settle()
            self.label_violated(0)
            self.has_direction = at_start == 0
        return 0

    cdef int jump_to_minimum(self) except -1 nogil:
        """Minimise on the working set, whatever that violates, and find the multipliers there."""
        self.label_violated(self.total)
        self.factors.form_hessian()
        self.form_gradient()
        self.basis.project(self.q, self.reduced)
        self.factors.has_half_step = False
        self.form_newton_direction()
        axpy(self.total, 1, self.d, self.v)
        self.form_gradient()
        self.basis.resolve(self.q, self.multipliers)
        self.label_violated(0)
        return 0

    cdef int move_singly(self, double *limits, long long limit) except -1 nogil:
        """Reduce the sum of infeasibilities one variable at a time, as the simplex method does.

        The free variables are first held where they are, by bounds that meet; `limits` keeps their
        own. One that is let go moves until a row is satisfied or it meets a bound, and those that
        went before follow it so as to keep their rows. `find_feasible` finishes whatever is left.
        """
        cdef int j, n = self.n
        cdef Change change
        copy(n, self.lower, limits)
        copy(n, self.upper, limits + n)
        clear(n, self.reduced)
        for j in range(n - 1, -1, -1):
            if self.side[j] == INACTIVE and self.basis.nz and self.factors.add(j, self.reduced):
                self.side[j], self.lower[j], self.upper[j] = EQUALITY, self.v[j], self.v[j]
        for j in range(self.total):
            self.weight[j] = 1
        while self.count_violated(0, self.total) and self.iterations < limit:
            clear(n, self.q)
            self.add_violations_to_gradient()
            self.basis.project(self.q, self.reduced)
            if not norm(self.basis.nz, self.reduced) > 1e-11 * self.violation_scale():
                change = self.steepest_held(limits)
                if change.index < 0:
                    break
                self.release(change)
                self.basis.project(self.q, self.reduced)
            scale(self.basis.nz, -1, self.reduced)
            self.basis.expand(self.reduced, self.d)
            self.basis.fill_rows(self.d)
            change = self.ratio_test(INFINITY, True)
            if change.index < 0:
                break
            self.iterate(change)
            self.label_violated(0)
        for j in range(n):
            if self.lower[j] == self.upper[j] and limits[j] < limits[n + j]:
                self.side[j], self.lower[j], self.upper[j] = INACTIVE, limits[j], limits[n + j]
        self.factors.adopt(self.side)
        self.label_violated(0)
        return 0

    cdef Change steepest_held(self, const double *limits) noexcept nogil:
        """The first held variable with the largest multiplier, which gets its own bounds back; or
        if none helps, a constraint that does."""
        cdef int j, n = self.n
        cdef double least = 1e-11 * self.violation_scale()
        cdef Change steepest = self.worst_multiplier(least)
        cdef int chosen = -1
        for j in range(n):
            if self.lower[j] == self.upper[j] and limits[j] < limits[n + j]:
                if fabs(self.multipliers[j]) > least:
                    chosen, least = j, (1 + 1e-12) * fabs(self.multipliers[j])
        if chosen < 0:
            return steepest
        self.lower[chosen], self.upper[chosen] = limits[chosen], limits[n + chosen]
        return Change(chosen, INACTIVE, self.multipliers[chosen])

    cdef bint has_wrong_sign(self, int i) noexcept nogil:
        return self.side[i] == (AT_LOWER if self.multipliers[i] < 0 else AT_UPPER)

    cdef int count_wrong_signs(self) noexcept nogil:
        cdef int i, count = 0
        for i in range(self.total):
            count += self.has_wrong_sign(i)
        return count

    cdef void exchange(self) noexcept nogil:
        cdef int i
        for i in range(self.total):
            if self.has_wrong_sign(i):
                self.side[i] = INACTIVE
            elif self.side[i] < INACTIVE and self.lower[i] == self.upper[i]:
                self.side[i] = EQUALITY
            elif self.side[i] < INACTIVE:
                self.side[i] = AT_LOWER if self.side[i] == BELOW else AT_UPPER

    cdef double reach(self) noexcept nogil:
        """The largest multiple of p, at least 1, that keeps the constraints within tolerance."""
        cdef int i
        cdef double room, reach = INFINITY
        for i in range(self.total):
            room = (self.upper[i] if self.v[i] > 0 else -self.lower[i]) + self.slack[i]
            if self.v[i] != 0 and room < reach * fabs(self.v[i]):
                reach = room / fabs(self.v[i])
        return larger(reach, 1)

    cdef Summary summarise(self, int status):
        cdef Summary s = Summary.__new__(Summary)
        cdef int i
        s.infeasible, s.truncated = status == INFEASIBLE, status == TRUNCATED
        s.iterations, s.nz, s.free_count = self.iterations, self.basis.nz, min(self.basis.nfree, 32)
        for i in range(s.free_count):
            s.first_free[i] = self.basis.free[i]
        for i in range(self.total):
            if self.side[i] < INACTIVE:
                s.violated += self.violation(i) > self.slack[i]
                s.infeasibility += self.violation(i)
        s.step_norm, s.reach = norm(self.n, self.v), self.reach()
        s.cond_t, s.cond_hz = diagonal_ratio(self.basis.nrows, self.basis.U, self.basis.back), 1
        if self.is_optimising:
            s.slope = dot(self.n, self.g, self.v)
            s.curvature = self.latest.curvature  # Only rounding error has moved p since.
            s.objective = s.slope + s.curvature / 2
            s.cond_hz = diagonal_ratio(self.basis.nz, self.factors.Rz, self.n) ** 2
            self.basis.pack(self.g, self.spare)
            s.norm_free_g = norm(self.basis.nfree, self.spare)
            s.norm_gz = self.basis.projected_norm(self.g)
        return s

    cdef int report(self, Change blocker, Change released) except -1:
        if self.is_optimising:
            self.form_gradient()
        cdef Summary s = self.summarise(SOLVED)
        cdef Py_ssize_t k
        s.step, s.added, s.deleted = blocker.size, blocker.index + 1, released.index + 1
        s.is_seeking_feasibility = not self.is_optimising
        s.multiplier = released.size if s.deleted else 0
        s.norm_gz = self.basis.projected_norm(self.q)
        self.basis.resolve(self.q, self.multipliers)
        s.t_diagonal = [self.basis.U[k * (self.basis.back + 1)] for k in range(self.basis.nrows)]
        s.rz_diagonal = [
            self.factors.Rz[k * (self.n + 1)] for k in range(s.nz if self.is_optimising else 0)
        ]
        self.trace(s)
        return 0


cdef Constraints read_constraints(
    Py_ssize_t total, lower, upper, point, side, move, multipliers
) except *:
    return Constraints(
        reals(lower, total), reals(upper, total), reals(point, total), integers(side, total),
        reals(move, total), reals(multipliers, total),
    )


def solve_qp(
    g, factor, kept, a, jacobian, lower, upper, point, side, move, multipliers,
    double linear_tolerance, double nonlinear_tolerance, double elastic_weight, long long limit,
    trace,
):
    """Solve from the working set in `side`, and write `side`, `move` and `multipliers`.

    `factor` and `kept` are the Factors, which it leaves fitting the final working set. An empty
    `kept` keeps nothing, and no `factor` means H = I. `limit` bounds the optimality phase. `trace`,
    unless None, gets a Summary each iteration.
    """
    cdef Factors factors = open_factors(factor, kept, size_of(g), a, jacobian)
    return minimise(
        factors, reals(g, size_of(g)),
        read_constraints(factors.basis.total, lower, upper, point, side, move, multipliers),
        linear_tolerance, nonlinear_tolerance, elastic_weight, limit, trace,
    )


cdef Summary minimise(
    Factors factors, const double *g, Constraints given, double linear_tolerance,
    double nonlinear_tolerance, double elastic_weight, long long limit, trace,
):
    cdef Solver solver = Solver.__new__(Solver)
    solver.bind(factors, given, min(linear_tolerance, nonlinear_tolerance))
    solver.remember_products()
    solver.g, solver.trace, solver.traced = g, trace, trace is not None
    solver.linear_tolerance, solver.nonlinear_tolerance = linear_tolerance, nonlinear_tolerance
    cdef double size = 1 + largest(solver.n, given.point)
    cdef int status
    with nogil:
        status = solver.solve_subproblem(elastic_weight, limit)
        # A long detour leaves rounding error of its own size. Its final working set does not.
        if status == SOLVED and solver.farthest > 1e3 * (size + largest(solver.n, solver.v)):
            status = solver.solve_subproblem(elastic_weight, limit)
        if status != INFEASIBLE:
            solver.settle()
        factors.keep()
    return solver.summarise(status)


def find_feasible_point(
    Py_ssize_t n, kept, a, lower, upper, point, side, move, multipliers,
    double tolerance, bint elastic_bounds, long long limit, trace, bint moves_one_variable=False,
):
    """Find a move that satisfies the bounds and linear rows, or else least violates them.

    `point` must be within the bounds, which stay satisfied unless `elastic_bounds`. `kept`, unless
    it is None, lends its basis and takes the final one. It then has no Rz.
    """
    cdef Solver solver = Solver.__new__(Solver)
    cdef Factors factors = open_basis(kept, n, a)
    cdef Py_ssize_t length = max(factors.basis.total, size_of(lower))  # Any more are left alone.
    solver.bind(
        factors, read_constraints(length, lower, upper, point, side, move, multipliers), tolerance
    )
    solver.linear_tolerance = tolerance
    solver.trace, solver.traced = trace, trace is not None
    cdef double *true_limits = solver.new_reals(2 * n)
    cdef int status
    with nogil:
        solver.start_on_working_set()
        if moves_one_variable and n <= MOST_MOVED_SINGLY and solver.count_violated(0, solver.total):
            solver.move_singly(true_limits, limit)
        status = solver.find_feasible(limit)
        if status == INFEASIBLE:
            solver.start_at_origin(n)
            solver.make_elastic(0 if elastic_bounds else n, 1)
            status = solver.minimise_infeasibility(limit)
        solver.settle()
        if status == SOLVED:
            clear(solver.total, solver.multipliers)
        else:
            solver.basis.resolve(solver.q, solver.multipliers)
            solver.tidy_multipliers()
        factors.keep()
    return solver.summarise(status)
