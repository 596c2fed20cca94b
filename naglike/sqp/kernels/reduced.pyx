"""The Cholesky factor Rz of the reduced Hessian Z'HZ, kept in step with Z.

H = R'R is held in the variables' own order, so it does not change with the working set.
"""

cimport numpy as cnp
from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport sqrt
from libc.stdint cimport int64_t
from libc.string cimport memmove
from scipy.linalg.cython_blas cimport dgemm, dsyrk
from scipy.linalg.cython_lapack cimport dgelqf, dpotrf

from .arrays cimport integers, reals
from .basis cimport Basis
from .blas cimport (
    add_rank_one, axpy, clear, copy, dot, eliminate, larger, norm, rotate, scale, solve,
    solve_transpose, times, times_transpose,
)
from .sides cimport INACTIVE

cnp.import_array()

# Cholesky's method is kept while each squared pivot retains this fraction of its diagonal.
cdef double CANCELLATION = 1e-7
cdef int PANEL = 64
cdef double SIGNAL_INTERVAL = 2e7


cdef class ReducedHessian(Basis):
    cdef int bind_hessian(self, object factor) except -1:
        cdef Py_ssize_t n = self.n
        self.R = reals(factor, n * n)
        self.Rz = self.new_reals(n * n)
        self.panel = self.new_reals(min(PANEL, n) * n)
        self.panel_product = self.new_reals(min(PANEL, n) * n)
        self.column = self.new_reals(n)
        self.image = self.new_reals(n)
        self.coefficients = self.new_reals(n)
        return 0

    cdef int spend(self, double multiplications) except -1 nogil:
        """Count work done, and let Ctrl-C through after every so much."""
        self.effort += multiplications
        if self.effort > SIGNAL_INTERVAL:
            self.effort = 0
            with gil:
                PyErr_CheckSignals()
        return 0

    cdef int factorize_hessian(self) except -1 nogil:
        cdef Py_ssize_t n = self.n, k
        cdef bint unchanged = self.z_is_identity and self.nz == n
        for k in range(self.nfree):
            unchanged &= self.free[k] == k
        if unchanged:
            copy(n * n, self.R, self.Rz)
        elif self.nz and not self.factorize_by_cholesky():
            self.factorize_by_qr()
        return 0

    cdef int form_panel(self, int first, int count, double *product) except -1 nogil:
        """Write `count` rows of R Z, n apart. Return how many leading columns are sure zeros."""
        cdef Py_ssize_t n = self.n, k
        cdef int skipped = 0, width
        cdef double one = 1, zero = 0
        cdef double *gathered = product if self.z_is_identity else self.panel
        self.spend(<double>count * self.nfree * self.nz)
        for k in range(count):
            self.pack(self.R + (first + k) * n, gathered + k * n)
        while skipped < self.nfree and self.free[skipped] < first:
            skipped += 1
        if self.z_is_identity:
            return skipped
        width = self.nfree - skipped
        dgemm(
            "T", "N", &self.nz, &count, &width, &one, self.Z + skipped, &self.n,
            gathered + skipped, &self.n, &zero, product, &self.n,
        )
        return 0

    cdef bint factorize_by_cholesky(self) except -1 nogil:
        """Several times faster than QR. False if forming Z'HZ loses too many digits."""
        cdef Py_ssize_t n = self.n, k
        cdef int first = 0, count, skipped, width, info
        cdef double one = 1
        for k in range(self.nz):
            clear(self.nz, self.Rz + k * n)
        while first < n:
            count = min(PANEL, n - first)
            skipped = self.form_panel(first, count, self.panel_product)
            width = self.nz - skipped
            if width:
                dsyrk(
                    "L", "N", &width, &count, &one, self.panel_product + skipped, &self.n, &one,
                    self.Rz + skipped * (n + 1), &self.n,
                )
            first += count
        for k in range(self.nz):
            self.column[k] = self.Rz[k * (n + 1)]
        dpotrf("L", &self.nz, self.Rz, &self.n, &info)
        for k in range(self.nz):
            if not self.Rz[k * (n + 1)] > sqrt(CANCELLATION * self.column[k]):
                return False
        return info == 0

    cdef int factorize_by_qr(self) except -1 nogil:
        cdef Py_ssize_t n = self.n, k
        cdef int first = 0, info, room = min(PANEL, self.n) * self.n
        while first < n:
            self.form_panel(first, min(PANEL, n - first), self.Rz + first * n)
            first += PANEL
        dgelqf(&self.nz, &self.n, self.Rz, &self.n, self.column, self.panel, &room, &info)
        for k in range(self.nz):
            clear(k, self.Rz + k * n)
        return 0

    cdef void reflect(self, double *reduced) noexcept nogil:
        """Follow the reflection that has just taken a column from Z, in Rz and in a vector Z'v."""
        cdef int count = self.nz + 1
        cdef double *u = self.reflector
        axpy(count, -self.tau * dot(count, u, reduced), u, reduced)
        copy(count, u, self.column)
        times(count, self.Rz, self.n, self.column)
        scale(count, -self.tau, self.column)
        add_rank_one(count, self.Rz, self.n, self.column, u)

    cdef void drop_column(self, int place, double *reduced) noexcept nogil:
        """The same for an identity Z that has just lost the column at `place`."""
        cdef Py_ssize_t n = self.n, k, start
        cdef double *row
        memmove(reduced + place, reduced + place + 1, (self.nz - place) * sizeof(double))
        for k in range(self.nz + 1):
            start = max(place, k - 1)
            row = self.Rz + k * n + start
            memmove(row, row + 1, (self.nz - start) * sizeof(double))
        for k in range(place, self.nz):
            row = self.Rz + k * n + k
            rotate(self.nz - k - 1, eliminate(row, row + n), row + 1, row + n + 1)

    cdef void append_column(self) noexcept nogil:
        """Border Rz for the column z that Z has just gained."""
        cdef Py_ssize_t n = self.n, k, last = self.nz - 1
        cdef double *r = self.column
        cdef double *w = self.coefficients
        clear(last, w)
        w[last] = 1
        self.expand(w, self.image)
        times(n, self.R, n, self.image)
        cdef double whole = dot(n, self.image, self.image)
        times_transpose(n, self.R, n, self.image)
        self.project(self.image, r)
        solve_transpose(last, self.Rz, n, r)
        cdef double square = whole - dot(last, r, r)
        if square > CANCELLATION * whole:
            r[last] = sqrt(square)
        else:
            # The pivot is also |R v|, for the part v of z that is conjugate to the older columns.
            copy(last, r, w)
            solve(last, self.Rz, n, w)
            w[last] = -1
            self.expand(w, self.image)
            times(n, self.R, n, self.image)
            r[last] = larger(norm(n, self.image), 1e-16 * sqrt(whole))
        clear(last, self.Rz + last * n)
        for k in range(self.nz):
            self.Rz[k * n + last] = r[k]


