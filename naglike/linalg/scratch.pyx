"""Uninitialised memory that lives as long as its owner."""

from libc.stdlib cimport free, malloc


cdef extern from *:
    """
    #ifdef __SANITIZE_ADDRESS__
    #define IS_CHECKED_BUILD 1
    #else
    #define IS_CHECKED_BUILD 0
    #endif
    """
    const bint IS_CHECKED_BUILD


cdef enum:
    PAGE = 8192  # bytes
    MOST_SPARES = 16

# Pages that were given back. The GIL guards them.
cdef Block *spares[MOST_SPARES]
cdef int spare_count = 0


cdef Block *new_block(size_t size) except NULL:
    global spare_count
    if size == PAGE and spare_count:
        spare_count -= 1
        return spares[spare_count]
    cdef Block *block = <Block *>malloc(sizeof(Block) + size)
    if block == NULL:
        raise MemoryError(f"cannot allocate {size} bytes of scratch")
    block.size = size
    return block


cdef void give_back(Block *block) noexcept:
    global spare_count
    if block.size == PAGE and spare_count < MOST_SPARES:
        spares[spare_count] = block
        spare_count += 1
    else:
        free(block)


cdef class Scratch:
    """Small arrays share pages, which are reused, so that a small QP never calls malloc.

    In a checked build each is its own block, so that an overrun of any of them is seen.
    """

    cdef void *allocate(self, size_t size) except NULL:
        cdef Block *block
        cdef size_t padded = (size // sizeof(Block) + 1) * sizeof(Block)
        cdef bint is_apart = IS_CHECKED_BUILD or padded > PAGE // 2
        if is_apart or padded > self.unused_size:
            block = new_block(size if is_apart else PAGE)
            block.next, self.blocks = self.blocks, block
            if is_apart:
                return block + 1
            self.unused, self.unused_size = <char *>(block + 1), PAGE
        self.unused += padded
        self.unused_size -= padded
        return self.unused - padded

    cdef double *new_reals(self, Py_ssize_t count) except NULL:
        return <double *>self.allocate(count * sizeof(double))

    cdef int *new_ints(self, Py_ssize_t count) except NULL:
        return <int *>self.allocate(count * sizeof(int))

    def __dealloc__(self):
        cdef Block *block
        while self.blocks != NULL:
            block, self.blocks = self.blocks, self.blocks.next
            give_back(block)
