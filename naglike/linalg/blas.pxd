# BLAS by value. A triangle is upper and stored by rows, `ld` apart, with zeros below its diagonal.
#
# No call here is large enough for OpenBLAS to start threads. SciPy's compete with NumPy's, which
# spin for a while after each callback, and that makes a solve several times slower. Their number
# cannot be lowered for one caller alone. So products and solves go a few rows at a time, through
# the loops in rows.h.
from libc.math cimport fabs, hypot, sqrt
from libc.string cimport memcpy, memset
from scipy.linalg.cython_blas cimport daxpy, ddot, dnrm2, drot


cdef extern from "rows.h" nogil:
    void dot_four_rows(
        int n, double a, const double *row, Py_ssize_t ld, Py_ssize_t ahead, const double *x,
        double *out,
    )
    void dot_four_rows_twice(
        int n, const double *row, Py_ssize_t ld, Py_ssize_t ahead, const double *x,
        const double *y, double *of_x, double *of_y,
    )
    void combine_four_rows(
        int n, double a, const double *row, Py_ssize_t ld, Py_ssize_t ahead, const double *w,
        double *out,
    )


cdef enum:
    LONG = 10000  # elements of a vector, in a product or a sum
    SHORT = 24  # elements of a vector, for which a loop is quicker than a call
    STRIP = 8  # rows of a triangle, which memory delivers faster together than one by one


cdef struct Rotation:
    double cosine
    double sine


cdef inline void clear(Py_ssize_t n, double *x) noexcept nogil:
    if n > 0:
        memset(x, 0, n * sizeof(double))


cdef inline void copy(Py_ssize_t n, const double *source, double *target) noexcept nogil:
    memcpy(target, source, n * sizeof(double))


cdef inline void set_unit_vectors(
    int count, int n, double *vectors, Py_ssize_t ld, int first
) noexcept nogil:
    cdef int k
    for k in range(count):
        clear(n, vectors + k * ld)
        vectors[k * ld + first + k] = 1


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


cdef inline bint is_zero(Py_ssize_t n, const double *x) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        if x[i] != 0:
            return False
    return True


