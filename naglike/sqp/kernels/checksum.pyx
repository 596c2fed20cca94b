"""A checksum that detects damage to saved arrays. Part of their format: it must never change."""

cimport numpy as cnp
from libc.stdint cimport uint64_t

from .arrays cimport integers, is_plain, reals, size_of

cnp.import_array()

cdef uint64_t INFINITY_BITS = 0x7FF0000000000000ULL


cdef inline uint64_t mix(uint64_t word) noexcept nogil:
    word = (word ^ word >> 32) * 0x9E3779B97F4A7C15ULL
    return word ^ word >> 29


cdef inline uint64_t canonical(uint64_t bits) noexcept nogil:
    """Text formats keep neither the sign of a zero nor the bits of a NaN, so those do not count."""
    if (bits << 1) - 1 < INFINITY_BITS << 1:
        return bits
    return bits << 1 != 0


cpdef long checksum(array, Py_ssize_t start=0, Py_ssize_t stop=-1) except -1:
    """Fletcher's two sums over elements start to stop, in 31 bits so that an int32 holds it."""
    cdef Py_ssize_t i, size = size_of(array)
    cdef uint64_t word, total = 0, weighted = 0
    cdef bint is_real = is_plain(array, cnp.NPY_FLOAT64)
    cdef const uint64_t *words = (
        <const uint64_t *>reals(array, size) if is_real else <const uint64_t *>integers(array, size)
    )
    for i in range(max(start, 0), size if stop < 0 else min(stop, size)):
        word = canonical(words[i]) if is_real else words[i]
        total += word ^ word >> 32
        weighted += total
    return mix(mix(total + 1) + weighted) >> 33
