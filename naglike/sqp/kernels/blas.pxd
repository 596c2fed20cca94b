# BLAS by value. A triangle is upper and stored by rows, `ld` apart. Its products and solves go
# row by row, because OpenBLAS starts threads for dtrmv at any size.
from libc.math cimport fabs, hypot, sqrt
from libc.string cimport memcpy, memset
from scipy.linalg.cython_blas cimport daxpy, ddot, dgemv, dnrm2, drot


cdef struct Rotation:
    double cosine
    double sine


cdef inline void clear(Py_ssize_t n, double *x) noexcept nogil:
    if n > 0:
        memset(x, 0, n * sizeof(double))


cdef inline void copy(Py_ssize_t n, const double *source, double *target) noexcept nogil:
    memcpy(target, source, n * sizeof(double))


cdef inline void scale(Py_ssize_t n, double factor, double *x) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        x[i] *= factor


cdef inline double larger(double a, double b) noexcept nogil:
    return b if b > a else a


cdef inline double smaller(double a, double b) noexcept nogil:
    return b if b < a else a


cdef inline double largest(Py_ssize_t n, const double *x) noexcept nogil:
    cdef double size = 0
    cdef Py_ssize_t i
    for i in range(n):
        size = larger(size, fabs(x[i]))
    return size


cdef inline double dot(int n, const double *x, const double *y) noexcept nogil:
    cdef int one = 1
    return ddot(&n, <double *>x, &one, <double *>y, &one)


cdef inline double norm(int n, const double *x) noexcept nogil:
    cdef int one = 1
    cdef double square = dot(n, x, x)
    if 1e-280 < square < 1e280:
        return sqrt(square)
    return dnrm2(&n, <double *>x, &one)


cdef inline void axpy(int n, double a, const double *x, double *y) noexcept nogil:
    cdef int one = 1
    daxpy(&n, &a, <double *>x, &one, y, &one)


cdef inline void dots(
    int count, int n, const double *vectors, int ld, const double *x, double *out
) noexcept nogil:
    """out[k] = vectors[k] . x"""
    cdef int one = 1
    cdef double unit = 1
    clear(count, out)
    if count and n:
        dgemv("T", &n, &count, &unit, <double *>vectors, &ld, <double *>x, &one, &unit, out, &one)


cdef inline void add_combination(
    int count, int n, double a, const double *vectors, int ld, const double *w, double *out
) noexcept nogil:
    """out += a sum_k w[k] vectors[k]"""
    cdef int one = 1
    cdef double unit = 1
    if count and n:
        dgemv("N", &n, &count, &a, <double *>vectors, &ld, <double *>w, &one, &unit, out, &one)


cdef inline Rotation eliminate(double *kept, double *zeroed) noexcept nogil:
    """Move `zeroed` into `kept`, and return the rotation that does so."""
    cdef double square = kept[0] * kept[0] + zeroed[0] * zeroed[0]
    cdef double length
    cdef Rotation rotation = Rotation(1, 0)
    if zeroed[0] != 0:
        length = sqrt(square) if 1e-280 < square < 1e280 else hypot(kept[0], zeroed[0])
        rotation = Rotation(kept[0] / length, zeroed[0] / length)
        kept[0], zeroed[0] = length, 0
    return rotation


cdef inline void rotate(int n, Rotation rotation, double *kept, double *zeroed) noexcept nogil:
    cdef int one = 1
    if rotation.sine != 0 or rotation.cosine != 1:
        drot(&n, kept, &one, zeroed, &one, &rotation.cosine, &rotation.sine)


cdef inline void times(int n, const double *R, Py_ssize_t ld, double *x) noexcept nogil:
    """x = R x"""
    cdef int i
    for i in range(n):
        x[i] = dot(n - i, R + i * ld + i, x + i)


cdef inline void times_transpose(int n, const double *R, Py_ssize_t ld, double *x) noexcept nogil:
    """x = R' x"""
    cdef int i
    for i in range(n - 1, -1, -1):
        axpy(n - i - 1, x[i], R + i * ld + i + 1, x + i + 1)
        x[i] *= R[i * ld + i]


cdef inline void solve(int n, const double *R, Py_ssize_t ld, double *x) noexcept nogil:
    """x = inv(R) x"""
    cdef int i
    for i in range(n - 1, -1, -1):
        x[i] = (x[i] - dot(n - i - 1, R + i * ld + i + 1, x + i + 1)) / R[i * ld + i]


cdef inline void solve_transpose(int n, const double *R, Py_ssize_t ld, double *x) noexcept nogil:
    """x = inv(R') x"""
    cdef int i
    for i in range(n):
        x[i] /= R[i * ld + i]
        axpy(n - i - 1, -x[i], R + i * ld + i + 1, x + i + 1)


cdef inline void add_rank_one(
    int n, double *R, Py_ssize_t ld, double *u, const double *v
) noexcept nogil:
    """Replace R by the triangular factor of R + u v'. Destroys u. R is zero below its diagonal."""
    cdef int i
    cdef double *row
    for i in range(n - 2, -1, -1):
        row = R + i * ld + i
        rotate(n - i, eliminate(u + i, u + i + 1), row, row + ld)
    axpy(n, u[0], v, R)
    for i in range(n - 1):
        row = R + i * ld + i
        rotate(n - i - 1, eliminate(row, row + ld), row + 1, row + ld + 1)


cdef inline double diagonal_ratio(int n, const double *R, Py_ssize_t ld) noexcept nogil:
    """The largest diagonal over the smallest: a lower bound on the condition number."""
    cdef double high = 0, low = 1e308
    cdef int i
    for i in range(n):
        high, low = larger(high, fabs(R[i * ld + i])), smaller(low, fabs(R[i * ld + i]))
    return high / low if n else 1
