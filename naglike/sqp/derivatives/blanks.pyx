"""The arrays that go out with a request, for its derivatives to be written in."""

cimport numpy as cnp

from ...buffers.arrays cimport copy_of, data_of
from ..kernels.codes cimport CONSTRAINTS, UNKNOWN
from ..kernels.state cimport State

from ..kernels.units import express_derivatives
from ..protocol import Phase
from .differences import Differences

cnp.import_array()

cdef int TESTED_ASSUMPTIONS = Phase.TESTED_ASSUMPTIONS


def blank_derivatives(State s not None, int group):
    """A new array. While a group is complete it holds the last derivatives, so that constants
    need setting only once."""
    cdef Py_ssize_t i, rows = s.ncnln if group == CONSTRAINTS else -1 if s.y is None else s.terms
    cdef int incomplete = <int>s.part(Differences).missing | s.settings.incomplete
    cdef const double *last = s.jacobian if group == CONSTRAINTS else s.derivatives
    block = copy_of(last, cnp.NPY_FLOAT64, rows, s.n)
    cdef double *elements = data_of(block)
    if group & incomplete or s.phase[0] == TESTED_ASSUMPTIONS:
        for i in range((1 if rows < 0 else rows) * s.n):
            elements[i] = UNKNOWN
    elif s.is_rescaled[0]:
        express_derivatives(s, group, block)
    return block