cdef inline double dot(int n, const double *x, const double *y) noexcept nogil:
    cdef int i, one = 1
    cdef double even = 0, odd = 0  # Two sums can share a vector instruction.
    if n > SHORT:
        while n > 0:
            i = min(n, LONG)
            even += ddot(&i, <double *>x, &one, <double *>y, &one)
            n, x, y = n - i, x + i, y + i
        return even
    for i in range(n // 2):
        even += x[2 * i] * y[2 * i]
        odd += x[2 * i + 1] * y[2 * i + 1]
    return even + odd + x[n - 1] * y[n - 1] if n & 1 and n > 0 else even + odd


cdef inline double norm(int n, const double *x) noexcept nogil:
    cdef int one = 1
    cdef double square = dot(n, x, x)
    if 1e-280 < square < 1e280:
        return sqrt(square)
    return dnrm2(&n, <double *>x, &one)


cdef inline void axpy(int n, double a, const double *x, double *y) noexcept nogil:
    cdef int i, one = 1
    if n > SHORT:
        while n > 0:
            i = min(n, LONG)
            daxpy(&i, &a, <double *>x, &one, y, &one)
            n, x, y = n - i, x + i, y + i
    elif a != 0:
        for i in range(n):
            y[i] += a * x[i]


cdef inline Py_ssize_t lead(Py_ssize_t ld) noexcept nogil:
    """How far ahead to fetch, going through rows `ld` apart."""
    return STRIP * ld


cdef inline void add_dots(
    int count, int n, double a, const double *vectors, Py_ssize_t ld, Py_ssize_t ahead,
    const double *x, double *out,
) noexcept nogil:
    """out[k] += a vectors[k] . x"""
    cdef int k = 0
    while n > SHORT and k + 4 <= count:
        dot_four_rows(n, a, vectors + k * ld, ld, ahead, x, out + k)
        k += 4
    while k < count:
        out[k] += a * dot(n, vectors + k * ld, x)
        k += 1


cdef inline void dots(
    int count, int n, const double *vectors, Py_ssize_t ld, const double *x, double *out
) noexcept nogil:
    """out[k] = vectors[k] . x"""
    clear(count, out)
    add_dots(count, n, 1, vectors, ld, lead(ld), x, out)


cdef inline void dots_twice(
    int count, int n, const double *vectors, Py_ssize_t ld, const double *x, const double *y,
    double *of_x, double *of_y,
) noexcept nogil:
    """`dots` with x and with y, in one pass."""
    cdef int k = 0
    while k + 4 <= count:
        dot_four_rows_twice(n, vectors + k * ld, ld, lead(ld), x, y, of_x + k, of_y + k)
        k += 4
    while k < count:
        of_x[k], of_y[k] = dot(n, vectors + k * ld, x), dot(n, vectors + k * ld, y)
        k += 1


cdef inline void add_combination(
    int count, int n, double a, const double *vectors, Py_ssize_t ld, const double *w, double *out
) noexcept nogil:
    """out += a sum_k w[k] vectors[k]"""
    cdef int k = 0
    while n > SHORT and k + 4 <= count:
        combine_four_rows(n, a, vectors + k * ld, ld, lead(ld), w + k, out)
        k += 4
    while k < count:
        axpy(n, a * w[k], vectors + k * ld, out)
        k += 1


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
    cdef int i, one = 1
    cdef double cosine = rotation.cosine, sine = rotation.sine
    if sine == 0 and cosine == 1:
        return
    if n > SHORT:
        drot(&n, kept, &one, zeroed, &one, &rotation.cosine, &rotation.sine)
        return
    for i in range(n):
        kept[i], zeroed[i] = (
            cosine * kept[i] + sine * zeroed[i], cosine * zeroed[i] - sine * kept[i]
        )


cdef inline void times_strip(
    int first, int n, const double *R, Py_ssize_t ld, double *x
) noexcept nogil:
    """`times`, for the STRIP elements from `first` on."""
    cdef double product[STRIP]
    cdef int count = min(STRIP, n - first)
    dots(count, n - first, R + first * (ld + 1), ld, x + first, product)
    copy(count, product, x + first)


cdef inline void times(int n, const double *R, Py_ssize_t ld, double *x) noexcept nogil:
    """x = R x"""
    cdef int k
    for k in range((n + STRIP - 1) // STRIP):
        times_strip(k * STRIP, n, R, ld, x)


cdef inline void solve(int n, const double *R, Py_ssize_t ld, double *x) noexcept nogil:
    """x = inv(R) x"""
    cdef int i, j, first, end = n
    while end:
        first = max(0, end - STRIP)
        add_dots(end - first, n - end, -1, R + first * ld + end, ld, lead(-ld), x + end, x + first)
        for i in range(end - 1, first - 1, -1):
            for j in range(i + 1, end):
                x[i] -= R[i * ld + j] * x[j]
            x[i] /= R[i * ld + i]
        end = first


cdef inline void solve_transpose(int n, const double *R, Py_ssize_t ld, double *x) noexcept nogil:
    """x = inv(R') x"""
    cdef int i, j, end, first = 0
    while first < n and x[first] == 0:
        first += 1
    while first < n:
        end = min(n, first + STRIP)
        for i in range(first, end):
            x[i] /= R[i * ld + i]
            for j in range(i + 1, end):
                x[j] -= R[i * ld + j] * x[i]
        add_combination(end - first, n - end, -1, R + first * ld + end, ld, x + first, x + end)
        first = end


cdef inline double diagonal_ratio(int n, const double *R, Py_ssize_t ld) noexcept nogil:
    """The largest diagonal over the smallest: a lower bound on the condition number."""
    cdef double high = 0, low = 1e308
    cdef int i
    for i in range(n):
        high, low = larger(high, fabs(R[i * ld + i])), smaller(low, fabs(R[i * ld + i]))
    return high / low if n else 1
