"""Estimates the typical size of each variable, of F and of each row.

A variable's size is at least its magnitude, now or at the start. It is at most the width of its
bounds, and at most the move that would change some function by as much as that function's largest
term. Where 1 lies between the two, nothing speaks against the caller's unit.

F's terms come from its *sensitivity* to each variable: the slope, plus the change in it that the
last steps show for a move of one size. Unlike the gradient, that does not vanish at a solution.
"""

cimport cython
cimport numpy as cnp
from libc.float cimport DBL_EPSILON
from libc.math cimport INFINITY, fabs

from ...buffers.arrays cimport data_of, new_vector, reals
from ...buffers.fields cimport Field
from ...linalg.blas cimport clear, is_zero, larger, smaller
from ...linalg.scratch cimport Scratch
from ..kernels.points cimport gap, violation
from ..kernels.state cimport State, normal

from ..layout import Part
from ...buffers.table import RealArray

cnp.import_array()

NEGLIGIBLE_RATIO = 1e4  # A quantity is negligible beside one this many times larger.
SIZE_DOUBT = 100.0  # An estimated size may be out by this factor.
cdef double LAST_BITS = 2 * DBL_EPSILON
cdef double LARGEST_OBJECTIVE = 1e3  # F's size, over 1 + |F| in the caller's units
cdef double LONGEST_STEP = 0.3  # in sizes, that still shows the curvature where it ends
cdef double LEAST_MOVE = 1e-3  # the least move by which a row is judged to be an identity


class Scales(Part):
    sensitivity = RealArray("n")
    largest_change: float  # the most that F has changed in a step
    start_misleads: bool  # Sizes have since been measured.


cdef Field SENSITIVITY = Scales.sensitivity, LARGEST_CHANGE = Scales.largest_change


@cython.freelist(4)
cdef class TypicalSizes:
    """`least` and `most` bound each variable's size. For a row, `most` is its largest term or
    its violation, and `least` also counts its value and its distance from its bounds.
    """

    cdef readonly object least, most
    cdef readonly double objective, slope, too_small, too_large


cdef inline double within(double low, double high) noexcept:
    """The size nearest to 1."""
    return larger(low, smaller(high, 1))


cpdef double observed_change(State s) except? -1:
    """The most that F has changed in a step, up to 1 in either units."""
    return min(s.scalar_at(LARGEST_CHANGE)[0], 1.0, 1 / s.f_unit[0])


cdef double largest_objective_size(State s) noexcept:
    """A steep wall nearby must not make light of a change in F that the caller would notice."""
    return LARGEST_OBJECTIVE * (1 / s.f_unit[0] + fabs(s.f[0]))


cdef inline double largest_term(Py_ssize_t n, const double *row, const double *sizes) noexcept:
    cdef double terms[4]  # Four maxima do not wait for each other.
    cdef Py_ssize_t j, k
    terms[:] = [0, 0, 0, 0]
    for j in range(0, n - 3, 4):
        for k in range(4):
            terms[k] = larger(terms[k], fabs(row[j + k]) * sizes[j + k])
    for j in range(n - n % 4, n):
        terms[0] = larger(terms[0], fabs(row[j]) * sizes[j])
    return larger(larger(terms[0], terms[1]), larger(terms[2], terms[3]))


cdef bint pass_sizes_on(State s, double *room, double *sized, double *rates, double *most) noexcept:
    """A variable that F does not contain is as large as those that its rows tie it to.

    `room` is zero unless a variable awaits its size, and `sized` unless it has it. True if any did.
    """
    cdef Py_ssize_t i, j, n = s.n
    cdef const double *row
    cdef double size
    cdef bint has_passed = False
    if is_zero(n, room):
        return False
    clear(n, rates)
    for i in range(n, s.total):
        row = normal(s, i)
        size = 0 if is_inhomogeneous(s, i) else largest_term(n, row, sized)
        if size > 0:
            for j in range(n):
                rates[j] = larger(rates[j], fabs(row[j]) / size)
    for j in range(n):
        if room[j] > 0 and rates[j] > 0:
            most[j] = sized[j] = larger(most[j], smaller(room[j], 1 / rates[j]))
            room[j], has_passed = 0, True
    return has_passed


