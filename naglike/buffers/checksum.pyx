"""A checksum that detects damage to saved arrays. Part of their format: it must never change."""

cimport numpy as cnp
from libc.stdint cimport uint64_t

from .arrays cimport integers, is_plain, reals, size_of

cnp.import_array()

cdef extern from "fletcher.h" nogil:
    enum: LANES
    uint64_t word_at(const void *data, Py_ssize_t i, bint is_real)
    void sum_lanes(const void *data, Py_ssize_t rounds, bint is_real, uint64_t *sums)


cdef inline uint64_t mix(uint64_t word) noexcept nogil:
    word = (word ^ word >> 32) * 0x9E3779B97F4A7C15ULL
    return word ^ word >> 29


cdef inline uint64_t fletcher(const void *data, Py_ssize_t size, bint is_real) noexcept nogil:
    cdef uint64_t sums[2 * LANES]
    cdef uint64_t result = size + 1
    cdef Py_ssize_t i
    sum_lanes(data, size // LANES, is_real, sums)
    for i in range(LANES):
        result = mix(mix(result + sums[i]) + sums[LANES + i])
    for i in range(size - size % LANES, size):
        result = mix(result + word_at(data, i, is_real))
    return result


cpdef int64_t checksum(array, Py_ssize_t start=0, Py_ssize_t stop=-1) except -1:
    """Fletcher's two sums over elements start to stop, in 31 bits so that an int32 holds it."""
    cdef Py_ssize_t size = size_of(array)
    stop = size if stop < 0 else min(stop, size)
    start = min(max(start, 0), stop)
    if is_plain(array, cnp.NPY_FLOAT64):
        return fletcher(reals(array, size) + start, stop - start, True) >> 33
    return fletcher(integers(array, size) + start, stop - start, False) >> 33


cdef int64_t *seals_in(store, Py_ssize_t slot, Py_ssize_t count) except NULL:
    if not 0 <= slot <= size_of(store) - count:
        raise IndexError("the store is too short for these seals")
    return integers(store, size_of(store)) + slot


def write_seals(store, Py_ssize_t slot, tuple arrays):
    """Put each array's checksum in `store`, from `slot` on."""
    cdef int64_t *seals = seals_in(store, slot, len(arrays))
    cdef Py_ssize_t i
    for i in range(len(arrays)):
        seals[i] = checksum(arrays[i])


def broken_seal(store, Py_ssize_t slot, tuple arrays):
    """The index of the first array that has changed since `write_seals`, or -1."""
    cdef const int64_t *seals = seals_in(store, slot, len(arrays))
    cdef Py_ssize_t i
    for i in range(len(arrays)):
        if seals[i] != checksum(arrays[i]):
            return i
    return -1
