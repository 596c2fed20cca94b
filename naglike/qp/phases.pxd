from .active_set cimport ActiveSet, Change


cdef enum:
    SOLVED
    INFEASIBLE
    TRUNCATED


cdef struct Product:
    double *p
    double *Hp
    double curvature  # negative until there is one


cdef class Phases(ActiveSet):
    cdef const double *g
    cdef double linear_tolerance, nonlinear_tolerance, farthest
    cdef int iterations
    cdef Product latest, earlier
    cdef bint traced, is_optimising
    cdef bint has_direction  # whether `reduced` and d already belong to this point

    cdef int minimise_infeasibility(self, long long limit) except -1 nogil
    cdef double violation_scale(self) noexcept nogil
    cdef Change pass_breakpoints(self) noexcept nogil
    cdef double tolerance(self, int i) noexcept nogil
    cdef bint forgive_small_violations(self) noexcept nogil
    cdef int find_feasible(self, long long limit) except -1 nogil
    cdef void make_elastic(self, int first, double weight) noexcept nogil
    cdef int minimise_quadratic(self, long long limit) except -1 nogil
    cdef int remember_products(self) except -1
    cdef void multiply(self) noexcept nogil
    cdef void form_gradient(self) noexcept nogil
    cdef double gradient_rounding(self) noexcept nogil
    cdef void form_newton_direction(self) noexcept nogil
    cdef bint is_useful(self) noexcept nogil
    cdef void tidy_multipliers(self) noexcept nogil
    cdef long long patience(self) noexcept nogil
    cdef int iterate(self, Change blocker) except -1 nogil
    cdef int report(self, Change blocker, Change released) except -1