cdef inline bint is_inhomogeneous(State s, Py_ssize_t i) noexcept:
    return smaller(fabs(s.lower[i]), fabs(s.upper[i])) > 0


cdef int bound_sizes(State s, double offset, double *least, double *most) except -1:
    """Write both bounds for the variables, and for the rows a first `least`."""
    cdef Py_ssize_t i, j, n = s.n
    cdef const double *v = s.point
    cdef const double *low = s.lower
    cdef const double *high = s.upper
    cdef const double *sensitivity = s.reals_at(SENSITIVITY)
    cdef const double *row
    cdef double size, room, steepness, weight
    cdef double least_change = <double>NEGLIGIBLE_RATIO * s.precision[0] * fabs(s.f[0])
    cdef double change = max(offset, least_change, observed_change(s))
    cdef const double *start = s.x if s.part(Scales).start_misleads else s.x0
    for j in range(n):
        least[j], most[j] = larger(fabs(v[j]), fabs(start[j])), high[j] - low[j]
        if most[j] > 0:
            change = larger(change, larger(sensitivity[j], fabs(s.g[j])) * least[j])
    if change > largest_objective_size(s):
        change = largest_objective_size(s)

    # How fast each variable changes a row, over that row's size. A row that is held at 0 may be
    # small only because x is, for now. The others, which are inhomogeneous, give firm rates.
    cdef Scratch scratch = Scratch.__new__(Scratch)
    cdef double *firm_rates = scratch.new_reals(3 * n)
    cdef double *loose_rates = firm_rates + n
    cdef double *rates
    clear(2 * n, firm_rates)
    for i in range(n, s.total):
        row, room = normal(s, i), smaller(fabs(v[i] - low[i]), fabs(v[i] - high[i]))
        least[i] = larger(larger(fabs(v[i]), room), largest_term(n, row, least))
        rates = firm_rates if is_inhomogeneous(s, i) else loose_rates
        weight = 1 / larger(least[i], 1e-300) if least[i] > 0 else 0
        for j in range(n):
            rates[j] = larger(rates[j], fabs(row[j]) * weight)
    cdef double *sized = firm_rates + 2 * n
    for j in range(n):
        steepness = larger(sensitivity[j], fabs(s.g[j]))
        size = change / steepness if steepness > 0 else 0
        if firm_rates[j] or loose_rates[j]:
            size = larger(size, 1 / larger(firm_rates[j], loose_rates[j]))
        room = smaller(most[j], 1 / firm_rates[j])
        most[j] = smaller(room, size if size > 0 else INFINITY)
        sized[j] = most[j] if steepness > 0 else 0
        firm_rates[j] = room if loose_rates[j] and not steepness > 0 else 0
    while pass_sizes_on(s, firm_rates, sized, loose_rates, most):
        pass
    for j in range(n):
        most[j] = larger(most[j], least[j])
    return 0


cpdef TypicalSizes typical_sizes(State s, double offset=0):
    """F counts as changing by at least `offset`, and by what it has been seen to, up to 1."""
    cdef Py_ssize_t i, j
    cdef TypicalSizes e = TypicalSizes.__new__(TypicalSizes)
    e.least, e.most, sizes = new_vector(s.total), new_vector(s.total), new_vector(s.n)
    cdef double *least = data_of(e.least)
    cdef double *most = data_of(e.most)
    cdef const double *sensitivity = s.reals_at(SENSITIVITY)
    cdef double size
    bound_sizes(s, offset, least, most)
    for j in range(s.n):
        size = data_of(sizes)[j] = within(least[j], most[j])
        if s.lower[j] < s.upper[j]:
            # A steep slope into a bound says nothing of the rest.
            if s.lower[j] < s.x[j] < s.upper[j]:
                e.objective = larger(e.objective, larger(sensitivity[j], fabs(s.g[j])) * size)
            e.slope = larger(e.slope, fabs(s.g[j]) * size)
            e.too_large, e.too_small = larger(e.too_large, size), larger(e.too_small, 1 / size)
    for i in range(s.n, s.total):
        size = largest_term(s.n, normal(s, i), data_of(sizes))
        if i < s.linear and not size:  # No move changes it, so only the caller's unit can judge it.
            size = 1 / s.unit[i]
        most[i] = larger(size, violation(s.point[i], s.lower[i], s.upper[i]))
        least[i] = larger(least[i], most[i])
    return e


