from ..kernels.state cimport State


cpdef double noise(State s) except? -1
