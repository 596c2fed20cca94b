"""Calls the user's functions in the Toolbox's form, and stores their replies in a State.

A reply that is not plain arrays of just the right shapes is left to `replies.py`.
"""

cimport cython
cimport numpy as cnp
from libc.string cimport memmove

from ..buffers.arrays cimport copy_of, data_of, is_plain
from ..sqp.kernels.codes cimport CONSTRAINTS, DERIVATIVES, OBJECTIVE, VALUES
from ..sqp.kernels.state cimport State

import numpy as np

from ..sqp.derivatives.blanks import blank_derivatives
from .errors import InputError
from .replies import read_mode, signature, store_derivatives, store_values

cnp.import_array()


@cython.final
cdef class Callbacks:
    """Every array handed to a function is new, so the function may keep it or write into it."""

    cdef State s
    cdef object routine, confun, objfun
    cdef readonly object user
    cdef public int confun_state, objfun_state
    cdef bint objective_first

    def __init__(self, State s not None, routine, confun, objfun, user, bint objective_first):
        self.s, self.routine, self.user = s, routine, user
        self.confun, self.objfun, self.objective_first = confun, objfun, objective_first
        self.confun_state = self.objfun_state = 1
        if s.ncnln and not callable(confun):
            raise InputError(f"confun must be a function when ncnln > 0: {self.form(CONSTRAINTS)}")
        if s.settings.sense and not callable(objfun):
            raise InputError(f"objfun must be a function: {self.form(OBJECTIVE)}")

    cdef form(self, int group):
        return signature(self.routine, group)

    def answer(self, int objective, int constraints):
        """Meet these needs at `s.query`. Returns 0, or the first mode that is negative."""
        mode = self.objective(objective) if objective and self.objective_first else 0
        if constraints and mode >= 0:
            reply = self.confun(*self.confun_inputs(constraints))
            mode = self.store(reply, constraints, CONSTRAINTS)
        if objective and not self.objective_first and mode >= 0:
            mode = self.objective(objective)
        return mode

    cdef objective(self, int need):
        return self.store(self.objfun(*self.objfun_inputs(need)), need, OBJECTIVE)

    cpdef tuple confun_inputs(self, int need):
        cdef State s = self.s
        needc = copy_of(s.wanted + s.terms, cnp.NPY_INT64, -1, s.ncnln)
        x, cjac = copy_of(s.query, cnp.NPY_FLOAT64, -1, s.n), blank_derivatives(s, CONSTRAINTS)
        nstate, self.confun_state = self.confun_state, 0
        return need - 1, s.ncnln, s.n, s.ncnln, needc, x, cjac, nstate, self.user

    cpdef tuple objfun_inputs(self, int need):
        cdef State s = self.s
        x, m = copy_of(s.query, cnp.NPY_FLOAT64, -1, s.n), s.terms
        nstate, self.objfun_state = self.objfun_state, 0
        if s.y is None:
            return need - 1, s.n, x, blank_derivatives(s, OBJECTIVE), nstate, self.user
        needfi = only_term_wanted(s) if need == VALUES and m > 1 else -1
        fjac = blank_derivatives(s, OBJECTIVE) if need & DERIVATIVES else np.zeros((m, s.n))
        return need - 1, m, s.n, m, needfi, x, fjac, nstate, self.user

    cpdef store(self, reply, int need, int group):
        """Keep what was asked for, and ignore the rest. Returns the mode, if it is negative."""
        cdef State s = self.s
        cdef Py_ssize_t first = s.terms if group == CONSTRAINTS else 0
        cdef Py_ssize_t count = s.ncnln if group == CONSTRAINTS else s.terms
        cdef Py_ssize_t rows = -1 if group == OBJECTIVE and s.y is None else count
        try:
            is_usual = type(reply) is tuple and len(reply) == 4 and type(reply[0]) is int
            mode = reply[0] if is_usual else read_mode(reply)
            _, values, derivatives, self.user = reply
            if mode < 0:
                return mode
            if need & VALUES:
                if count == 1 and isinstance(values, float):
                    s.reply[first] = values
                elif not take_if_exact(values, -1, count, s.reply + first):
                    store_values(s, self.form(group).values, group, values)
            if need & DERIVATIVES:
                if not take_if_exact(derivatives, rows, s.n, s.trial_derivatives + first * s.n):
                    store_derivatives(s, self.form(group).derivatives, group, derivatives)
        except InputError as error:
            form = self.form(group)
            raise InputError(f"in what {form.name} returned, {error}. Its form is {form}") from None
        return 0


cdef Py_ssize_t only_term_wanted(State s) noexcept:
    """Its number, or -1 if there are several."""
    cdef Py_ssize_t i, number = -1
    for i in range(s.terms):
        if s.wanted[i]:
            if number > 0:
                return -1
            number = i + 1
    return number


cdef bint take_if_exact(array, Py_ssize_t rows, Py_ssize_t columns, double *target) noexcept:
    """Copy a plain array of this shape, and return whether it is one. A vector has -1 rows."""
    if type(array) is not cnp.ndarray or not is_plain(array, cnp.NPY_FLOAT64):
        return False
    cdef cnp.npy_intp *shape = cnp.PyArray_DIMS(<cnp.ndarray>array)
    cdef int last = cnp.PyArray_NDIM(<cnp.ndarray>array) - 1
    if last != (rows >= 0) or shape[last] != columns or (last and shape[0] != rows):
        return False
    memmove(target, data_of(array), max(rows, 1) * columns * sizeof(double))
    return True
