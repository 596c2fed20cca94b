from .active_set cimport Constraints
from .factors cimport Factors


cdef class Summary:
    cdef readonly bint infeasible, truncated, is_seeking_feasibility
    cdef readonly int iterations, nz, violated, added, deleted
    cdef readonly double step, multiplier, objective, infeasibility
    cdef readonly double slope, curvature, step_norm, reach
    cdef readonly double norm_gz, norm_free_g, cond_hz, cond_t
    cdef int free_count
    cdef int first_free[32]
    cdef readonly list t_diagonal, rz_diagonal


cdef Summary minimise(
    Factors factors, const double *g, Constraints given, double linear_tolerance,
    double nonlinear_tolerance, double elastic_weight, long long limit, trace,
)
