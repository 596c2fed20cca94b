cdef double sweep_up(int n, double *R, Py_ssize_t ld, const double *u) noexcept nogil
cdef double sweep_up_product(
    int n, double *R, Py_ssize_t ld, const double *x, double *follower
) noexcept nogil
cdef void sweep_down(int height, int n, double *R, Py_ssize_t ld, double *follower) noexcept nogil
cdef void update_and_combine(
    int count, int n, double *rows, Py_ssize_t ld, const double *a, const double *y,
    const double *w, double *out,
) noexcept nogil
