cdef enum:  # Those up to INACCURATE are problem.Status.
    OPTIMAL
    WEAK
    UNBOUNDED
    INFEASIBLE
    ITERATION_LIMIT
    TOO_MUCH_FREEDOM
    INACCURATE
    CONTINUING
    RELAPSED  # Rounding has taken x out of the feasible region.
