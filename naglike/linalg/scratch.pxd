cdef struct Block:
    Block *next
    size_t size  # of the memory that follows


cdef class Scratch:
    cdef Block *blocks
    cdef char *unused
    cdef size_t unused_size

    cdef void *allocate(self, size_t size) except NULL
    cdef double *new_reals(self, Py_ssize_t count) except NULL
    cdef int *new_ints(self, Py_ssize_t count) except NULL
