"""The form that the factors take between calls: one array of reals, in the caller's `work`.

    header      5           how much is kept, and its sizes. Zeros mean that nothing is.
    variables   n           the free ones; with bounds only, all of them, in the order of R
    rows        n           the general constraints in the working set
    Q           n by n      Z from the first vector on, and Y from the last back
    triangles   n + 1 by n  Rz from the first row down, and U from the last up

With bounds only it ends after `variables`. It is a file format, and may come back damaged, so
every index is checked as it is read.
"""

cimport numpy as cnp

from ..buffers.arrays cimport reals, size_of

cnp.import_array()

cdef enum:
    HEADER = 5
    LEAST_SIZE = 32  # Below this, factorizing afresh costs less than checking and updating.


cpdef Py_ssize_t kept_length(Py_ssize_t n, Py_ssize_t general) noexcept:
    """For n variables and so many general constraints."""
    if n < LEAST_SIZE:
        return 0
    return HEADER + n + (2 * n * (n + 1) if general else 0)


cdef Kept open_kept(object array, Py_ssize_t n) except *:
    cdef Kept kept = Kept(NULL, NULL, NULL, NULL, NULL)
    cdef Py_ssize_t size = size_of(array)
    cdef bint has_rows = size > kept_length(n, 0)
    if size:
        kept.header = <Header *>reals(array, kept_length(n, has_rows))
        kept.variables = <double *>kept.header + HEADER
    if has_rows:
        kept.rows = kept.variables + n
        kept.Q = kept.rows + n
        kept.triangles = kept.Q + n * n
    return kept


cdef bint is_index(double value, int first, int end) noexcept nogil:
    return first <= value < end and value == <int>value


cdef bint read_indices(
    int count, const double *source, int first, int end, int *target
) except -1:
    """False unless they are all different, and from `first` up to `end`."""
    cdef bytearray marks = bytearray(end)
    cdef char *is_taken = marks
    cdef int k
    for k in range(count):
        if not is_index(source[k], first, end) or is_taken[<int>source[k]]:
            return False
        target[k] = <int>source[k]
        is_taken[target[k]] = True
    return True


cdef void write_indices(int count, const int *source, double *target) noexcept nogil:
    cdef int k
    for k in range(count):
        target[k] = source[k]
