"""Where to evaluate next, and what a reply holds."""

cimport numpy as cnp
from libc.math cimport INFINITY, copysign, fabs, fmod, isfinite, sqrt
from libc.stdint cimport int64_t

from ...buffers.arrays cimport copy_of, data_of, integers, new_vector, reals, size_of
from ...linalg.blas cimport copy, dot, dots, larger, largest, norm, smaller
from ...qp.sides cimport ABOVE, AT_LOWER, AT_UPPER, BELOW, EQUALITY, INACTIVE
from .codes cimport OBJECTIVE, UNKNOWN
from .state cimport State, normal

cnp.import_array()

cdef double NEAR_ZERO = 1e-5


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


def crash(State s not None, double tolerance):
    """Choose the bounds and linear rows that are within a relative tolerance of a bound."""
    cdef Py_ssize_t i
    cdef double bound
    for i in range(s.linear):
        s.side[i] = AT_LOWER if s.point[i] - s.lower[i] <= s.upper[i] - s.point[i] else AT_UPPER
        bound = s.lower[i] if s.side[i] == AT_LOWER else s.upper[i]
        if not (isfinite(bound) and fabs(s.point[i] - bound) <= tolerance * (1 + fabs(bound))):
            s.side[i] = INACTIVE


def move_point(State s not None, origin, double alpha):
    """Make the trial x, and (x, A x) too, `origin` + alpha p, within the bounds."""
    cdef Py_ssize_t j
    step_within(s.n, alpha, reals(origin, s.n), s.p, s.lower, s.upper, s.side, s.trial_x)
    # What rounding leaves of a zero must not pass for a tiny variable.
    cdef double residue = 1e-14 * alpha * largest(s.n, s.p)
    for j in range(s.n):
        if fabs(s.trial_x[j]) < residue and s.side[j] <= INACTIVE:
            s.trial_x[j] = smaller(larger(0, s.lower[j]), s.upper[j])
    copy(s.n, s.trial_x, s.x)
    dots(s.nclin, s.n, s.A, s.n, s.x, s.point + s.n)
    copy(s.ncnln, s.c, s.point + s.linear)


def clip_to_bounds(State s not None, x_):
    cdef double *x = reals(x_, s.n)
    cdef Py_ssize_t j
    for j in range(s.n):
        x[j] = smaller(larger(x[j], s.lower[j]), s.upper[j])


def keeps_linear_rows(State s not None, x_):
    cdef const double *x = reals(x_, s.n)
    cdef Py_ssize_t i
    for i in range(s.n, s.linear):
        if not s.lower[i] <= dot(s.n, normal(s, i), x) <= s.upper[i]:
            return False
    return True


def has_violated(State s not None):
    """Whether the last QP left a constraint violated."""
    cdef Py_ssize_t i
    for i in range(s.total):
        if s.side[i] < INACTIVE:
            return True
    return False


def regions(State s not None, shares):
    """Where each value lies, to within its tolerance. `side` chooses between two close bounds.

    Inside its bounds, a value is on one only if it is within its share of the tolerance.
    """
    cdef Py_ssize_t i
    cdef const double *v = s.point
    cdef const double *low = s.lower
    cdef const double *high = s.upper
    result = copy_of(s.side, cnp.NPY_INT64, -1, s.total)
    cdef int64_t *out = integers(result, s.total)
    cdef const double *share = reals(shares, s.total)
    cdef double tolerance, near
    for i in range(s.total):
        tolerance = s.settings.linear_tolerance if i < s.linear else s.settings.nonlinear_tolerance
        near = tolerance * (1 if out[i] > INACTIVE else share[i])
        if v[i] < low[i] - tolerance or v[i] > high[i] + tolerance:
            out[i] = BELOW if v[i] < low[i] else ABOVE
        elif low[i] == high[i]:
            out[i] = EQUALITY
        elif v[i] >= high[i] - near and (out[i] == AT_UPPER or v[i] > low[i] + near):
            out[i] = AT_UPPER
        else:
            out[i] = AT_LOWER if v[i] <= low[i] + near else INACTIVE
    return result


def step_to(double alpha, x, move, lower, upper, side, out):
    cdef Py_ssize_t n = size_of(x), total = max(n, size_of(move))
    step_within(
        n, alpha, reals(x, n), reals(move, total), reals(lower, total), reals(upper, total),
        integers(side, total), reals(out, n),
    )


def scatter_from_iterate(State s not None, double size, out_):
    """Move each variable by about size (1 + |x|), by unrelated amounts and within its bounds."""
    cdef Py_ssize_t j, n = s.n
    cdef const double *x = s.x
    cdef const double *low = s.lower
    cdef const double *high = s.upper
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


def aim_check(State s not None, double step, double ratio):
    """Make p the cheap check's direction, p_j = ratio^(j - 1) / n, and `query` x + step p.

    An element is turned round if it would pass a bound, and is cut if it would either way. It is
    also cut for a variable near zero, where kinks and singularities are common.
    """
    cdef Py_ssize_t j
    cdef double ahead, behind, p, element = 1.0 / s.n
    for j in range(s.n):
        p, element = -element if s.x[j] >= s.upper[j] else element, element * ratio
        if 0 < fabs(s.x[j]) < NEAR_ZERO:
            p *= fabs(s.x[j]) / NEAR_ZERO
        ahead, behind = s.upper[j] - s.x[j], s.x[j] - s.lower[j]
        if p < 0:
            ahead, behind = behind, ahead
        if ahead < step * fabs(p) and ahead < behind:
            p, ahead = -p, behind
        if ahead < step * fabs(p):
            p = copysign(larger(ahead, 0) / 2 / step, p)
        s.p[j], s.query[j] = p, s.x[j] + step * p


def check_step(State s not None, int order):
    """The cheap check's, from the norm of x of this order."""
    cdef Py_ssize_t j
    cdef double size = norm(s.n, s.x) if order == 2 else 0
    for j in range(s.n if order == 1 else 0):
        size += fabs(s.x[j])
    return sqrt(s.precision[0]) * (1 + size)


def directional_errors(State s not None, int group, double size):
    """Compare each row's change from x to `query` with its Jacobian's, over a step of `size` p.

    Returns the relative errors, zero for a row with unknown elements along the way, and whether
    any is more than rounding and curvature explain.
    """
    cdef Py_ssize_t i, j, first = 0 if group == OBJECTIVE else s.terms
    cdef Py_ssize_t end = s.terms if group == OBJECTIVE else s.functions
    cdef double predicted, gross, term, error
    cdef bint suspect = False, known
    errors = new_vector(end - first)
    for i in range(first, end):
        predicted, gross, known = 0, 0, True
        for j in range(s.n):
            term = s.derivatives[i * s.n + j] * (size * s.p[j])
            predicted, gross = predicted + term, gross + fabs(term)
            known &= term == 0 or s.derivatives[i * s.n + j] != <double>UNKNOWN
        error = fabs(s.reply[i] - s.values[i] - predicted) if known else 0
        data_of(errors)[i - first] = error / (size + fabs(predicted))
        suspect |= error > 1e-4 * (gross + 0.1 * size) + 10 * s.precision[0] * fabs(s.values[i])
    return errors, suspect


def has_unset(State s not None, int group):
    """Whether the reply left any of a group's derivatives unknown, or as it was handed out."""
    cdef Py_ssize_t k, first = 0 if group == OBJECTIVE else s.terms
    cdef Py_ssize_t end = s.terms if group == OBJECTIVE else s.functions
    for k in range(first * s.n, end * s.n):
        if s.trial_derivatives[k] in (<double>UNKNOWN, s.derivatives[k]):
            return True
    return False
