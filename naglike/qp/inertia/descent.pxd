from .pivoting cimport Blocker, Change, Pivoting


cdef struct Limits:
    long long feasibility
    long long optimality
    long long total
    long long freedom
    long long check_frequency
    double step


cdef struct Record:  # of an iteration
    Change deleted
    Blocker added
    double slope


cdef class Descent(Pivoting):
    cdef Limits limits
    cdef double rank_tolerance, least_size
    cdef bint is_warm, is_observed, minimises_infeasibility

    cdef bint is_optimising
    cdef long long feasibility_iterations
    cdef double value
    cdef Change released  # since the last step, with the side that it had
    cdef Record record
    cdef bint is_stationary  # x minimises the objective on the working set
    cdef bint is_exact  # and the last Newton step had only rounding error to correct.
    cdef int polishes  # since the last iteration

    cdef void evaluate(self) noexcept nogil
    cdef void refresh(self) noexcept nogil
    cdef int find_feasible(self) except -1 nogil
    cdef bint forgive_rounding(self) noexcept nogil
    cdef bint give_way(self) noexcept nogil
    cdef int free_held(self) except -1 nogil
    cdef int minimise(self) except -1 nogil
    cdef bint release_worst(self) except -1 nogil
    cdef void release(self, int i) noexcept nogil
    cdef int take_back(self) noexcept nogil
    cdef int descend(self) except -1 nogil
    cdef void aim(self, double sign) noexcept nogil
    cdef double slope_terms(self) noexcept nogil
    cdef int follow_ray(self) except -1 nogil
    cdef int stop_short(self, double step) except -1 nogil
    cdef int follow_newton(self) except -1 nogil
    cdef int advance(self, Blocker blocker, double slope) except -1 nogil
    cdef int report(self, bint has_become_feasible) except -1 nogil
