"""The orthogonal factors of a working set, and their O(n^2) updates.

Constraints are numbered bounds first, then linear rows, then nonlinear rows. A bound in the
working set fixes its variable. With C the working rows restricted to the free variables,

    C' = Y U,    C Z = 0,    (Y Z) orthogonal,    U upper triangular.

This is the TQ factorization C Q = (0 T), with Q = (Z, Y reversed) and T = U' reversed.
Y and Z are stored by columns, n apart; their row k belongs to variable free[k].
"""

cimport numpy as cnp
from libc.math cimport copysign, fabs
from libc.stdint cimport int64_t
from libc.string cimport memmove
from scipy.linalg.cython_lapack cimport dgemqrt, dgeqrt

from .arrays cimport reals, size_of
from .blas cimport (
    Rotation, add_combination, axpy, clear, copy, dots, eliminate, norm, rotate, solve,
    solve_transpose,
)
from .scratch cimport Scratch
from .sides cimport AT_LOWER, AT_UPPER, EQUALITY, INACTIVE

cnp.import_array()

# A normal depends on the working set when this fraction of it, or less, lies outside its span.
cdef double DEPENDENT = 1e-11
cdef int BLOCK = 32
# Below this, LAPACK's overhead costs more than adding the rows one by one.
cdef double LEAST_BLOCKED_WORK = 1e4


