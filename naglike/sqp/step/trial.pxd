from ..kernels.state cimport State


cpdef double take_values(State s) except? -1
cpdef form_gradient(State s)
