"""The loops behind `scales.py`, which explains them."""

cimport cython
cimport numpy as cnp
from libc.math cimport INFINITY, fabs
from libc.stdint cimport int64_t

from ...buffers.arrays cimport integers, reals, size_of
from .blas cimport add_combination, copy, larger, smaller
from .scratch cimport Scratch
from .sides cimport AT_LOWER, AT_UPPER, INACTIVE

cnp.import_array()

cdef double ROUNDING = 4.5e-16
cdef double LONGEST_STEP = 0.3
cdef double INCURABLE = 1e-5  # as tiny as any size that `scales.py` takes at face value
cdef double PLAIN = 1e-4  # a relative violation that nothing excuses


@cython.freelist(4)
cdef class Extents:
    """`least` and `most` bound each variable's size. For a row, `most` is its largest term or
    its violation, and `least` also counts its value and its distance from its bounds.
    """

    cdef readonly object least, most
    cdef readonly double objective, slope, too_small, too_large, smallest_row


cdef inline double within(double low, double high) noexcept:
    """The size nearest to 1."""
    return larger(low, smaller(high, 1))


cdef inline object new_vector(cnp.npy_intp size):
    return cnp.PyArray_SimpleNew(1, &size, cnp.NPY_FLOAT64)


cdef void make_room_to_cure(
    double violation, Py_ssize_t n, const double *row, const double *low, const double *high,
    double *most,
) noexcept:
    """A violation far beyond what moves of these sizes could cure shows that they are too small."""
    cdef Py_ssize_t j
    for j in range(n):
        if not fabs(row[j]) * most[j] < INCURABLE * violation:
            return
    for j in range(n):
        if row[j] != 0:
            most[j] = smaller(violation / fabs(row[j]), high[j] - low[j])


def measure_extents(point, anchor_, lower, upper, a, jacobian, g_, response_, double offset):
    """`offset` counts as a change in F, for a judgement that must allow for F being near zero."""
    cdef Py_ssize_t i, j, n = size_of(g_), total = size_of(point)
    cdef Py_ssize_t linear = n + size_of(a) // max(n, 1)
    cdef const double *v = reals(point, total)
    cdef const double *low = reals(lower, total)
    cdef const double *high = reals(upper, total)
    cdef const double *A = reals(a, (linear - n) * n)
    cdef const double *J = reals(jacobian, (total - linear) * n)
    cdef const double *anchor = reals(anchor_, n)
    cdef const double *g = reals(g_, n)
    cdef const double *response = reals(response_, n)
    cdef Extents e = Extents.__new__(Extents)
    e.least, e.most = new_vector(total), new_vector(total)
    cdef double *least = reals(e.least, total)
    cdef double *most = reals(e.most, total)
    cdef const double *row
    cdef double size, room, bound, steepness, change = offset
    e.smallest_row = INFINITY

    for j in range(n):
        least[j], most[j] = larger(fabs(v[j]), fabs(anchor[j])), high[j] - low[j]
        if most[j] > 0:
            change = larger(change, larger(response[j], fabs(g[j])) * least[j])
    cdef Scratch scratch = Scratch.__new__(Scratch)
    cdef double *in_rows = scratch.new_reals(n)
    for j in range(n):
        in_rows[j] = INFINITY
    for i in range(n, total):
        row = A + (i - n) * n if i < linear else J + (i - linear) * n
        room = smaller(fabs(v[i] - low[i]), fabs(v[i] - high[i]))
        bound = smaller(fabs(low[i]), fabs(high[i]))
        size = larger(fabs(v[i]), room)
        for j in range(n):
            size = larger(size, fabs(row[j]) * least[j])
        least[i] = size
        for j in range(n):
            if row[j] != 0 and size > 0:
                in_rows[j] = smaller(in_rows[j], size / fabs(row[j]))
                if bound > 0:  # A row that is held at 0 may be small only because x is, for now.
                    most[j] = smaller(most[j], size / fabs(row[j]))
    for j in range(n):
        steepness = larger(response[j], fabs(g[j]))
        size = change / steepness if steepness > 0 else 0
        if in_rows[j] < INFINITY:
            size = larger(size, in_rows[j])
        if size > 0:
            most[j] = smaller(most[j], size)

    for i in range(n, total):
        row = A + (i - n) * n if i < linear else J + (i - linear) * n
        make_room_to_cure(larger(low[i] - v[i], v[i] - high[i]), n, row, low, high, most)

    for j in range(n):
        most[j] = larger(most[j], least[j])
        if low[j] < high[j]:
            size = within(least[j], most[j])
            if low[j] < v[j] < high[j]:  # A steep slope into a bound says nothing of the rest.
                e.objective = larger(e.objective, larger(response[j], fabs(g[j])) * size)
            e.slope = larger(e.slope, fabs(g[j]) * size)
            e.too_large, e.too_small = larger(e.too_large, size), larger(e.too_small, 1 / size)
    for i in range(n, total):
        row = A + (i - n) * n if i < linear else J + (i - linear) * n
        size = larger(low[i] - v[i], v[i] - high[i])
        size = larger(size, 0)
        for j in range(n):
            size = larger(size, fabs(row[j]) * within(least[j], most[j]))
        least[i], most[i] = larger(least[i], size), size
        e.smallest_row = smaller(e.smallest_row, least[i]) if least[i] > 0 else e.smallest_row
    return e


