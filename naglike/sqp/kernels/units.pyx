"""Converts requests and replies between the caller's units and the engine's: see rescaling.py."""

cimport numpy as cnp
from libc.math cimport sqrt

from ...buffers.arrays cimport reals
from .codes cimport DERIVATIVES, OBJECTIVE, UNKNOWN, VALUES
from .state cimport State

cnp.import_array()


cdef inline double function_unit(State s, Py_ssize_t i) noexcept:
    """The terms of a sum of squares have the root of its unit."""
    if i >= s.terms:
        return s.unit[s.linear + i - s.terms]
    return sqrt(s.f_unit[0]) if s.settings.least_squares else s.f_unit[0]


def send_request(State s not None):
    cdef Py_ssize_t j
    for j in range(s.n):
        s.query[j] *= s.unit[j]


def receive_reply(State s not None):
    cdef Py_ssize_t i, j, need
    cdef double unit
    cdef double *row
    for j in range(s.n):
        s.query[j] /= s.unit[j]
    for i in range(s.functions):
        need = s.objective_need[0] if i < s.terms else s.constraint_need[0]
        unit, row = function_unit(s, i), s.trial_derivatives + i * s.n
        if need & VALUES:
            s.reply[i] /= unit
        for j in range(s.n if need & DERIVATIVES else 0):
            if row[j] != <double>UNKNOWN:
                row[j] = row[j] * s.unit[j] / unit


def express_derivatives(State s not None, int group, block):
    """Put a copy of one group's derivatives in the caller's units."""
    cdef Py_ssize_t i, j, first = 0 if group == OBJECTIVE else s.terms
    cdef Py_ssize_t count = s.terms if group == OBJECTIVE else s.ncnln
    cdef double *row = reals(block, count * s.n)
    cdef double unit
    for i in range(first, first + count):
        unit = function_unit(s, i)
        for j in range(s.n):
            if row[j] != <double>UNKNOWN:
                row[j] = row[j] / s.unit[j] * unit
        row += s.n
