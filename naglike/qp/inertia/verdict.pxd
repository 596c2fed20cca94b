from .descent cimport Descent


cdef class Verdict(Descent):
    cdef double optimality_tolerance
    cdef int *idle  # the side of each working constraint whose multiplier is zero

    cdef int examine(self) except -1 nogil
    cdef int probe(self, int i) except -1 nogil
    cdef int probe_curved(self, int i, double sign) noexcept nogil
    cdef int probe_ray(self, int i, double sign) except -1 nogil
    cdef int find_partner(self, double sign) noexcept nogil
    cdef bint is_feasible(self) noexcept nogil
    cdef bint is_confirmed(self) noexcept nogil