def learn_from_step(State s not None, double shortest):
    """sensitivity = |g| + |its change| / (the step's length in sizes), or a tenth of what it was.

    A step below `shortest` shows only rounding error, and changes nothing. A long one shows
    nothing of the curvature where it ends.
    """
    cdef Scratch scratch = Scratch.__new__(Scratch)
    cdef double *least = scratch.new_reals(s.total)
    cdef double *most = scratch.new_reals(s.n)
    cdef double *sensitivity = s.reals_at(SENSITIVITY)
    cdef double *largest_change = s.scalar_at(LARGEST_CHANGE)
    cdef double step, latest, length = 0
    cdef Py_ssize_t j
    bound_sizes(s, 0, least, most)
    largest_change[0] = larger(largest_change[0], fabs(s.trial_f[0] - s.f[0]))
    for j in range(s.n):
        step = fabs(s.trial_x[j] - s.x[j])
        if step > 0:
            length = larger(length, step / larger(within(least[j], most[j]), step))
    if length > LONGEST_STEP:
        for j in range(s.n):
            sensitivity[j] = fabs(s.trial_g[j])
    elif length > shortest:
        for j in range(s.n):
            latest = fabs(s.trial_g[j]) + fabs(s.trial_g[j] - s.g[j]) / length
            sensitivity[j] = larger(sensitivity[j] / 10, smaller(latest, 1e300))


def learn_from_curvature(s, j, curvature):
    s[Scales].sensitivity[j] = curvature * abs(s.trial_x[j])


def ignore_identities(State s not None):
    """The gradient of a constraint that always holds is rounding error, which must bar no step.

    So zero each nonlinear row that holds to rounding error, and that x cannot change by much more.
    """
    cdef Py_ssize_t i, j
    cdef double *row
    cdef double rounding
    for i in range(s.linear, s.total):
        row, rounding = <double *>normal(s, i), LAST_BITS * (fabs(s.point[i]) + 1 / s.unit[i])
        if not larger(s.lower[i] - s.point[i], s.point[i] - s.upper[i]) <= rounding:
            continue
        for j in range(s.n):
            if fabs(row[j]) * (LEAST_MOVE + fabs(s.x[j])) > 4 * rounding:
                break
        else:
            if not is_zero(s.n, row):
                clear(s.n, row)


def has_relative_gap(State s not None, TypicalSizes e not None, double linear, double nonlinear):
    """Whether a constraint is off by more than its kind's share of its size, and its error."""
    cdef const double *least = reals(e.least, s.total)
    cdef const double *most = reals(e.most, s.total)
    cdef double off, size
    cdef Py_ssize_t i
    for i in range(s.total):
        off, size = gap(s.point[i], s.lower[i], s.upper[i], s.side[i]), within(least[i], most[i])
        if off > (linear if i < s.linear else nonlinear) * size and off > (
            4 * s.precision[0] * (size + fabs(s.point[i])) + LAST_BITS / s.unit[i] * (i >= s.linear)
        ):
            return True
    return False


def largest_multiplier_term(State s not None, TypicalSizes e not None):
    """The largest product of a nonlinear row's multiplier and its size."""
    cdef const double *most = reals(e.most, s.total)
    cdef double term = 0
    cdef Py_ssize_t i
    for i in range(s.linear, s.total):
        term = larger(term, fabs(s.multipliers[i]) * most[i])
    return term
