"""Uninitialised memory that lives as long as its owner."""

from cpython.mem cimport PyMem_RawFree, PyMem_RawMalloc


cdef extern from *:
    """
    #ifdef __SANITIZE_ADDRESS__
    #define IS_CHECKED_BUILD 1
    #else
    #define IS_CHECKED_BUILD 0
    #endif
    """
    const bint IS_CHECKED_BUILD


cdef class Scratch:
    """Small arrays lie inside the owner, which saves a small QP dozens of calls to malloc.

    In a checked build each is its own block, so that an overrun of any of them is seen.
    """

    cdef void *allocate(self, size_t size) except NULL:
        cdef void *block = NULL
        cdef size_t length = size // sizeof(double) + 1
        if not IS_CHECKED_BUILD and self.inside_used + length <= INSIDE:
            self.inside_used += length
            return self.inside + self.inside_used - length
        if self.block_count < <int>(sizeof(self.blocks) // sizeof(void *)):
            block = PyMem_RawMalloc(size)
        if block == NULL:
            raise MemoryError(f"cannot allocate {size} bytes of scratch")
        self.blocks[self.block_count] = block
        self.block_count += 1
        return block

    cdef double *new_reals(self, Py_ssize_t count) except NULL:
        return <double *>self.allocate(count * sizeof(double))

    cdef int *new_ints(self, Py_ssize_t count) except NULL:
        return <int *>self.allocate(count * sizeof(int))

    def __dealloc__(self):
        cdef int i
        for i in range(self.block_count):
            PyMem_RawFree(self.blocks[i])
