# The only way from a Python object to a pointer: type, order and size are checked first.
cimport numpy as cnp
from libc.stdint cimport int64_t


cdef inline Py_ssize_t size_of(object array) except -1:
    if not cnp.PyArray_Check(array):
        raise TypeError("a kernel needs a NumPy array")
    return cnp.PyArray_SIZE(<cnp.ndarray>array)


cdef inline bint is_plain(object array, int kind) noexcept:
    """Whether this is an aligned, native, C-contiguous array of the given type."""
    return (
        cnp.PyArray_Check(array)
        and cnp.PyArray_ISCARRAY_RO(<cnp.ndarray>array)
        and (
            cnp.PyArray_TYPE(<cnp.ndarray>array) == kind
            or cnp.PyArray_EquivTypenums(cnp.PyArray_TYPE(<cnp.ndarray>array), kind)
        )
    )


cdef inline void *checked_data(object array, int kind, Py_ssize_t size) except NULL:
    if not is_plain(array, kind) or size_of(array) != size:
        raise ValueError(f"a kernel needs a contiguous array of {size} elements of its own type")
    return cnp.PyArray_DATA(<cnp.ndarray>array)


cdef inline double *reals(object array, Py_ssize_t size) except NULL:
    return <double *>checked_data(array, cnp.NPY_FLOAT64, size)


cdef inline int64_t *integers(object array, Py_ssize_t size) except NULL:
    return <int64_t *>checked_data(array, cnp.NPY_INT64, size)
