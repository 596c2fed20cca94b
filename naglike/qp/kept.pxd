cdef enum:  # How much is kept.
    NOTHING = 0
    BASIS = 1
    EVERYTHING = 2  # the reduced Hessian's factor too


cdef struct Header:
    double extent
    double nfree
    double nrows
    double z_is_identity
    double trust  # how many more QPs may use the factors without trying them


cdef struct Kept:
    Header *header  # NULL if the problem is too small to keep anything
    double *variables
    double *rows  # NULL with bounds only, as are the next two
    double *Q
    double *triangles


cdef Kept open_kept(object array, Py_ssize_t n) except *
cdef bint is_index(double value, int first, int end) noexcept nogil
cdef bint read_indices(
    int count, const double *source, int first, int end, int *target
) except -1
cdef void write_indices(int count, const int *source, double *target) noexcept nogil


cdef inline bint is_bounds_only(Kept kept) noexcept nogil:
    return kept.header != NULL and kept.rows == NULL
