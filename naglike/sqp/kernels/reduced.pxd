from .basis cimport Basis


cdef class ReducedHessian(Basis):
    cdef const double *R
    cdef double *Rz
    cdef double *panel
    cdef double *panel_product
    cdef double *column
    cdef double *image
    cdef double *coefficients
    cdef double effort

    cdef int bind_hessian(self, object factor) except -1
    cdef int spend(self, double multiplications) except -1 nogil
    cdef int factorize_hessian(self) except -1 nogil
    cdef int form_panel(self, int first, int count, double *product) except -1 nogil
    cdef bint factorize_by_cholesky(self) except -1 nogil
    cdef int factorize_by_qr(self) except -1 nogil
    cdef void reflect(self, double *reduced) noexcept nogil
    cdef void drop_column(self, int place, double *reduced) noexcept nogil
    cdef void append_column(self) noexcept nogil
