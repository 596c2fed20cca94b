from .working_set cimport WorkingSet


cdef class Edges(WorkingSet):
    cdef bint knows_edges
    cdef double *edge  # the squared length of each working constraint's
    cdef double *overlap
    cdef double *normal

    cdef int prepare_edges(self) except -1
    cdef int measure_edges(self) except -1 nogil
    cdef double separation(self, int i) noexcept nogil
    cdef void shift_edges(self, double factor) noexcept nogil
