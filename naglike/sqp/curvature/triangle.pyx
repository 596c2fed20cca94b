"""The arithmetic of a row of the Factor. `pivots` has an odd element for each pivot."""

cimport numpy as cnp
from libc.math cimport INFINITY, fabs
from libc.stdint cimport int64_t

from ...buffers.arrays cimport data_of, integers, new_vector, reals, size_of
from ...linalg.blas cimport axpy, copy, dot
from ...linalg.scratch cimport Scratch

cnp.import_array()


def conjugated(z, row, pivots, U, Py_ssize_t k):
    """z, less the row's multiples of the pivots among the first k rows of U."""
    cdef Py_ssize_t i, n = size_of(z)
    cdef const double *weights = reals(row, n)
    cdef const double *earlier = reals(U, max(len(U), k) * n)
    cdef const int64_t *kinds = integers(pivots, max(n, k))
    result = new_vector(n)
    copy(n, reals(z, n), data_of(result))
    for i in range(k):
        if kinds[i] & 1 and weights[i]:
            axpy(n, -weights[i], earlier + i * n, data_of(result))
    return result


def absorb(couplings, R, pivots, curvatures, slopes):
    """Enter a probe's couplings in the next row of R. Returns the parts of its curvature and its
    slope that are due to the pivots."""
    cdef Py_ssize_t i, j, k = size_of(couplings), n = max(len(R), k + 1)
    cdef const double *coupling = reals(couplings, k)
    cdef const double *curvature = reals(curvatures, n)
    cdef const double *slope = reals(slopes, n)
    cdef const int64_t *kinds = integers(pivots, n)
    cdef double *rows = reals(R, n * n)
    cdef double *row = rows + k * n
    cdef double share, explained = 0, carried = 0
    for i in range(k):
        if not kinds[i] & 1:
            row[i] = coupling[i]
            continue
        share = coupling[i] / curvature[i]
        row[i] += share
        explained, carried = explained + share * coupling[i], carried + share * slope[i]
        for j in range(i):  # The pivot's own couplings go with it.
            if not kinds[j] & 1:
                row[j] -= share * rows[i * n + j]
    return explained, carried


def along_probe(R, Py_ssize_t i, bint is_conjugated, pivots, slopes, curvatures, couplings):
    """The slope, curvature and known coupling of probe i's direction, which is a sum of U's."""
    cdef Py_ssize_t j, n = max(len(R), i + 1)
    cdef const double *row = reals(R, n * n) + max(i, 0) * n
    cdef const int64_t *kinds = integers(pivots, n)
    cdef Scratch scratch = Scratch.__new__(Scratch)
    cdef double *weights = scratch.new_reals(2 * n)
    cdef double *squares = weights + n
    for j in range(i + 1):
        weights[j] = row[j] * (kinds[j] & 1) * (not is_conjugated) if j < i else 1
        squares[j] = weights[j] * weights[j]
    return (
        dot(i + 1, weights, reals(slopes, n)),
        dot(i + 1, squares, reals(curvatures, n)),
        dot(i + 1, weights, reals(couplings, n)),
    )


def gain_along_pivots(Py_ssize_t k, pivots, curvatures, slopes, int64_t ignored):
    """Of the first k directions, but for those of the `ignored` kind. It is infinite unless they
    are all pivots."""
    cdef Py_ssize_t i, n = max(size_of(pivots), k)
    cdef const int64_t *kinds = integers(pivots, n)
    cdef const double *curvature = reals(curvatures, n)
    cdef const double *slope = reals(slopes, n)
    cdef double gain = 0
    for i in range(k):
        if kinds[i] & 1:
            gain += slope[i] * slope[i] / fabs(curvature[i]) / 2
        elif kinds[i] != ignored:
            return INFINITY
    return gain
