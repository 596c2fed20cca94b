"""The Hessian's triangular factor R. Column k of R belongs to variable order[k].

With general constraints that is the variables' own order, so R does not change with the working
set. With bounds only there is no room for a second triangle. The free variables then come first,
which makes the reduced Hessian's factor the leading part of R itself.

A QP may also be posed with no R, for H = I.
"""

cimport cython
cimport numpy as cnp
from libc.string cimport memcpy, memmove

from ..buffers.arrays cimport reals
from ..linalg.blas cimport (
    STRIP, Rotation, add_combination, clear, copy, diagonal_ratio, dot, eliminate, is_zero,
    rotate, set_unit_vectors, times, times_strip,
)
from ..linalg.dense cimport (
    CANCELLATION, Reflectors, add_gram, add_product, cholesky, plain, spend, transposed,
)
from ..linalg.scratch cimport Scratch
from .kept cimport NOTHING, Kept, is_bounds_only, read_indices

cnp.import_array()


@cython.final
cdef class Hessian(Scratch):
    cdef int prepare_to_restrict(self, Reflectors reflectors) except -1:
        cdef Py_ssize_t n = self.n
        self.reflectors, self.panel_height = reflectors, min(n, 128 if n > 800 else 64)
        self.columns = self.new_ints(2 * n)
        self.panel = self.new_reals(self.panel_height * n)
        self.panel_product = self.new_reals(self.panel_height * n)
        return 0

    cdef void gather(self, const double *vector, double *ordered) noexcept nogil:
        cdef int k
        for k in range(self.n):
            ordered[k] = vector[self.order[k]]

    cdef void scatter(self, const double *ordered, double *vector) noexcept nogil:
        cdef int k
        for k in range(self.n):
            vector[self.order[k]] = ordered[k]

    cdef double multiply(self, const double *vector, double *out) noexcept nogil:
        """out = H v, in one pass over R. Returns v'Hv."""
        cdef Py_ssize_t i = 0, n = self.n
        cdef double *v = self.ordered
        self.gather(vector, v)
        if self.R == NULL:
            self.scatter(v, out)
            return dot(n, v, v)
        clear(n, self.product)
        while i < n:
            times_strip(i, n, self.R, n, v)
            add_combination(
                min(STRIP, n - i), n - i, 1, self.R + i * (n + 1), n, v + i, self.product + i
            )
            i += STRIP
        self.scatter(self.product, out)
        return dot(n, v, v)

    cdef double curvature(self, const double *vector) noexcept nogil:
        """v'Hv"""
        self.gather(vector, self.ordered)
        if self.R != NULL:
            times(self.n, self.R, self.n, self.ordered)
        return dot(self.n, self.ordered, self.ordered)

    cdef bint is_diagonal(self) noexcept nogil:
        cdef Py_ssize_t i, n = self.n
        for i in range(n):
            if not is_zero(n - i - 1, self.R + i * (n + 1) + 1):
                return False
        return True

    cdef void move(self, int source, int target) noexcept nogil:
        """Give the variable at one place in the order another. H stays the same."""
        cdef int variable = self.order[source]
        if source < target:
            memmove(self.order + source, self.order + source + 1, (target - source) * sizeof(int))
        else:
            memmove(self.order + target + 1, self.order + target, (source - target) * sizeof(int))
        self.order[target] = variable
        move_column(self.n, self.R, self.n, source, target)

    cdef int put_first(self, int count, int *variables) except -1 with gil:
        """Bring these variables to the front, and sort them as they then stand."""
        cdef Py_ssize_t k, n = self.n, chosen = 0, others = count
        cdef Scratch scratch = Scratch.__new__(Scratch)
        cdef int *order = scratch.new_ints(n)
        cdef double *factor = scratch.new_reals(n * n)
        clear(n, self.product)
        for k in range(count):
            self.product[variables[k]] = 1
        for k in range(n):
            if self.product[self.order[k]]:
                order[chosen] = variables[chosen] = self.order[k]
                chosen += 1
            else:
                order[others] = self.order[k]
                others += 1
        with nogil:
            self.restrict(n, order, n, NULL, factor)
        copy(n * n, factor, self.R)
        memcpy(self.order, order, n * sizeof(int))
        return 0

    cdef int restrict(
        self, int count, const int *variables, int nz, const double *Z, double *out
    ) except -1 nogil:
        """Write the factor of Z'HZ to the first nz rows of `out`.

        The nz vectors of Z have an element for each of `variables`. NULL stands for the identity.
        """
        cdef Py_ssize_t i, k, n = self.n, first = 0, skipped = 0, height
        cdef int *places = self.columns + n
        cdef bint is_leading = Z == NULL
        if self.R == NULL:
            set_unit_vectors(nz, nz, out, n, 0)
            return 0
        for k in range(n):
            places[self.order[k]] = k
        for k in range(count):
            self.columns[k] = places[variables[k]]
            is_leading &= self.columns[k] == k
        for k in range(nz):
            if is_leading:
                copy(nz, self.R + k * n, out + k * n)
            else:
                clear(nz, out + k * n)
        if is_leading or nz == 0:
            return 0
        cdef bint is_diagonal = self.is_diagonal()
        if is_diagonal and (Z == NULL or diagonal_ratio(n, self.R, n) == 1):  # Z is orthonormal.
            for k in range(nz):
                out[k * (n + 1)] = self.R[self.columns[k] * (n + 1)]
            return 0

        cdef int rows = count if is_diagonal else n  # of R Z, less those that are zero
        while first < rows:
            height = min(self.panel_height, rows - first)
            if is_diagonal:
                self.scale_panel(first, height, nz, Z)
            else:
                skipped = self.form_panel(first, count, nz, Z)
            add_gram(height, nz - skipped, self.panel_product + skipped, out + skipped * (n + 1), n)
            first += height
        if cholesky(0, nz, out, n, CANCELLATION):
            return 0

        # Forming Z'HZ lost too many digits. The QR factorization of R Z is slower, and loses none.
        first = 0
        while first < n:
            self.form_panel(first, count, nz, Z)
            height = min(self.panel_height, n - first)
            for k in range(nz):
                for i in range(height):
                    out[k * n + first + i] = self.panel_product[i * n + k]
            first += height
        self.reflectors.triangularize(nz, n, out, NULL, 0)
        for k in range(nz):
            for i in range(k):
                out[i * n + k], out[k * n + i] = out[k * n + i], 0
        return 0

    cdef bint extend(
        self, const int *variables, int known, const double *Q, double *out
    ) except -1 nogil:
        """`restrict` to all n vectors of Q, when `out` already has the factor for the first few.

        False if Cholesky's method loses too many digits. R must be in the variables' own order.
        """
        cdef Py_ssize_t i, k, n = self.n, first = known, height
        for k in range(n):
            clear(n - known if k < known else n, out + k * n + (known if k < known else 0))
        while first < n:
            height = min(self.panel_height, n - first)
            for i in range(height):
                for k in range(n):
                    self.panel[i * n + variables[k]] = Q[(first + i) * n + k]
            self.multiply_panel(height)
            for i in range(height):
                for k in range(n):
                    self.panel_product[i * n + k] = self.panel[i * n + variables[k]]
            add_product(
                first + height, height, n, 1, plain(Q, n), transposed(self.panel_product, n),
                out + first, n,
            )
            first += height
        return cholesky(known, n, out, n, CANCELLATION)

    cdef int multiply_panel(self, int height) except -1 nogil:
        """Replace each vector v in the panel with H v."""
        cdef Py_ssize_t k, first, size, n = self.n, block = self.panel_height
        clear(height * n, self.panel_product)
        for k in range((n + block - 1) // block):
            first, size = k * block, min(block, n - k * block)
            add_product(
                height, size, n - first, 1, plain(self.panel + first, n),
                transposed(self.R + first * (n + 1), n), self.panel_product + first, n,
            )
        clear(height * n, self.panel)
        for k in range((n + block - 1) // block):
            first, size = k * block, min(block, n - k * block)
            add_product(
                height, n - first, size, 1, plain(self.panel_product + first, n),
                plain(self.R + first * (n + 1), n), self.panel + first, n,
            )
        return 0

    cdef void scale_panel(self, int first, int height, int nz, const double *Z) noexcept nogil:
        """For a diagonal R, the rows of R Z that come from Z's elements `first` and on."""
        cdef Py_ssize_t i, k, n = self.n
        for i in range(height):
            self.panel[i] = self.R[self.columns[first + i] * (n + 1)]
        for k in range(nz):
            for i in range(height):
                self.panel_product[i * n + k] = self.panel[i] * Z[k * n + first + i]

    cdef int form_panel(self, int first, int count, int nz, const double *Z) except -1 nogil:
        """Some rows of R Z, from `first` on. Returns how many leading columns are sure zeros."""
        cdef Py_ssize_t i, k, n = self.n, height = min(self.panel_height, n - first), skipped = 0
        cdef double *gathered = self.panel_product if Z == NULL else self.panel
        spend(<double>height * count)
        for i in range(height):
            for k in range(count):
                gathered[i * n + k] = self.R[(first + i) * n + self.columns[k]]
        while skipped < count and self.columns[skipped] < first:
            skipped += 1
        if Z == NULL:
            return skipped
        for i in range(height):
            clear(nz, self.panel_product + i * n)
        add_product(
            height, nz, count - skipped, 1, plain(gathered + skipped, n),
            transposed(Z + skipped, n), self.panel_product, n,
        )
        return 0


cdef Hessian identity_hessian(Py_ssize_t n):
    cdef Hessian self = Hessian.__new__(Hessian)
    cdef int k
    self.n, self.order = n, self.new_ints(n)
    self.ordered, self.product = self.new_reals(n), self.new_reals(n)
    for k in range(n):
        self.order[k] = k
    return self


cdef Hessian open_hessian(object factor, Py_ssize_t n, Kept kept):
    """An order that is damaged gives way to the variables' own, and then nothing is kept."""
    cdef Hessian self = identity_hessian(n)
    self.R = reals(factor, n * n)
    if is_bounds_only(kept) and kept.header.extent != NOTHING:
        if not read_indices(n, kept.variables, 0, n, self.order):
            kept.header.extent = NOTHING
            return open_hessian(factor, n, kept)
    return self


cdef void move_column(int n, double *R, Py_ssize_t ld, int source, int target) noexcept nogil:
    """Move a column of a triangle, shift those between, and make it a triangle again."""
    cdef Py_ssize_t k, start
    cdef double moved
    cdef double *row
    cdef Rotation rotation
    if source < target:
        for k in range(target + 1):
            row, start = R + k * ld, max(source, k - 1)
            moved = row[source]
            memmove(row + start, row + start + 1, (target - start) * sizeof(double))
            row[target] = moved
            if k > source:
                rotation = eliminate(row - ld + k - 1, row + k - 1)
                rotate(n - k, rotation, row - ld + k, row + k)
    elif source > target:
        for k in range(source, -1, -1):
            row, start = R + k * ld, max(target, k)
            moved = row[source]
            memmove(row + start + 1, row + start, (source - start) * sizeof(double))
            row[start] = 0
            row[target] = moved
            if target <= k < source:
                rotation = eliminate(row + target, row + ld + target)
                rotate(n - k - 1, rotation, row + k + 1, row + ld + k + 1)
