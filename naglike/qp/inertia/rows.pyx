"""Products with a matrix stored by rows. One that is mostly zeros gets a list of the others."""

cimport cython
from libc.math cimport fabs

from ...linalg.blas cimport SHORT, axpy, clear, combine_four_rows, dot_four_rows, dots, lead, norm
from ...linalg.scratch cimport Scratch

cdef enum:
    DENSE_SPEED = 6  # elements of a dense row that take as long as one of a list


cdef inline Py_ssize_t next_nonzero(const double *row, Py_ssize_t j, Py_ssize_t n) noexcept nogil:
    """The first place from j on, or n. Zeros are passed four at a time."""
    while j + 4 <= n and (
        (fabs(row[j]) + fabs(row[j + 1])) + (fabs(row[j + 2]) + fabs(row[j + 3])) == 0
    ):
        j += 4
    while j < n and row[j] == 0:
        j += 1
    return j


@cython.final
cdef class Rows(Scratch):
    cdef int compress(self) except -1:
        cdef Py_ssize_t i, j, n = self.n, used = 0, room = self.count * n // DENSE_SPEED
        cdef int *start = self.new_ints(self.count + 1)
        cdef int *column = self.new_ints(room + self.n)
        cdef double *value = self.new_reals(room + self.n)
        cdef const double *row = self.dense
        for i in range(self.count):
            start[i] = used
            j = next_nonzero(row, 0, n)
            while j < n:
                column[used], value[used] = j, row[j]
                used, j = used + 1, next_nonzero(row, j + 1, n)
            if used > room:
                return 0
            row += self.n
        start[self.count] = used
        self.start, self.column, self.value = start, column, value
        return 0

    cdef void multiply(self, const double *x, double *out) noexcept nogil:
        cdef Py_ssize_t i, k, n = self.n, most = self.count // 4 * 4
        cdef double total
        if self.start == NULL:
            clear(most, out)
            for i in range(0, most, 4):
                dot_four_rows(n, 1, self.dense + i * n, n, lead(n), x, out + i)
            dots(self.count - most, n, self.dense + most * n, n, x, out + most)
            return
        for i in range(self.count):
            total = 0
            for k in range(self.start[i], self.start[i + 1]):
                total += self.value[k] * x[self.column[k]]
            out[i] = total

    cdef void add_row(self, int i, double weight, double *out) noexcept nogil:
        cdef int k
        if self.start == NULL:
            axpy(self.n, weight, self.dense + <Py_ssize_t>i * self.n, out)
            return
        for k in range(self.start[i], self.start[i + 1]):
            out[self.column[k]] += weight * self.value[k]

    cdef void add_combination(self, const double *weights, double *out) noexcept nogil:
        """out += sum_i weights[i] row i"""
        cdef Py_ssize_t i, n = self.n, used = 0, first = 0
        if self.start == NULL:
            for i in range(self.count):
                used += weights[i] != 0
        if 2 * used > self.count:
            first = self.count // 4 * 4
            for i in range(0, first, 4):
                combine_four_rows(n, 1, self.dense + i * n, n, lead(n), weights + i, out)
        for i in range(first, self.count):
            if weights[i] != 0:
                self.add_row(i, weights[i], out)

    cdef void add_sizes(self, int i, double weight, double *out) noexcept nogil:
        """out += |weight row i|"""
        cdef const double *row = self.dense + <Py_ssize_t>i * self.n
        cdef int k
        if self.start == NULL:
            for k in range(self.n):
                out[k] += fabs(weight * row[k])
            return
        for k in range(self.start[i], self.start[i + 1]):
            out[self.column[k]] += fabs(weight * self.value[k])

    cdef double terms(self, int i, const double *x) noexcept nogil:
        """|row i| . |x|, to which the rounding error of their product is proportional."""
        cdef const double *row = self.dense + <Py_ssize_t>i * self.n
        cdef double total = 0
        cdef int k
        if self.start == NULL:
            for k in range(self.n):
                total += fabs(row[k] * x[k])
            return total
        for k in range(self.start[i], self.start[i + 1]):
            total += fabs(self.value[k] * x[self.column[k]])
        return total

    cdef double length(self, int i) noexcept nogil:
        if self.start == NULL:
            return norm(self.n, self.dense + <Py_ssize_t>i * self.n)
        return norm(self.start[i + 1] - self.start[i], self.value + self.start[i])


cdef Rows new_rows(int count, int n, const double *dense):
    cdef Rows self = Rows.__new__(Rows)
    self.count, self.n, self.dense = count, n, dense
    if n > SHORT:
        self.compress()
    return self