cdef class Basis(Scratch):
    cdef int bind(self, Py_ssize_t n, object a, object jacobian) except -1:
        if n < 1 or n + (size_of(a) + size_of(jacobian)) // n > 1 << 30:
            raise ValueError("the problem's size is out of range")
        self.n, self.nclin, self.ncnln = n, size_of(a) // n, size_of(jacobian) // n
        self.total = self.n + self.nclin + self.ncnln
        self.a = reals(a, self.nclin * n)
        self.jacobian = reals(jacobian, self.ncnln * n)
        self.capacity = min(self.n, self.nclin + self.ncnln)
        self.free = self.new_ints(n)
        self.rows = self.new_ints(self.total - n)
        self.Y = self.new_reals(n * self.capacity)
        self.Z = self.new_reals(n * n if self.capacity else 0)
        self.U = self.new_reals(<Py_ssize_t>self.capacity * self.capacity)
        self.reflector = self.new_reals(n)
        self.packed = self.new_reals(n)
        self.extra = self.new_reals(n)
        self.block = self.new_reals(min(BLOCK, self.capacity) * self.capacity)
        self.block_work = self.new_reals(min(BLOCK, self.capacity) * n)
        return 0

    cdef const double *normal(self, int i) noexcept nogil:
        """The gradient of general constraint i."""
        cdef Py_ssize_t row = i - self.n
        if row < self.nclin:
            return self.a + row * self.n
        return self.jacobian + (row - self.nclin) * self.n

    cdef void fill_rows(self, double *vector) noexcept nogil:
        """Extend a vector v of variables to (v, A v, J v)."""
        cdef int n = self.n
        dots(self.nclin, n, self.a, n, vector, vector + n)
        dots(self.ncnln, n, self.jacobian, n, vector, vector + n + self.nclin)

    cdef void pack(self, const double *vector, double *packed) noexcept nogil:
        cdef int k
        for k in range(self.nfree):
            packed[k] = vector[self.free[k]]

    cdef void project(self, const double *vector, double *reduced) noexcept nogil:
        """reduced = Z' vector"""
        if self.z_is_identity:
            self.pack(vector, reduced)
        else:
            self.pack(vector, self.packed)
            dots(self.nz, self.nfree, self.Z, self.n, self.packed, reduced)

    cdef void expand(self, const double *reduced, double *vector) noexcept nogil:
        """vector = Z reduced"""
        cdef int k
        if not self.z_is_identity:
            clear(self.nfree, self.packed)
            add_combination(self.nz, self.nfree, 1, self.Z, self.n, reduced, self.packed)
            reduced = self.packed
        clear(self.n, vector)
        for k in range(self.nfree):
            vector[self.free[k]] = reduced[k]

    cdef void correct(self, double *residuals, double *vector) noexcept nogil:
        """Add to vector the least change that raises the working rows by residuals (destroyed)."""
        cdef int k
        solve_transpose(self.nrows, self.U, self.capacity, residuals)
        clear(self.nfree, self.packed)
        add_combination(self.nrows, self.nfree, 1, self.Y, self.n, residuals, self.packed)
        for k in range(self.nfree):
            vector[self.free[k]] += self.packed[k]

    cdef void resolve(self, const double *vector, double *multipliers) noexcept nogil:
        """Write vector as a least-squares combination of the working set's normals."""
        cdef int k
        self.pack(vector, self.packed)
        dots(self.nrows, self.nfree, self.Y, self.n, self.packed, self.extra)
        solve(self.nrows, self.U, self.capacity, self.extra)
        copy(self.n, vector, multipliers)
        clear(self.total - self.n, multipliers + self.n)
        for k in range(self.nrows):
            multipliers[self.rows[k]] = self.extra[k]
            axpy(self.n, -self.extra[k], self.normal(self.rows[k]), multipliers)
        for k in range(self.nfree):
            multipliers[self.free[k]] = 0

    cdef void factorize(self, int64_t *side) noexcept nogil:
        """Start from the working set in `side`, and drop from it the rows that are dependent."""
        cdef int i, k, count = 0
        self.nfree = 0
        for i in range(self.n):
            if side[i] <= INACTIVE:
                self.free[self.nfree] = i
                self.nfree += 1
        for i in range(self.n, self.total):
            if side[i] == EQUALITY:
                self.rows[count] = i
                count += 1
        for i in range(self.n, self.total):
            if side[i] == AT_LOWER or side[i] == AT_UPPER:
                self.rows[count] = i
                count += 1
        self.nrows = count
        cdef double work = <double>count * self.nfree * self.nfree
        if work > LEAST_BLOCKED_WORK and count <= self.nfree and self.factorize_at_once():
            return
        self.nrows, self.nz, self.z_is_identity = 0, self.nfree, True
        for k in range(count):
            i = self.rows[k]
            if not self.add_row(i):
                side[i] = INACTIVE

    cdef bint factorize_at_once(self) noexcept nogil:
        """A blocked QR factorization of all the rows. False if they are dependent."""
        cdef int k, j, info, block = min(BLOCK, self.nrows)
        cdef Py_ssize_t n = self.n, ld = self.capacity
        cdef double *reflectors = self.Z  # Z has room for all of Q, and is not needed until last.
        for k in range(self.nrows):
            self.pack(self.normal(self.rows[k]), reflectors + k * n)
            self.extra[k] = norm(self.nfree, reflectors + k * n)
        dgeqrt(
            &self.nfree, &self.nrows, &block, reflectors, &self.n, self.block, &block,
            self.block_work, &info,
        )
        for k in range(self.nrows):
            if not fabs(reflectors[k * n + k]) > DEPENDENT * self.extra[k]:
                return False
            clear(k, self.U + k * ld)
            for j in range(k, self.nrows):
                self.U[k * ld + j] = reflectors[j * n + k]

        self.nz, self.z_is_identity = self.nfree - self.nrows, False
        cdef double *null_space = self.Z + self.nrows * n
        set_unit_columns(self.nfree, self.nrows, self.Y, n, 0)
        set_unit_columns(self.nfree, self.nz, null_space, n, self.nrows)
        cdef int first, width, height, count
        # Backwards, so that a block of reflectors skips the columns of Y that it leaves alone.
        first = (self.nrows - 1) // block * block
        while first >= 0:
            width, height = min(block, self.nrows - first), self.nfree - first
            count = self.nrows - first
            dgemqrt(
                "L", "N", &height, &count, &width, &width, reflectors + first * n + first, &self.n,
                self.block + first * block, &block, self.Y + first * n + first, &self.n,
                self.block_work, &info,
            )
            first -= block
        dgemqrt(
            "L", "N", &self.nfree, &self.nz, &self.nrows, &block, reflectors, &self.n,
            self.block, &block, null_space, &self.n, self.block_work, &info,
        )
        memmove(self.Z, null_space, self.nz * n * sizeof(double))
        return True

    cdef void store_z(self) noexcept nogil:
        """Z is left implicit until the first row enters, so bounds alone need no room for it."""
        if self.z_is_identity:
            set_unit_columns(self.nfree, self.nz, self.Z, self.n, 0)
            self.z_is_identity = False

    cdef bint isolate(self, double length) noexcept nogil:
        """Reflect Z so that only its last column meets a normal v, given Z'v in `reflector`.

        Leaves the reflection I - tau u u' in `tau` and `reflector`. False if v is dependent.
        """
        cdef double *u = self.reflector
        cdef int k, last = self.nz - 1
        cdef double size = norm(self.nz, u)
        if not size > DEPENDENT * length:
            return False
        for k in range(self.nz):
            u[k] /= size
        self.tau = 1 / (1 + fabs(u[last]))
        u[last] += copysign(1, u[last])
        clear(self.nfree, self.packed)
        add_combination(self.nz, self.nfree, self.tau, self.Z, self.n, u, self.packed)
        for k in range(self.nz):
            axpy(self.nfree, -u[k], self.packed, self.Z + <Py_ssize_t>k * self.n)
        return True

    cdef bint add_row(self, int i) noexcept nogil:
        """Move one direction from Z to Y. False, with nothing changed, if row i is dependent."""
        cdef Py_ssize_t n = self.n, ld = self.capacity, k = self.nrows, j
        if self.nz == 0 or k == ld:
            return False
        self.store_z()
        self.pack(self.normal(i), self.extra)
        dots(self.nz, self.nfree, self.Z, n, self.extra, self.reflector)
        if not self.isolate(norm(self.nfree, self.extra)):
            return False
        self.nz -= 1
        copy(self.nfree, self.Z + self.nz * n, self.Y + k * n)
        dots(k + 1, self.nfree, self.Y, n, self.extra, self.packed)
        clear(k, self.U + k * ld)
        for j in range(k + 1):
            self.U[j * ld + k] = self.packed[j]
        self.rows[k] = i
        self.nrows += 1
        return True

    cdef int fix_variable(self, int j) noexcept nogil:
        """Return the place that j had among the free variables, or -1 if its bound is dependent."""
        cdef Py_ssize_t n = self.n, ld = self.capacity, k, last = self.nfree - 1
        cdef int place = 0
        while self.free[place] != j:
            place += 1
        if self.z_is_identity:
            memmove(self.free + place, self.free + place + 1, (last - place) * sizeof(int))
            self.nfree = self.nz = last
            return place

        for k in range(self.nz):
            self.reflector[k] = self.Z[k * n + place]
        if not self.isolate(1):
            return -1
        self.nz -= 1
        # Rotate the isolated column against Y until it is the unit vector of j, then drop both.
        cdef double *z = self.Z + self.nz * n
        cdef double pivot, entry
        cdef Rotation rotation
        clear(self.nrows, self.extra)
        for k in range(self.nrows - 1, -1, -1):
            pivot, entry = z[place], self.Y[k * n + place]
            rotation = eliminate(&pivot, &entry)
            rotate(self.nfree, rotation, z, self.Y + k * n)
            rotate(self.nrows - k, rotation, self.extra + k, self.U + k * ld + k)
            self.Y[k * n + place] = self.Y[k * n + last]
        for k in range(self.nz):
            self.Z[k * n + place] = self.Z[k * n + last]
        self.free[place] = self.free[last]
        self.nfree = last
        return place

    cdef void delete_row(self, int i) noexcept nogil:
        """Move one direction from Y to the end of Z."""
        cdef Py_ssize_t n = self.n, ld = self.capacity, k, place = 0, last = self.nrows - 1
        cdef double *row
        cdef Rotation rotation
        while self.rows[place] != i:
            place += 1
        memmove(self.rows + place, self.rows + place + 1, (last - place) * sizeof(int))
        for k in range(self.nrows):
            row = self.U + k * ld + place
            memmove(row, row + 1, (last - place) * sizeof(double))
        for k in range(place, last):
            row = self.U + k * ld + k
            rotation = eliminate(row, row + ld)
            rotate(last - k - 1, rotation, row + 1, row + ld + 1)
            rotate(self.nfree, rotation, self.Y + k * n, self.Y + (k + 1) * n)
        copy(self.nfree, self.Y + last * n, self.Z + self.nz * n)
        self.nrows, self.nz = last, self.nz + 1

    cdef void free_variable(self, int j) noexcept nogil:
        """Give Z a last column that moves variable j."""
        cdef Py_ssize_t n = self.n, ld = self.capacity, k, place = self.nfree
        cdef double *z
        cdef Rotation rotation
        self.free[place] = j
        self.nfree += 1
        if not self.z_is_identity:
            for k in range(self.nz):
                self.Z[k * n + place] = 0
            z = self.Z + self.nz * n
            set_unit_columns(self.nfree, 1, z, n, place)
            for k in range(self.nrows):
                self.Y[k * n + place] = 0
                self.extra[k] = self.normal(self.rows[k])[j]
            for k in range(self.nrows):
                rotation = eliminate(self.U + k * ld + k, self.extra + k)
                rotate(self.nrows - k - 1, rotation, self.U + k * ld + k + 1, self.extra + k + 1)
                rotate(self.nfree, rotation, self.Y + k * n, z)
        self.nz += 1


cdef void set_unit_columns(
    int height, int count, double *columns, Py_ssize_t ld, int first
) noexcept nogil:
    cdef int k
    for k in range(count):
        clear(height, columns + k * ld)
        columns[k * ld + first + k] = 1
