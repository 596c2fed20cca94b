"""Changes of rank one to the factors, four rows at a time.

R + u v' is made triangular in three steps. Rotations from the bottom up turn u into a multiple of
the first unit vector, and leave R with a subdiagonal. Only the first row then changes. Rotations
from the top down remove the subdiagonal. R has n columns, and zeros below its diagonal.
A `follower`, unless NULL, is rotated as if it were one more column.
"""

from ..linalg.blas cimport Rotation, add_dots, axpy, clear, eliminate, lead, rotate


cdef extern from "rows.h" nogil:
    void rotate_five_rows(
        int n, double *row, Py_ssize_t ld, Py_ssize_t ahead, const double *cosines,
        const double *sines,
    )
    void update_and_combine_four_rows(
        int n, double *row, Py_ssize_t ld, Py_ssize_t ahead, const double *a, const double *y,
        const double *w, double *out,
    )


cdef inline void rotate_chain(
    int count, int n, const double *cosines, const double *sines, double *row, Py_ssize_t ld
) noexcept nogil:
    """Rotate this row with the next, that one with its next, and so on: at most four times."""
    cdef int k
    if count == 4:
        rotate_five_rows(n, row, ld, lead(ld), cosines, sines)
        return
    for k in range(count):
        rotate(n, Rotation(cosines[k], sines[k]), row + k * ld, row + (k + 1) * ld)


cdef inline double sweep_up_rows(
    int first, int end, int n, double *R, Py_ssize_t ld, const double *u, double lower,
    double *follower,
) noexcept nogil:
    """Move u's element `end`, which is `lower`, up to `first`. `u` begins with element `first`."""
    cdef double cosines[4]
    cdef double sines[4]
    cdef double upper
    cdef Rotation rotation
    cdef int i
    for i in range(end - 1, first - 1, -1):
        upper = u[i - first]
        rotation = eliminate(&upper, &lower)
        rotate(end - 1 - i, rotation, R + i * (ld + 1), R + i * (ld + 1) + ld)
        if follower != NULL:
            rotate(1, rotation, follower + i, follower + i + 1)
        cosines[end - 1 - i], sines[end - 1 - i], lower = rotation.cosine, -rotation.sine, upper
    rotate_chain(end - first, n - end + 1, cosines, sines, R + end * (ld + 1) - 1, -ld)
    return lower


cdef double sweep_up(int n, double *R, Py_ssize_t ld, const double *u) noexcept nogil:
    """The first step, for an R of n + 1 rows. Returns the multiple."""
    cdef int first, end = n
    cdef double lower = u[n]
    while end:
        first = max(0, end - 4)
        lower, end = sweep_up_rows(first, end, n, R, ld, u + first, lower, NULL), first
    return lower


cdef double sweep_up_product(
    int n, double *R, Py_ssize_t ld, const double *x, double *follower
) noexcept nogil:
    """The same for a square R and u = R x, which is formed on the way."""
    cdef int first, end = n - 1
    cdef double lower = R[end * (ld + 1)] * x[end]
    cdef double u[4]
    while end:
        first = max(0, end - 4)
        clear(4, u)
        add_dots(end - first, n - first, 1, R + first * (ld + 1), ld, lead(-ld), x + first, u)
        lower, end = sweep_up_rows(first, end, n, R, ld, u, lower, follower), first
    return lower


cdef void sweep_down(int height, int n, double *R, Py_ssize_t ld, double *follower) noexcept nogil:
    """The last step."""
    cdef double cosines[4]
    cdef double sines[4]
    cdef double *row
    cdef Rotation rotation
    cdef int i, end, first = 0
    while first < height - 1:
        end = min(height - 1, first + 4)
        for i in range(first, end):
            row = R + i * (ld + 1)
            rotation = eliminate(row, row + ld)
            rotate(end - 1 - i, rotation, row + 1, row + ld + 1)
            if follower != NULL:
                rotate(1, rotation, follower + i, follower + i + 1)
            cosines[i - first], sines[i - first] = rotation.cosine, rotation.sine
        rotate_chain(end - first, n - end, cosines, sines, R + first * ld + end, ld)
        first = end


cdef void update_and_combine(
    int count, int n, double *rows, Py_ssize_t ld, const double *a, const double *y,
    const double *w, double *out,
) noexcept nogil:
    """rows[k] += a[k] y, and then out += sum_k w[k] rows[k]"""
    cdef double *row
    cdef int k = 0
    while k < count:
        row = rows + k * ld
        if count - k >= 4:
            update_and_combine_four_rows(n, row, ld, lead(ld), a + k, y, w + k, out)
            k += 4
        else:
            axpy(n, a[k], y, row)
            axpy(n, w[k], row, out)
            k += 1
