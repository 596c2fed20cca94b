from .edges cimport Edges


cdef struct Change:
    int index  # -1 for none
    int side


cdef struct Blocker:
    int index  # -1 for none
    int side
    double step
    bint is_degenerate  # It was on its bound already.


cdef class Pivoting(Edges):
    cdef long long iterations
    cdef long long next_measurement  # the first iteration at which the edges may have one
    cdef bint is_elastic  # Whether constraints may be given up, to lower the sum of violations.
    cdef double *g
    cdef double *terms  # the size of those that form each element of g
    cdef double spread  # the size of those that the working rows mix into every multiplier
    cdef double *locked  # the iteration at which a constraint's release proved useless
    cdef long long stuck  # degenerate steps in a row
    cdef double *shadow

    cdef int prepare_pivoting(self) except -1
    cdef int review_edges(self) except -1 nogil
    cdef void find_multipliers(self) noexcept nogil
    cdef bint has_right_sign(self, int i) noexcept nogil
    cdef double multiplier_terms(self, int i) noexcept nogil
    cdef Change worst_multiplier(self, double precision) noexcept nogil
    cdef Blocker blocker_at(self, int i) noexcept nogil
    cdef Blocker ratio_test(self, double limit) noexcept nogil
    cdef double shadow_step(self, int i) noexcept nogil
    cdef void follow_shadow(self, Blocker blocker) noexcept nogil
    cdef Blocker last_cure(self, Blocker blocker) noexcept nogil
