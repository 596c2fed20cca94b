"""The whole solve: the start, the phases in turn, and the result."""

cimport cython
cimport numpy as cnp
from libc.math cimport fabs

from ...buffers.arrays cimport copy_of, data_of, integers, new_vector, reals
from ...linalg.blas cimport clear, copy, largest, norm, smaller
from ..sides cimport EQUALITY, INACTIVE
from .descent cimport Record
from .statuses cimport CONTINUING, INACCURATE, INFEASIBLE, OPTIMAL, RELAPSED, WEAK
from .verdict cimport Verdict
from .working_set cimport WAS_EQUALITY

from ..problem import Progress, Result, Status
from .units import solve_twice

cnp.import_array()

cdef tuple STATUSES = tuple(Status)
cdef int MOST_STARTS = 3  # each from fresh factors
cdef int STRICT_RELAPSES = 2  # After these, x is no longer forced on to its working set.
cdef int MOST_RELAPSES = 20
cdef double UNEVEN = 1e7  # Wrong verdicts begin where columns differ by about 1e10.


cdef bint is_uneven(int n, const double *sizes, double ratio) noexcept:
    """Whether two that are not zero differ by more than `ratio`."""
    cdef int j
    cdef double least = largest(n, sizes) / ratio
    for j in range(n):
        if 0 < fabs(sizes[j]) < least:
            return True
    return False


