from .descent cimport Descent


cdef class Verdict(Descent):
    cdef double optimality_tolerance
    cdef bint is_sharp  # Whether the check held with no allowance for what the factors mix in.
    cdef double level
    cdef bint has_level
    cdef int level_steps  # those that are left, until the objective falls below `level`
    cdef int *idle  # the side of each working constraint whose multiplier is zero

    cdef int examine(self) except -1 nogil
    cdef int seek_hidden_slope(self) except -1 nogil
    cdef double inward(self, int i) noexcept nogil
    cdef int probe(self, int i) except -1 nogil
    cdef int probe_curved(self) noexcept nogil
    cdef int probe_ray(self, int i, double sign) except -1 nogil
    cdef bint may_step_level(self) noexcept nogil
    cdef int find_partner(self, double sign) noexcept nogil
    cdef bint is_feasible(self) noexcept nogil
    cdef bint is_confirmed(self) noexcept nogil