def renew_response(Extents e not None, x, new_x, old_g, g_, double shortest, response_):
    """response = |g| + |its change| / (the step's length in sizes), or a tenth of what it was.

    A step below `shortest` shows only rounding error, and changes nothing. A long one shows
    nothing of the curvature where it ends.
    """
    cdef Py_ssize_t j, n = size_of(g_), total = max(n, size_of(e.least))
    cdef const double *least = reals(e.least, total)
    cdef const double *most = reals(e.most, total)
    cdef const double *x0 = reals(x, n)
    cdef const double *x1 = reals(new_x, n)
    cdef const double *g0 = reals(old_g, n)
    cdef const double *g = reals(g_, n)
    cdef double *response = reals(response_, n)
    cdef double step, latest, length = 0
    for j in range(n):
        step = fabs(x1[j] - x0[j])
        if step > 0:
            length = larger(length, step / larger(within(least[j], most[j]), step))
    if length > LONGEST_STEP:
        for j in range(n):
            response[j] = fabs(g[j])
    elif length > shortest:
        for j in range(n):
            latest = fabs(g[j]) + fabs(g[j] - g0[j]) / length
            response[j] = larger(response[j] / 10, smaller(latest, 1e300))


def erase_rounding(point, lower, upper, jacobian, Py_ssize_t n, unit_):
    """Zero each nonlinear row that holds to rounding error, and that x cannot change by more."""
    cdef Py_ssize_t i, j, total = size_of(point), linear = total - size_of(jacobian) // max(n, 1)
    if not 0 < n <= linear:
        raise ValueError("the Jacobian does not fit the point")
    cdef const double *v = reals(point, total)
    cdef const double *low = reals(lower, total)
    cdef const double *high = reals(upper, total)
    cdef const double *unit = reals(unit_, total)
    cdef double *row = reals(jacobian, (total - linear) * n)
    cdef double change
    for i in range(linear, total):
        change = larger(low[i] - v[i], v[i] - high[i])
        for j in range(n):
            change = larger(change, fabs(row[j]) * (1 + fabs(v[j])))
        if change <= ROUNDING * (fabs(v[i]) + 1 / unit[i]):
            for j in range(n):
                row[j] = 0
        row += n


def gaps(point, lower, upper, side_):
    """How far each value is outside its bounds, or from the one that the working set holds."""
    cdef Py_ssize_t i, total = size_of(point)
    cdef const double *v = reals(point, total)
    cdef const double *low = reals(lower, total)
    cdef const double *high = reals(upper, total)
    cdef const int64_t *side = integers(side_, total)
    result = new_vector(total)
    cdef double *gap = reals(result, total)
    for i in range(total):
        gap[i] = larger(0, larger(low[i] - v[i], v[i] - high[i]))
        if side[i] > INACTIVE:
            gap[i] = larger(gap[i], fabs(v[i] - (high[i] if side[i] == AT_UPPER else low[i])))
    return result


def gaps_are_allowed(
    Extents e not None, gap_, point, unit_, Py_ssize_t linear, tolerances, precisions,
    double lenience,
):
    """Whether each gap is within its tolerance, in both the caller's units and its own size's,
    or else within the error of its value. Each pair is the linear rows' and the nonlinear ones'."""
    cdef Py_ssize_t i, total = size_of(point)
    cdef const double *v = reals(point, total)
    cdef const double *gap = reals(gap_, total)
    cdef const double *unit = reals(unit_, total)
    cdef const double *least = reals(e.least, total)
    cdef const double *most = reals(e.most, total)
    cdef double tolerance, size, error, allowed, plain = larger(PLAIN, 10 * precisions[1])
    for i in range(total):
        if gap[i] == 0:
            continue
        tolerance, size = tolerances[i >= linear], within(least[i], most[i])
        error = 4 * <double>precisions[i >= linear] * (size + fabs(v[i]))
        if i >= linear:
            error += ROUNDING / unit[i]
        allowed = larger(tolerance * smaller(1 / unit[i], lenience * size), error)
        if not gap[i] <= allowed:
            return False
        # x must not have run so far out that rounding hides a plain violation.
        if not gap[i] <= larger(plain * (1 / unit[i] + fabs(v[i])), tolerance / unit[i]):
            return False
    return True


def first_order_changes(Extents e not None, g, a, jacobian, side_, multipliers, noise_):
    """The most that the Lagrangian's slope, less its `noise`, can change F along one variable;
    and the most that one nonlinear row's multiplier prices that row's size at."""
    cdef Py_ssize_t i, n = size_of(g), total = size_of(multipliers)
    cdef Py_ssize_t linear = n + size_of(a) // max(n, 1)
    cdef const double *most = reals(e.most, total)
    cdef const double *mu = reals(multipliers, total)
    cdef const int64_t *side = integers(side_, total)
    cdef const double *noise = NULL if noise_ is None else reals(noise_, n)
    cdef const double *J = reals(jacobian, (total - linear) * n)
    cdef Scratch scratch = Scratch.__new__(Scratch)
    cdef double *slope = scratch.new_reals(n)
    cdef double excess, descent = 0, price = 0
    copy(n, reals(g, n), slope)
    add_combination(linear - n, n, -1, reals(a, (linear - n) * n), n, mu + n, slope)
    add_combination(total - linear, n, -1, J, n, mu + linear, slope)
    for i in range(n):
        excess = fabs(slope[i]) - (noise[i] if noise != NULL else 0)
        if excess > 0 and (
            side[i] <= INACTIVE or side[i] == (AT_LOWER if slope[i] < 0 else AT_UPPER)
        ):
            descent = larger(descent, excess * most[i])
    for i in range(linear, total):
        price = larger(price, fabs(mu[i]) * most[i])
    return descent, price
