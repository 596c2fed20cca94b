"""What the engine uses in place of NumPy's @ and of its factorizations, for the reasons that
dense.pyx gives. Each returns a new array, and a factor is upper triangular."""

cimport numpy as cnp

from ..buffers.arrays cimport copy_of, data_of, new_vector, reals, size_of
from .blas cimport add_combination, axpy, clear, copy, dot, dots, norm
from .scratch cimport Scratch
from .dense cimport (
    CANCELLATION, WORTH_THREADS, Reflectors, add_gram, cholesky, make_reflector, new_reflectors,
    spend,
)

import numpy as np

cnp.import_array()

cdef double MOST_AT_ONCE = 4e9  # multiplications: a fraction of a second
cdef int PANEL = 256  # rows of a tall matrix, that are taken together


def times_vector(matrix, v):
    """matrix @ v"""
    cdef Py_ssize_t m = len(matrix), n = size_of(v)
    result = new_vector(m)
    dots(m, n, reals(matrix, m * n), n, reals(v, n), data_of(result))
    return result


def vector_times(v, matrix):
    """v @ matrix"""
    cdef Py_ssize_t m = size_of(v), n = matrix.shape[1]
    result = new_vector(n)
    clear(n, data_of(result))
    add_combination(m, n, 1, reals(matrix, m * n), n, reals(v, m), data_of(result))
    return result


def gram(matrix):
    """matrix' matrix"""
    cdef Py_ssize_t i, j, m = len(matrix), n = matrix.shape[1], first = 0
    if 0.5 * m * n * n >= WORTH_THREADS:
        return threaded_gram(matrix)
    cdef const double *rows = reals(matrix, m * n)
    result = np.zeros((n, n))
    cdef double *C = data_of(result)
    with nogil:
        while first < m:
            add_gram(min(PANEL, m - first), n, rows + first * n, C, n)
            first += PANEL
        for i in range(n):
            for j in range(i):
                C[i * n + j] = C[j * n + i]
    return result


@np.errstate(all="ignore")
def threaded_gram(matrix):
    """By NumPy, since a callback that has just made so large a matrix has woken NumPy's threads."""
    cdef Py_ssize_t n = matrix.shape[1], height = max(PANEL, <Py_ssize_t>(MOST_AT_ONCE / n / n))
    result = np.zeros((n, n))
    for first in range(0, len(matrix), height):
        panel = matrix[first : first + height]
        result += panel.T @ panel
        spend(MOST_AT_ONCE)
    return result


def cholesky_factor(matrix, double least=CANCELLATION):
    """None if a squared pivot is not over `least` of its diagonal element."""
    cdef Py_ssize_t n = len(matrix)
    result = copy_of(reals(matrix, n * n), cnp.NPY_FLOAT64, n, n)
    cdef double *H = data_of(result)
    cdef bint is_definite
    with nogil:
        is_definite = cholesky(0, n, H, n, least)
    return result if is_definite else None


def qr_factor(matrix):
    """The n by n triangle of the QR factorization. Each panel of rows joins the triangle so far."""
    cdef Py_ssize_t i, j, m = len(matrix), n = matrix.shape[1], first = 0, count
    cdef Py_ssize_t top = 0, ld = max(n, min(m, n + max(2 * n, PANEL)))
    cdef const double *rows = reals(matrix, m * n)
    cdef Reflectors reflectors = new_reflectors(ld)
    cdef double *columns = reflectors.new_reals(n * ld)
    result = np.zeros((n, n))
    cdef double *R = data_of(result)
    with nogil:
        while first < m:
            count = min(ld - top, m - first)
            for j in range(n):
                clear(max(0, top - j - 1), columns + j * ld + j + 1)
                for i in range(count):
                    columns[j * ld + top + i] = rows[(first + i) * n + j]
            top = reflectors.triangularize(n, top + count, columns, NULL, 0)
            first += count
        for i in range(top):
            for j in range(i, n):
                R[i * n + j] = columns[j * ld + i]
    return result


def pivoted_factor(matrix):
    """The same for a square matrix, whose longest remaining column is taken at each step.

    Returns the triangle and the order of its columns.
    """
    cdef Py_ssize_t j, k, longest, n = len(matrix)
    transpose, order = np.array(matrix.T, np.float64, order="C"), np.arange(n)
    cdef double *columns = reals(transpose, n * n)
    cdef Scratch scratch = Scratch.__new__(Scratch)
    cdef double *lengths = scratch.new_reals(n)
    cdef double *v = scratch.new_reals(n)
    cdef double *column
    cdef double tau
    for j in range(n):
        lengths[j] = norm(n, columns + j * n)
    for k in range(n):
        longest = k
        for j in range(k, n):
            longest = j if lengths[j] > lengths[longest] else longest
        order[k], order[longest] = order[longest], order[k]
        copy(n, columns + longest * n, v)
        if longest > k:
            copy(n, columns + k * n, columns + longest * n)
        tau = make_reflector(n - k, v + k)
        copy(k + 1, v, columns + k * n)
        clear(n - k - 1, columns + k * (n + 1) + 1)
        v[k] = 1
        with nogil:
            for j in range(k + 1, n):
                column = columns + j * n + k
                axpy(n - k, -tau * dot(n - k, v + k, column), v + k, column)
                lengths[j] = norm(n - k - 1, column + 1)
            spend(3.0 * (n - k) * (n - k))
    return transpose.T.copy(), order
