"""The checksums of a paused solve's arrays.

The QP's factors are most of `work`, and have one of their own, so that a call which does not read
them need not sum them.
"""

cimport numpy as cnp
from libc.stdint cimport int64_t

from ..buffers.arrays cimport integers, size_of
from ..buffers.checksum cimport checksum
from ..sqp.kernels.state cimport State

from enum import IntEnum

from ..qp.kept import kept_length
from .errors import InputError
from .migration import layout_as_left
from .saved import SOLVE_SEALS

cnp.import_array()

SEALED = ("work", "iwork", "r", "a", "bl", "bu", "work")
SEALS = slice(SOLVE_SEALS, SOLVE_SEALS + len(SEALED))


class Extent(IntEnum):
    """Which of those, as bits."""

    REPLY = 0b0000011
    ENGINE = 0b1000111
    ALL = 0b1111111


cdef int64_t seal(State s, arrays, int k, Py_ssize_t iwork_end, Py_ssize_t middle, end) except -1:
    if k == 0 or k == 6:
        return checksum(s.work, 0, middle) if k == 0 else checksum(s.work, middle, end)
    if k == 1:
        return checksum(s.iwork, 0, iwork_end)
    return checksum(getattr(arrays, SEALED[k]))


cdef int64_t *seals_in(store) except NULL:
    if size_of(store) < SEALS.stop:
        raise IndexError("the store is too short for these seals")
    return integers(store, size_of(store)) + <Py_ssize_t>SOLVE_SEALS


def write_seals(State s not None, arrays, store, int extent):
    cdef int64_t *seals = seals_in(store)
    cdef int k
    _, iwork_end, end = (<object>s).layout
    middle = end - kept_length(s.n, s.nclin + s.ncnln)
    for k in range(len(SEALED)):
        if extent >> k & 1:
            seals[k] = seal(s, arrays, k, iwork_end, middle, end)


def check_seals(State s not None, arrays, saved, int extent):
    cdef const int64_t *seals = seals_in(saved.integers)
    cdef int k
    if (<object>s).pending:
        _, iwork_end, end = (<object>s).layout
        middle = end - kept_length(s.n, s.nclin + s.ncnln)
    else:  # Versions 1 to 4 summed `work` whole.
        _, iwork_end, end = layout_as_left(s, saved)
        middle, extent = end, extent & 0b0111111
    for k in range(len(SEALED)):
        if extent >> k & 1 and seals[k] != seal(s, arrays, k, iwork_end, middle, end):
            raise InputError(
                f"{SEALED[k]} is damaged or was changed: it must be as the last call left it"
            )
