"""e04uf's usual re-entry, whose arguments are the last call's outputs and need no converting."""

cimport numpy as cnp
from libc.stdint cimport int64_t

from ..buffers.arrays cimport integers, is_plain, size_of

from ..buffers.copies import copy_if_exact
from ..routines.catalogue import E04UF
from ..routines.exchange import exchange
from ..routines.marks import MARK, check_strings
from ..routines.problem import Arrays
from ..routines.saved import LAST_SIZES, Saved, new_strings
from .paused import forms_for

cnp.import_array()

cdef list STRINGS = new_strings(E04UF)
cdef Py_ssize_t SIZES_AT = LAST_SIZES.start


def resume(irevcm, objf, tuple arrays, cwsav, tuple given_sizes, outputs_type):
    """The outputs and the Exit, or None if this is any other kind of call."""
    if type(irevcm) is not int or not 0 < irevcm <= 6 or not isinstance(objf, float):
        return None
    paused = paused_forms(arrays[-2], given_sizes)
    if paused is None:
        return None
    sizes, forms, none, blank_needc = paused
    if (copies := copy_if_exact(arrays, forms, 3)) is None:
        return None
    a, bl, bu, istate, c, cjac, clamda, objgrd, r, x, iwork, work, lwsav, iwsav, rwsav = copies
    saved = Saved(iwsav, rwsav, E04UF)
    if lwsav.tobytes() != MARK:
        return None
    cwsav, needc, nclin, ncnln = strings(cwsav), blank_needc.copy(), sizes[1], sizes[2]
    exact = Arrays(
        a if nclin else none, bl, bu, istate, c if ncnln else none.ravel(), cjac if ncnln else none,
        clamda, r, x, objgrd,
    )
    irevcm, iterations, objf, ending = exchange(
        irevcm, objf, saved.configure(sizes), exact, needc, iwork, work, saved
    )
    outputs = (
        irevcm, iterations, istate, c, cjac, clamda, objf, objgrd, r, x, needc, iwork, work, cwsav,
        lwsav, iwsav, rwsav, ending.ifail if ending else 0,
    )
    return tuple.__new__(outputs_type, outputs), ending


cdef paused_forms(iwsav, tuple given_sizes):
    """None unless iwsav, which is not yet checked, seems to hold a solve of the sizes given."""
    if not is_plain(iwsav, cnp.NPY_INT64) or size_of(iwsav) < SIZES_AT + 3:
        return None
    cdef const int64_t *sizes = integers(iwsav, size_of(iwsav)) + SIZES_AT
    cdef Py_ssize_t k
    for k in range(3):
        given = given_sizes[k]
        if given is not None and (type(given) is not int or given != sizes[k]):
            return None
    return forms_for(sizes[0], sizes[1], sizes[2])


cpdef list strings(cwsav):
    """The very strings that the last call returned need no reading."""
    if not are_same(cwsav, STRINGS):
        check_strings(cwsav, E04UF, "e04wb('e04uf')")
    return STRINGS[:]


cdef bint are_same(given, list expected) except -1:
    cdef Py_ssize_t k
    if type(given) is not list or len(given) != len(expected):
        return False
    for k in range(len(expected)):
        if given[k] is not expected[k]:
            return False
    return True
