"""Uninitialised memory that lives as long as its owner."""

from cpython.mem cimport PyMem_RawFree, PyMem_RawMalloc


cdef class Scratch:
    """Each array is its own block, so that a checked build sees an overrun of any of them."""

    cdef void *allocate(self, size_t size) except NULL:
        cdef void *block = NULL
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
