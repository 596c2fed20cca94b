"""Where to evaluate next, and what a reply holds."""

cimport numpy as cnp
from libc.math cimport INFINITY, fabs, fmod, isfinite
from libc.stdint cimport int64_t

from ...buffers.arrays cimport integers, reals, size_of
from .blas cimport copy, dot, dots, larger, smaller
from .codes cimport ABOVE, AT_LOWER, AT_UPPER, BELOW, EQUALITY, INACTIVE, UNKNOWN

cnp.import_array()


def inner(x, y):
    """x'y"""
    return dot(size_of(x), reals(x, size_of(x)), reals(y, size_of(x)))


def all_finite(array):
    cdef Py_ssize_t i, size = size_of(array)
    cdef const double *v = reals(array, size)
    for i in range(size):
        if not isfinite(v[i]):
            return False
    return True


def has_unknown(array):
    return any_unknown(size_of(array), reals(array, size_of(array)))


def widen_bounds(bl, bu, double infinite, lower, upper):
    """Copy the bounds, with true infinities. Return the index of the first bad pair, or -1."""
    cdef Py_ssize_t i, total = size_of(lower)
    cdef const double *given_low = reals(bl, total)
    cdef const double *given_high = reals(bu, total)
    cdef double *low = reals(lower, total)
    cdef double *high = reals(upper, total)
    for i in range(total):
        if not (given_low[i] <= given_high[i] and given_low[i] < infinite > -given_high[i]):
            return i
        low[i] = given_low[i] if given_low[i] > -infinite else -INFINITY
        high[i] = given_high[i] if given_high[i] < infinite else INFINITY
    return -1


def locate(x_, a, c, point_):
    """point = (x, A x, c)"""
    cdef Py_ssize_t n = size_of(x_), m = size_of(c), nclin = size_of(point_) - n - m
    cdef const double *x = reals(x_, n)
    cdef double *point = reals(point_, n + max(nclin, 0) + m)
    copy(n, x, point)
    dots(nclin, n, reals(a, nclin * n), n, x, point + n)
    copy(m, reals(c, m), point + n + nclin)


def crash(Py_ssize_t count, point, lower, upper, double tolerance, side_):
    """Of the first `count` constraints, choose those within a relative tolerance of a bound."""
    cdef Py_ssize_t i, total = size_of(point)
    cdef const double *v = reals(point, total)
    cdef const double *low = reals(lower, total)
    cdef const double *high = reals(upper, total)
    cdef int64_t *side = integers(side_, total)
    cdef double bound
    for i in range(min(count, total)):
        side[i] = AT_LOWER if v[i] - low[i] <= high[i] - v[i] else AT_UPPER
        bound = low[i] if side[i] == AT_LOWER else high[i]
        if not (isfinite(bound) and fabs(v[i] - bound) <= tolerance * (1 + fabs(bound))):
            side[i] = INACTIVE


def classify(
    point, lower, upper, side_, Py_ssize_t linear, double linear_tolerance,
    double nonlinear_tolerance, out_,
):
    """Where each value lies, to within its tolerance. `side` chooses between two close bounds."""
    cdef Py_ssize_t i, total = size_of(point)
    cdef const double *v = reals(point, total)
    cdef const double *low = reals(lower, total)
    cdef const double *high = reals(upper, total)
    cdef const int64_t *side = integers(side_, total)
    cdef int64_t *out = integers(out_, total)
    cdef double tolerance
    for i in range(total):
        tolerance = linear_tolerance if i < linear else nonlinear_tolerance
        if v[i] < low[i] - tolerance or v[i] > high[i] + tolerance:
            out[i] = BELOW if v[i] < low[i] else ABOVE
        elif low[i] == high[i]:
            out[i] = EQUALITY
        elif v[i] >= high[i] - tolerance and (side[i] == AT_UPPER or v[i] > low[i] + tolerance):
            out[i] = AT_UPPER
        else:
            out[i] = AT_LOWER if v[i] <= low[i] + tolerance else INACTIVE


def step_to(double alpha, x, move, lower, upper, side, out):
    cdef Py_ssize_t n = size_of(x), total = max(n, size_of(move))
    step_within(
        n, alpha, reals(x, n), reals(move, total), reals(lower, total), reals(upper, total),
        integers(side, total), reals(out, n),
    )


def scatter_from(x_, double size, lower, upper, out_):
    """Move each variable by about size (1 + |x|), by unrelated amounts and within its bounds."""
    cdef Py_ssize_t j, n = size_of(x_), total = max(n, size_of(lower))
    cdef const double *x = reals(x_, n)
    cdef const double *low = reals(lower, total)
    cdef const double *high = reals(upper, total)
    cdef double *out = reals(out_, n)
    cdef double h, up, down
    for j in range(n):
        # Multiples of the golden ratio never repeat, so errors in two elements do not cancel.
        h = size * (1 + fabs(x[j])) * (0.5 + fmod((j + 1) * 0.6180339887498949, 1))
        up, down = high[j] - x[j], x[j] - low[j]
        if up >= h or up >= down:
            out[j] = x[j] + smaller(h, up / 2) if up < h else smaller(x[j] + h, high[j])
        else:
            out[j] = x[j] - smaller(h, down / 2)


def directional_errors(
    x_, moved_, values, moved_values, jacobian, double size, double precision, errors_
):
    """Compare each row's change from x to `moved` with its Jacobian's, over a step of `size`.

    Writes the relative errors, zero for a row with unknown elements along the way, and returns
    whether any is more than rounding and curvature explain.
    """
    cdef Py_ssize_t i, j, n = size_of(x_), m = size_of(values)
    cdef const double *x = reals(x_, n)
    cdef const double *moved = reals(moved_, n)
    cdef const double *before = reals(values, m)
    cdef const double *after = reals(moved_values, m)
    cdef const double *J = reals(jacobian, m * n)
    cdef double *errors = reals(errors_, m)
    cdef double predicted, gross, term, error
    cdef bint suspect = False, known
    for i in range(m):
        predicted, gross, known = 0, 0, True
        for j in range(n):
            term = J[i * n + j] * (moved[j] - x[j])
            predicted, gross = predicted + term, gross + fabs(term)
            known &= term == 0 or J[i * n + j] != <double>UNKNOWN
        error = fabs(after[i] - before[i] - predicted) if known else 0
        errors[i] = error / (size + fabs(predicted))
        suspect |= error > 1e-4 * (gross + 0.1 * size) + 10 * precision * fabs(before[i])
    return suspect
