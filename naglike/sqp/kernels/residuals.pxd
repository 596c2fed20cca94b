cdef class Residuals:
    cdef readonly double norm_x, norm_g, largest_x
    cdef readonly double stationarity, complementarity
    cdef readonly double largest_multiplier, largest_nonlinear_multiplier
    cdef readonly double linear_gap, nonlinear_gap, nonlinear_gap_norm
    cdef readonly double violation, violation_sum


cdef class Tests:
    cdef readonly bint converged, stationary, feasible, optimal
    cdef readonly object claim
