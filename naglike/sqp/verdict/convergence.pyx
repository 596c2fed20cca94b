"""The documented tests for a solution. A success that they suggest is confirmed in `judge.py`."""

cimport numpy as cnp
from libc.math cimport INFINITY, fabs, sqrt

from ...buffers.arrays cimport reals
from ...linalg.blas cimport larger
from ...qp.solver cimport Summary
from ..kernels.points cimport gap
from ..kernels.residuals cimport Residuals, Tests
from ..kernels.state cimport State

from ..scaling.sizes import SIZE_DOUBT, has_relative_gap, typical_sizes
from ..protocol import Standing
from .claim import Claim

cnp.import_array()

cdef double NEARLY = 100  # times the tolerance: a gradient that still allows a claim
cdef double ROUNDING = 2.0 ** (-53 * 0.9)  # the default Function Precision


def scaled_violation(Residuals r not None):
    return r.violation / (1 + r.largest_x)


cpdef double scaled_complementarity(Residuals r, double unit=1) noexcept:
    return r.complementarity / max(unit, r.largest_multiplier)


cpdef double accuracy(State s) noexcept:
    """The relative accuracy wanted in x and in the gradient."""
    cdef double tolerance = s.settings.optimality_tolerance
    return min(tolerance, 1e100) if s.settings.test_complementarity else sqrt(tolerance)


cpdef bint fits_exactly(State s) except -1:
    """Whether a fit's residuals are only the rounding of its data. No F is then lower, however
    large a gradient they make with a steep J, and whatever its derivatives are."""
    cdef Py_ssize_t i
    if s.y is None:
        return False
    cdef const double *y = reals(s.y, s.terms)
    for i in range(s.terms):
        if not fabs(s.values[i] - y[i]) <= ROUNDING * fabs(y[i]):
            return False
    return True


cdef double largest_gap(State s, Py_ssize_t first, Py_ssize_t end) except? -1:
    """Over these constraints, in the units of their tolerances."""
    cdef double unit, result = 0, least_unit = 1 / SIZE_DOUBT
    cdef Py_ssize_t i
    for i in range(first, end):
        unit = larger(s.unit[i], least_unit)
        result = larger(result, gap(s.point[i], s.lower[i], s.upper[i], s.side[i]) * unit)
    return result


cdef double gradient_error(State s, Summary qp, Residuals r, double f_unit) noexcept:
    if s.settings.test_complementarity:
        return scaled_complementarity(r, f_unit)
    return qp.norm_gz / (f_unit + max(f_unit + fabs(s.f[0]), qp.norm_free_g))


cdef is_premature(State s):
    """A tiny row is within its tolerance anywhere, so another step is due while it is well off."""
    share = min(SIZE_DOUBT * s.settings.nonlinear_tolerance, accuracy(s))
    return s.ncnln and has_relative_gap(s, typical_sizes(s), INFINITY, share)


def judge(State s not None, Summary qp not None, Residuals r not None, double step):
    cdef Tests tests = Tests.__new__(Tests)
    cdef double error = 0, tolerance = accuracy(s), f_unit = min(1.0, 1 / s.f_unit[0])
    tests.feasible = largest_gap(s, s.linear, s.total) <= s.settings.nonlinear_tolerance
    tests.converged = tests.stationary = True
    if s.settings.sense:
        if not fits_exactly(s):
            # A large unit of F must not loosen the test, unless no further progress is possible.
            error = gradient_error(s, qp, r, 1)
            tests.stationary = error <= tolerance >= gradient_error(s, qp, r, f_unit)
        tests.converged = step <= tolerance * (1 + r.norm_x)

    cdef bint is_passed = (
        tests.feasible
        and error <= tolerance
        and (tests.converged or s.settings.test_complementarity)
        and largest_gap(s, 0, s.linear) <= s.settings.linear_tolerance
    )
    if not (error > NEARLY * tolerance or qp.infeasible or s.part(Claim).is_refuted):
        tests.claim = Standing.OPTIMAL if is_passed else Standing.NEARLY_OPTIMAL
    if is_passed and tests.converged and tests.stationary:
        tests.optimal = tests.claim is Standing.OPTIMAL and not is_premature(s)
    return tests
