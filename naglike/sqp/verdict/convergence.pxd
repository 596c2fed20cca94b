from ..kernels.state cimport State


cpdef double accuracy(State s) noexcept
