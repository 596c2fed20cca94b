cdef enum:
    INSIDE = 96


cdef class Scratch:
    cdef void *blocks[32]
    cdef int block_count
    cdef double inside[INSIDE]
    cdef size_t inside_used

    cdef void *allocate(self, size_t size) except NULL
    cdef double *new_reals(self, Py_ssize_t count) except NULL
    cdef int *new_ints(self, Py_ssize_t count) except NULL
