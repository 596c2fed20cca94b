from .scratch cimport Scratch


cdef struct Matrix:
    double *data
    int ld  # from one row to the next
    bint is_transposed


cdef inline Matrix plain(const double *data, int ld) noexcept nogil:
    return Matrix(<double *>data, ld, False)


cdef inline Matrix transposed(const double *data, int ld) noexcept nogil:
    return Matrix(<double *>data, ld, True)


cdef double WORTH_THREADS, CANCELLATION


cdef int spend(double multiplications) except -1 nogil
cdef int add_product(
    int height, int width, int depth, double factor, Matrix A, Matrix B, double *C, int ld
) except -1 nogil
cdef int add_gram(int depth, int n, const double *P, double *C, int ld) except -1 nogil
cdef double make_reflector(int n, double *x) noexcept nogil
cdef bint cholesky(int known, int n, double *H, int ld, double least) except -1 nogil


cdef class Reflectors(Scratch):
    cdef int ld, block
    cdef double *tau
    cdef double *V
    cdef double *W
    cdef double *weights

    cdef int triangularize(
        self, int count, int height, double *vectors, int *labels, double dependent
    ) except -1 nogil
    cdef int form_q(self, int rank, int height, double *vectors) except -1 nogil
    cdef void join(self, int first, int k, int height, const double *vector) noexcept nogil
    cdef int apply(
        self, int size, int length, const double *left, const double *right, int count,
        double *vectors,
    ) except -1 nogil


cdef Reflectors new_reflectors(int n)
