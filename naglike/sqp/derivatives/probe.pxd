from libc.stdint cimport int64_t

from ..kernels.state cimport State


cdef struct Fields:  # those of the Probe
    int64_t *column
    int64_t *undefined_side
    int64_t *after_probe
    double *h
    double *first_offset
    double *second_offset
    double *slope
    double *curvature


cdef Fields fields(State s) except *
cpdef bint want_next_unknown_column(State s) except -1
cpdef probe(State s, double h, int points, then)
