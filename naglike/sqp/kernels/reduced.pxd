from .basis cimport Basis


cdef class ReducedHessian(Basis):
    cdef const double *R
    cdef double *Rz
    cdef double *panel
    cdef double *panel_product
    cdef double *column
    cdef double *image
    cdef double *coefficients

    cdef int bind_hessian(self, object factor) except -1
    cdef void factorize_hessian(self) noexcept nogil
    cdef int form_panel(self, int first, int count, double *product) noexcept nogil
    cdef bint factorize_by_cholesky(self) noexcept nogil
    cdef void factorize_by_qr(self) noexcept nogil
    cdef void reflect(self, double *reduced) noexcept nogil
    cdef void drop_column(self, int place, double *reduced) noexcept nogil
    cdef void append_column(self) noexcept nogil