def transform_factor(factor, Py_ssize_t n, a, jacobian, side, out):
    """Write to `out` the Cholesky factor of Q'HQ, with the fixed variables last.

    `out` may be `factor`. Returns the diagonal of T.
    """
    cdef ReducedHessian f = ReducedHessian.__new__(ReducedHessian)
    f.bind(n, a, jacobian)
    f.bind_hessian(factor)
    side = side.copy()
    cdef int64_t *sides = integers(side, f.total)
    cdef double *result = reals(out, n * n)
    cdef Py_ssize_t j, k
    with nogil:
        f.factorize(sides)
        for k in range(f.nrows):
            copy(f.nfree, f.Y + (f.nrows - 1 - k) * n, f.Z + (f.nz + k) * n)
        if not f.z_is_identity:
            for k in range(f.nfree):
                clear(n - f.nfree, f.Z + k * n + f.nfree)
            for k in range(f.nfree, n):
                clear(n, f.Z + k * n)
                f.Z[k * n + k] = 1
        for j in range(n):
            if sides[j] > INACTIVE:
                f.free[f.nfree] = j
                f.nfree += 1
        f.nz = n
        f.factorize_hessian()
        copy(n * n, f.Rz, result)
        for k in range(n):
            if result[k * (n + 1)] < 0:
                scale(n - k, -1, result + k * (n + 1))
    return [f.U[k * (f.capacity + 1)] for k in range(f.nrows)]
