"""Copies between small arrays, for which NumPy's generality costs more than the copying."""

cimport numpy as cnp
from libc.string cimport memmove

from .arrays cimport is_plain, size_of

cnp.import_array()


cdef inline void move(cnp.ndarray target, cnp.ndarray source) noexcept:
    memmove(cnp.PyArray_DATA(target), cnp.PyArray_DATA(source), cnp.PyArray_NBYTES(target))


def assign(cnp.ndarray target not None, source):
    """Copy between contiguous arrays of one type and size, whatever their shapes."""
    if not (
        cnp.PyArray_ISCARRAY(target)
        and is_plain(source, cnp.PyArray_TYPE(target))
        and size_of(source) == size_of(target)
    ):
        raise ValueError("a kernel needs contiguous arrays of one type and size")
    move(target, source)


def copy_if_exact(tuple arrays, tuple forms, Py_ssize_t first):
    """`arrays`, with copies from `first` on, or None unless each is contiguous and of its form.

    A form is (dtype, least, most), with a bound on each dimension in `least` and `most`.
    """
    cdef Py_ssize_t i, k
    cdef cnp.ndarray array
    cdef cnp.dtype kind
    cdef tuple least, most
    for i in range(len(arrays)):
        kind, least, most = forms[i]
        if type(arrays[i]) is not cnp.ndarray or not is_plain(arrays[i], kind.type_num):
            return None
        array = arrays[i]
        if cnp.PyArray_NDIM(array) != len(least):
            return None
        for k in range(len(least)):
            if not <Py_ssize_t>least[k] <= cnp.PyArray_DIM(array, k) <= <Py_ssize_t>most[k]:
                return None
    cdef list result = list(arrays)
    cdef cnp.ndarray copy
    for i in range(first, len(arrays)):
        array = arrays[i]
        copy = cnp.PyArray_SimpleNew(
            cnp.PyArray_NDIM(array), cnp.PyArray_DIMS(array), cnp.PyArray_TYPE(array)
        )
        move(copy, array)
        result[i] = copy
    return result
