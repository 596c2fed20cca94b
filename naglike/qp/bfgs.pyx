"""What the major iterations do to H = R'R, each in O(n^2), with the kept factors in step.

Vectors are in the variables' own order, whatever that of R.
"""

cimport numpy as cnp
from libc.math cimport NAN, fabs, isfinite, sqrt

from ..buffers.arrays cimport data_of, new_vector, reals, size_of
from ..linalg.blas cimport axpy, clear, copy, diagonal_ratio, dot, scale
from .factors cimport Factors, open_factors
from .hessian cimport Hessian, open_hessian
from .kept cimport BASIS, EVERYTHING, NOTHING, Kept, is_bounds_only, is_index, open_kept
from .sweeps cimport sweep_down, sweep_up_product

cnp.import_array()


cdef inline bint has_own_rz(Kept kept) noexcept:
    return kept.rows != NULL and kept.header.extent == EVERYTHING


def forget(kept):
    """Call on writing a new R, with the variables in their own order, or on changing the rows."""
    if size_of(kept):
        reals(kept, size_of(kept))[0] = NOTHING


def is_reordered(factor, kept_):
    """Whether the columns of R may be out of the variables' own order."""
    cdef Kept kept = open_kept(kept_, len(factor))
    return is_bounds_only(kept) and kept.header.extent != NOTHING


def multiply(factor, kept, v):
    """H v, and v'Hv."""
    cdef Py_ssize_t n = size_of(v)
    cdef Hessian hessian = open_hessian(factor, n, open_kept(kept, n))
    product = new_vector(n)
    return product, hessian.multiply(reals(v, n), data_of(product))


def get_diagonal(factor, kept, out):
    cdef Py_ssize_t i, j, n = size_of(out)
    cdef Hessian hessian = open_hessian(factor, n, open_kept(kept, n))
    cdef double *squares = hessian.product
    cdef const double *R = hessian.R
    clear(n, squares)
    for i in range(n):
        for j in range(i, n):
            squares[j] += R[i * n + j] * R[i * n + j]
    hessian.scatter(squares, reals(out, n))


def get_pivots(factor, kept, out):
    cdef Py_ssize_t k, n = size_of(out)
    cdef Hessian hessian = open_hessian(factor, n, open_kept(kept, n))
    for k in range(n):
        hessian.product[k] = fabs(hessian.R[k * (n + 1)])
    hessian.scatter(hessian.product, reals(out, n))


def make_diagonal(factor, kept_, elements):
    """H = diag(elements). The basis stays, but with rows Z'HZ has to be factorized afresh."""
    cdef Py_ssize_t k, n = len(factor)
    cdef Kept kept = open_kept(kept_, n)
    cdef Hessian hessian = open_hessian(factor, n, kept)
    if isinstance(elements, float):
        for k in range(n):
            hessian.ordered[k] = elements
    else:
        hessian.gather(reals(elements, n), hessian.ordered)
    clear(n * n, hessian.R)
    for k in range(n):
        hessian.R[k * (n + 1)] = sqrt(hessian.ordered[k])
    if has_own_rz(kept):
        kept.header.extent = BASIS


def scale_factor(factor, kept_, double multiple):
    """H = multiple H"""
    cdef Py_ssize_t n = len(factor)
    cdef Kept kept = open_kept(kept_, n)
    cdef double nz = kept.header.nfree - kept.header.nrows if has_own_rz(kept) else 0
    scale_triangle(n, reals(factor, n * n), n, sqrt(multiple))
    if is_index(nz, 1, n + 1):
        scale_triangle(<int>nz, kept.triangles, n, sqrt(multiple))


cdef void scale_triangle(int n, double *R, Py_ssize_t ld, double multiple) noexcept:
    cdef int i
    for i in range(n):
        scale(n - i, multiple, R + i * (ld + 1))


def update_factor(factor, kept_, a, jacobian, s_, y_, double curvature):
    """R + u (y / sqrt(curvature) - R'u)' with u = Rs / |Rs|, made triangular again.

    Needs a positive `curvature`, which is y's in the plain update. Returns the largest diagonal
    over the smallest; NaN if the update overflowed.
    """
    cdef Py_ssize_t n = size_of(s_)
    cdef Kept kept = open_kept(kept_, n)
    cdef Factors factors = open_factors(factor, kept_, n, a, jacobian) if has_own_rz(kept) else None
    cdef Hessian hessian = open_hessian(factor, n, kept) if factors is None else factors.hessian
    cdef const double *s = reals(s_, n)
    cdef const double *y = reals(y_, n)
    cdef double *b = hessian.product
    cdef double *v = hessian.new_reals(n)
    if n == 0:
        return 1.0
    copy(n, y, v)
    scale(n, 1 / sqrt(curvature), v)
    if not isfinite(dot(n, v, v)):
        return NAN
    with nogil:
        hessian.gather(s, hessian.ordered)
        sweep_up_product(n, hessian.R, n, hessian.ordered, NULL)
        hessian.scatter(hessian.R, b)  # The first row is now u'R, and the update replaces it.
        hessian.gather(v, hessian.R)
        sweep_down(n, n, hessian.R, n, NULL)
        if factors is not None and factors.has_rz:
            axpy(n, -1, b, v)
            factors.follow_update(b, v)
    return diagonal_ratio(n, hessian.R, n) if isfinite(dot(n, b, b)) else NAN
