"""A checksum that detects damage to saved arrays. Part of their format: it must never change."""

cimport numpy as cnp
from libc.math cimport isnan
from libc.stdint cimport uint64_t
from libc.string cimport memcpy

from .arrays cimport integers, is_plain, reals, size_of

cnp.import_array()


cdef inline uint64_t mix(uint64_t word) noexcept nogil:
    word = (word ^ word >> 32) * 0x9E3779B97F4A7C15ULL
    return word ^ word >> 29


def checksum(array, Py_ssize_t start=0, Py_ssize_t stop=-1):
    """31 bits from elements start to stop, so that an int32 array can hold them.

    Text formats keep neither the sign of a zero nor the bits of a NaN, so those do not count.
    """
    cdef Py_ssize_t i, size = size_of(array)
    cdef uint64_t word, total = 0, weighted = 0
    cdef const double *real = NULL
    cdef const uint64_t *whole = NULL
    cdef double value
    if is_plain(array, cnp.NPY_FLOAT64):
        real = reals(array, size)
    else:
        whole = <const uint64_t *>integers(array, size)
    for i in range(max(start, 0), size if stop < 0 else min(stop, size)):
        if real == NULL:
            word = whole[i]
        else:
            value = real[i] + 0.0
            memcpy(&word, &value, sizeof(word))
            if isnan(value):
                word = 1
        total += word ^ word >> 32
        weighted += total
    return mix(mix(total + 1) + weighted) >> 33