@cython.final
cdef class Solver(Verdict):
    cdef object observer
    cdef bint only_feasible
    cdef double crash_tolerance
    cdef double *feasible  # x at the end of the last feasibility phase

    cdef int configure(self, settings) except -1:
        (
            tolerance, self.optimality_tolerance, self.rank_tolerance, self.crash_tolerance,
            self.limits.step, self.limits.feasibility, self.limits.optimality, self.limits.total,
            self.limits.freedom, self.limits.check_frequency, self.minimises_infeasibility,
            self.only_feasible,
        ) = settings
        self.limits.check_frequency = max(1, self.limits.check_frequency)
        cdef int i
        if isinstance(tolerance, float):
            for i in range(self.total):
                self.tolerance[i] = tolerance
        else:
            copy(self.total, reals(tolerance, self.total), self.tolerance)
        # A gradient that vanishes with x needs some size to be judged by.
        self.least_size = smaller(self.tolerance[0], 1e-8)
        return 0

    cdef bint has_uneven_columns(self) noexcept:
        """In the objective, or in the rows: as they are, or once each has unit length."""
        cdef int i
        clear(self.n, self.spare)
        clear(self.n, self.d)
        for i in range(self.n, self.total):
            self.A.add_sizes(i - self.n, 1 / self.length[i], self.spare)
            self.A.add_sizes(i - self.n, 1, self.d)
        if is_uneven(self.n, self.spare, UNEVEN) or is_uneven(self.n, self.d, UNEVEN):
            return True
        if self.objective.largest:
            return is_uneven(self.n, self.objective.diagonal, UNEVEN * UNEVEN)
        return self.total > self.n and is_uneven(self.n, self.objective.cost, UNEVEN)

    cdef object result(self, settings, x, sides, observer):
        cdef cnp.npy_intp i, n = self.n, total = self.total
        self.configure(settings)
        self.is_warm, self.is_observed = sides is not None, observer is not None
        if self.is_warm:
            sides = copy_of(integers(sides, total), cnp.NPY_INT64, -1, total)
        else:
            sides = cnp.PyArray_SimpleNew(1, &total, cnp.NPY_INT64)
        self.observer, multipliers = observer, new_vector(total)
        self.side, self.multipliers = integers(sides, total), data_of(multipliers)
        copy(n, reals(x, n), self.v)
        cdef int status
        with nogil:
            status = self.run()
            if status > WEAK:
                self.conclude_failure()
            for i in range(total):
                if self.widened[i] == WAS_EQUALITY and self.side[i] > INACTIVE:
                    self.side[i] = EQUALITY
        return tuple.__new__(Result, (
            STATUSES[status], copy_of(self.v, cnp.NPY_FLOAT64, -1, n),
            copy_of(self.v + n, cnp.NPY_FLOAT64, -1, total - n), sides, multipliers, self.value,
            not self.violated, self.iterations, self.feasibility_iterations,
        ))

    cdef int run(self) except -1 nogil:
        cdef int restarts, status = INACCURATE
        for restarts in range(MOST_STARTS):
            self.knows_edges = False
            if self.is_warm or restarts:
                self.start_warm()
            else:
                self.start_cold(self.crash_tolerance)
            status = self.run_phases()
            if status <= WEAK and not self.only_feasible and not self.is_confirmed():
                status = INACCURATE
            if status != INACCURATE:
                break
        return status

    cdef int run_phases(self) except -1 nogil:
        cdef int relapses, status
        for relapses in range(MOST_RELAPSES):
            self.is_lenient |= relapses > STRICT_RELAPSES
            if not self.hold_all():
                break
            self.is_optimising, self.released.index, self.polishes = False, -1, 0
            if self.is_warm and not self.iterations and not self.is_lenient:
                self.refresh_warm()
            else:
                self.refresh()
            status = self.run_feasibility_phase()
            if status == INFEASIBLE and relapses:
                return self.return_to_feasible()
            if status == CONTINUING:
                copy(self.n, self.v, self.feasible)
                status = self.accept_feasible() if self.only_feasible else self.optimise()
            if status != RELAPSED:
                return status
        return INACCURATE

    cdef void refresh_warm(self) noexcept nogil:
        """An earlier answer that needed its tolerances to be feasible may keep them."""
        copy(self.n, self.v, self.feasible)
        self.is_lenient = True
        cdef bint was_feasible = self.is_feasible()
        self.is_lenient = False
        self.refresh()
        if self.violated and was_feasible:
            copy(self.n, self.feasible, self.v)
            self.is_lenient = True
            self.refresh()

    cdef int return_to_feasible(self) noexcept nogil:
        """The constraints hold only within their tolerances, so start again and ask no more."""
        cdef int i
        copy(self.n, self.feasible, self.v)
        for i in range(self.total):
            self.side[i] = INACTIVE
        self.is_lenient = True
        return INACCURATE

    cdef int run_feasibility_phase(self) except -1 nogil:
        if self.violated and self.is_observed and not self.iterations:
            self.report(False)
        return self.find_feasible() if self.violated else CONTINUING

    cdef int accept_feasible(self) except -1 nogil:
        self.refresh()
        if not self.is_feasible():
            return RELAPSED
        clear(self.total, self.multipliers)
        if self.is_observed:
            self.report(self.iterations > 0)
        return OPTIMAL

    cdef int optimise(self) except -1 nogil:
        cdef int status = CONTINUING
        self.is_optimising, self.stuck, self.spread = True, 0, 0
        self.free_held()
        self.evaluate()
        self.objective.measure(self.v, self.least_size, self.terms)
        if self.is_observed:
            self.report(self.iterations > 0)
        while status == CONTINUING:
            status = self.minimise()
            if status == OPTIMAL:
                status = self.examine()
        return status

    cdef void conclude_failure(self) noexcept nogil:
        """The labels, value and multipliers of a point that is no solution."""
        cdef int i
        self.A.multiply(self.v, self.v + self.n)
        self.label_violated(False)
        self.is_optimising = not self.violated
        self.evaluate()
        self.resolve(self.g, self.multipliers)
        for i in range(self.total):
            if self.side[i] <= INACTIVE:
                self.multipliers[i] = 0

    cdef int report(self, bint has_become_feasible) except -1 nogil:
        with gil:
            self.observer(self.progress(has_become_feasible))
        return 0

    cdef object progress(self, bint has_become_feasible):
        cdef Py_ssize_t k, nrows = self.basis.nrows, size = self.reduced.size
        multipliers, t, rz = new_vector(self.total), new_vector(nrows), new_vector(size)
        self.resolve(self.g, data_of(multipliers))
        for k in range(nrows):
            data_of(t)[k] = fabs(self.basis.U[k * self.basis.back + k])
        for k in range(size):
            data_of(rz)[k] = fabs(self.reduced.R[k * (self.reduced.ld + 1)])
        self.basis.pack(self.g, self.spare)
        cdef double norm_gf = norm(self.basis.nfree, self.spare)
        self.basis.project(self.g, self.spare)
        cdef Record r = self.record
        return Progress(
            self.iterations, (r.deleted.index, r.deleted.side), (r.added.index, r.added.side),
            r.added.step, r.slope, self.violated, self.value, has_become_feasible,
            norm(self.basis.nz, self.spare), norm_gf, self.basis.nz,
            copy_of(self.v, cnp.NPY_FLOAT64, -1, self.total),
            copy_of(self.side, cnp.NPY_INT64, -1, self.total), multipliers, t, rz,
        )


cdef Solver new_solver(problem):
    cdef Solver self = Solver.__new__(Solver)
    self.prepare(problem)
    self.prepare_pivoting()
    self.idle, self.feasible = self.new_ints(self.total), self.new_reals(self.n)
    self.record.deleted.index = self.record.added.index = -1
    return self


def attempt(problem, settings, x, sides, observer):
    cdef Solver solver = new_solver(problem)
    result = solver.result(settings, x, sides, observer)
    return result, result.status <= WEAK and solver.is_sharp


def solve(problem, settings, x, sides=None, observer=None):
    """Solve from x: cold, or with the working set in `sides`. The data must be finite."""
    cdef Solver solver = new_solver(problem)
    if not solver.has_uneven_columns():
        return solver.result(settings, x, sides, observer)
    solver = None  # Its memory is given back first.
    return solve_twice(attempt, problem, settings, x, sides, observer)
