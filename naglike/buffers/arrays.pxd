# The only way from a Python object to a pointer: type, order and size are checked first.
cimport numpy as cnp
from libc.stdint cimport int64_t
from libc.string cimport memcpy


cdef inline Py_ssize_t size_of(object array) except -1:
    if not cnp.PyArray_Check(array):
        raise TypeError("a kernel needs a NumPy array")
    cdef Py_ssize_t k, size = 1
    for k in range(cnp.PyArray_NDIM(<cnp.ndarray>array)):  # PyArray_SIZE is a call into NumPy.
        size *= cnp.PyArray_DIM(<cnp.ndarray>array, k)
    return size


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


cdef inline object new_vector(cnp.npy_intp size):
    return cnp.PyArray_SimpleNew(1, &size, cnp.NPY_FLOAT64)


cdef inline double *data_of(object array) noexcept:
    """Of an array of reals that the kernel has just made."""
    return <double *>cnp.PyArray_DATA(<cnp.ndarray>array)


cdef inline object copy_of(const void *data, int kind, cnp.npy_intp rows, cnp.npy_intp columns):
    """A new array. It is a vector if `rows` is negative."""
    cdef cnp.npy_intp shape[2]
    shape[0], shape[1] = columns if rows < 0 else rows, columns
    cdef cnp.ndarray array = cnp.PyArray_SimpleNew(1 if rows < 0 else 2, shape, kind)
    memcpy(cnp.PyArray_DATA(array), data, size_of(array) * cnp.PyArray_ITEMSIZE(array))
    return array
