from libc.stdint cimport int64_t


cdef class Field:
    cdef public size_t slot


cdef class Buffers:
    cdef readonly object counters, scalars, iwork, work
    cdef object plan
    cdef dict parts
    cdef int64_t *counter_data
    cdef double *scalar_data
    cdef const int64_t *plan_data
    cdef int64_t *iwork_data
    cdef double *work_data
    cdef Py_ssize_t counter_count, scalar_count, view_count, iwork_count, work_count

    cdef Buffers part(self, object kind)
    cdef int64_t *counter_at(self, Field field) except NULL
    cdef double *scalar_at(self, Field field) except NULL
    cdef const int64_t *place_of(self, Field view) except NULL
    cdef int64_t *integers_at(self, Field view) except NULL
    cdef double *reals_at(self, Field view) except NULL


cdef inline size_t within(Field field, size_t count) except? 0:
    if field.slot >= count:
        raise IndexError("the buffer is too short for this field")
    return field.slot
