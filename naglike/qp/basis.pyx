"""The orthogonal factors of a working set, and their O(n^2) updates.

Constraints are numbered bounds first, then linear rows, then nonlinear rows. A bound in the
working set fixes its variable. With C the working rows restricted to the free variables,

    C' = Y U,    C Z = 0,    (Y Z) orthogonal,    U upper triangular.

This is the TQ factorization C Q = (0 T), with Q = (Z, Y reversed) and T = U' reversed.
Y and Z are stored by columns, n apart; their row k belongs to variable free[k]. Y and U run
backwards through memory, so that Y can share a square with Z, and U with the reduced Hessian.
"""

cimport cython
cimport numpy as cnp
from libc.math cimport copysign, fabs, sqrt
from libc.stdint cimport int64_t
from libc.string cimport memmove

from ..buffers.arrays cimport reals, size_of
from ..linalg.blas cimport (
    Rotation, add_combination, axpy, clear, copy, dot, dots, dots_twice, eliminate, is_zero, norm,
    rotate, set_unit_vectors, solve, solve_transpose, times,
)
from ..linalg.dense cimport new_reflectors, spend
from ..linalg.scratch cimport Scratch
from .sides cimport AT_LOWER, AT_UPPER, EQUALITY, INACTIVE
from .sweeps cimport update_and_combine

cnp.import_array()

# A normal depends on the working set when this fraction of it, or less, lies outside its span.
cdef double DEPENDENT = 1e-11
# The relative error that updates may leave in the factors: a hundred times that of fresh ones.
cdef double DRIFT = 1e-13
# Below this, the overhead of blocks costs more than adding the rows one by one.
cdef double LEAST_BLOCKED_WORK = 1e4


@cython.final
cdef class Basis(Scratch):
    cdef void place(self, double *Q, double *triangles) noexcept:
        """Q is n by n, and `triangles` has a row more."""
        cdef Py_ssize_t n = self.n
        self.Q, self.Y, self.U, self.back = Q, Q + (n - 1) * n, triangles + n * n, -n

    cdef double *Z(self) noexcept nogil:
        """Up to date. A reflection waits for `expand`, which often follows, to share its pass."""
        cdef Py_ssize_t k
        for k in range(self.waiting):
            axpy(self.nfree, self.shares[k], self.change, self.Q + k * self.n)
        self.waiting = 0
        return self.Q

    cdef const double *normal(self, int i) noexcept nogil:
        """The gradient of general constraint i."""
        cdef Py_ssize_t row = i - self.n
        if row < self.nclin:
            return self.a + row * self.n
        return self.jacobian + (row - self.nclin) * self.n

    cdef void fill_rows(self, double *vector) noexcept nogil:
        """Extend a vector v of variables to (v, A v, J v)."""
        cdef int n = self.n
        if is_zero(n, vector):
            clear(self.total - n, vector + n)
            return
        dots(self.nclin, n, self.a, n, vector, vector + n)
        dots(self.ncnln, n, self.jacobian, n, vector, vector + n + self.nclin)

    cdef void pack(self, const double *vector, double *packed) noexcept nogil:
        cdef int k
        for k in range(self.nfree):
            packed[k] = vector[self.free[k]]

    cdef void unpack(self, const double *packed, double *vector) noexcept nogil:
        cdef int k
        clear(self.n, vector)
        for k in range(self.nfree):
            vector[self.free[k]] = packed[k]

    cdef void project(self, const double *vector, double *reduced) noexcept nogil:
        """reduced = Z' vector. It changes nothing, so an observer's calls leave no trace."""
        if self.z_is_identity:
            self.pack(vector, reduced)
            return
        self.pack(vector, self.packed)
        dots(self.nz, self.nfree, self.Q, self.n, self.packed, reduced)
        if self.waiting:
            axpy(self.waiting, dot(self.nfree, self.change, self.packed), self.shares, reduced)

    cdef double project_on_last(self, const double *vector) noexcept nogil:
        """The last element of Z' vector."""
        if self.z_is_identity:
            return vector[self.free[self.nz - 1]]
        self.pack(vector, self.packed)
        return dot(self.nfree, self.Z() + <Py_ssize_t>(self.nz - 1) * self.n, self.packed)

    cdef void project_pair(
        self, const double *first, const double *second, double *of_first, double *of_second
    ) noexcept nogil:
        """`project` for two vectors, in one pass over Z."""
        self.pack(first, of_first if self.z_is_identity else self.packed)
        self.pack(second, of_second if self.z_is_identity else self.extra)
        if not self.z_is_identity:
            dots_twice(
                self.nz, self.nfree, self.Z(), self.n, self.packed, self.extra, of_first, of_second
            )

    cdef double projected_norm(self, const double *vector) noexcept nogil:
        """|Z' vector|"""
        cdef const double *y
        cdef int k
        if not self.y_is_thin():
            self.project(vector, self.extra)
            return norm(self.nz, self.extra)
        self.pack(vector, self.packed)
        for k in range(self.nrows):
            y = self.Y + k * self.back
            axpy(self.nfree, -dot(self.nfree, y, self.packed), y, self.packed)
        return norm(self.nfree, self.packed)

    cdef bint y_is_thin(self) noexcept nogil:
        """Whether Z Z' is quicker to apply as I - Y Y'."""
        return self.nz > 2 * self.nrows + 32

    cdef void expand(self, const double *reduced, double *vector) noexcept nogil:
        """vector = Z reduced"""
        if self.z_is_identity:
            self.unpack(reduced, vector)
            return
        clear(self.nfree, self.packed)
        if self.waiting:
            update_and_combine(
                self.nz, self.nfree, self.Q, self.n, self.shares, self.change, reduced, self.packed
            )
            self.waiting = 0
        else:
            add_combination(self.nz, self.nfree, 1, self.Q, self.n, reduced, self.packed)
        self.unpack(self.packed, vector)

    cdef void correct(self, double *residuals, double *vector) noexcept nogil:
        """Add to vector the least change that raises the working rows by residuals (destroyed)."""
        cdef int k
        solve_transpose(self.nrows, self.U, self.back, residuals)
        clear(self.nfree, self.packed)
        add_combination(self.nrows, self.nfree, 1, self.Y, self.back, residuals, self.packed)
        for k in range(self.nfree):
            vector[self.free[k]] += self.packed[k]

    cdef void resolve(self, const double *vector, double *multipliers) noexcept nogil:
        """Write vector as a least-squares combination of the working set's normals."""
        cdef int k
        self.pack(vector, self.packed)
        dots(self.nrows, self.nfree, self.Y, self.back, self.packed, self.extra)
        solve(self.nrows, self.U, self.back, self.extra)
        copy(self.n, vector, multipliers)
        clear(self.total - self.n, multipliers + self.n)
        for k in range(self.nrows):
            multipliers[self.rows[k]] = self.extra[k]
            axpy(self.n, -self.extra[k], self.normal(self.rows[k]), multipliers)
        for k in range(self.nfree):
            multipliers[self.free[k]] = 0

    cdef int factorize(self, int64_t *side) except -1 nogil:
        """Start from the working set in `side`, and drop from it the rows that are dependent."""
        cdef int i, k, count = 0, tried = 0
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
        self.nrows, self.nz, self.z_is_identity, self.waiting = 0, self.nfree, True, 0
        if <double>count * self.nfree * self.nfree > LEAST_BLOCKED_WORK:
            tried = min(count, self.n)
            self.factorize_at_once(tried)
        for k in range(self.nrows, count):
            i = self.rows[k]
            if k < tried or not self.add_row(i):
                side[i] = INACTIVE
            spend(<double>self.nfree * self.nz)
        return 0

    cdef int factorize_at_once(self, int count) except -1 nogil:
        """A blocked QR factorization of the first `count` rows, less those that are dependent."""
        cdef Py_ssize_t j, k, n = self.n, nfree = self.nfree
        cdef double *Q = self.Q
        for k in range(count):
            self.pack(self.normal(self.rows[k]), Q + k * n)
        self.nrows = self.reflectors.triangularize(count, nfree, Q, self.rows, DEPENDENT)
        self.nz, self.z_is_identity = nfree - self.nrows, False
        for k in range(self.nrows):
            clear(k, self.U + k * self.back)
            for j in range(k, self.nrows):
                self.U[k * self.back + j] = Q[j * n + k]
        self.reflectors.form_q(self.nrows, nfree, Q)
        for k in range(nfree // 2):
            copy(nfree, Q + k * n, self.packed)
            copy(nfree, Q + (nfree - 1 - k) * n, Q + k * n)
            copy(nfree, self.packed, Q + (nfree - 1 - k) * n)
        if nfree < n:
            for k in range(self.nrows):
                copy(nfree, Q + (nfree - 1 - k) * n, self.Y + k * self.back)
        return 0

    cdef bint fits_linear_rows(self, const double *null_vector) noexcept nogil:
        """Whether C Z = 0 and C' = Y U still hold, tried on one vector each.

        `null_vector` is an arbitrary unit vector in the range of Z, or zero.
        """
        cdef int k
        cdef double length
        cdef double *weights = self.reflector
        cdef double *error = self.extra
        clear(self.nfree, error)
        clear(self.nrows, weights)
        for k in range(self.nrows):
            if self.rows[k] < self.n + self.nclin:
                self.pack(self.normal(self.rows[k]), self.packed)
                length = norm(self.nfree, self.packed)
                if not fabs(dot(self.n, self.normal(self.rows[k]), null_vector)) < DRIFT * length:
                    return False
                weights[k] = irregular(k) / length
                axpy(self.nfree, weights[k], self.packed, error)
        times(self.nrows, self.U, self.back, weights)
        add_combination(self.nrows, self.nfree, -1, self.Y, self.back, weights, error)
        return norm(self.nfree, error) <= DRIFT * sqrt(self.nrows)

    cdef void store_z(self) noexcept nogil:
        """Z is left implicit until the first row enters, so bounds alone need no room for it."""
        if self.z_is_identity:
            set_unit_vectors(self.nz, self.nfree, self.Z(), self.n, 0)
            self.z_is_identity = False

    cdef bint isolate(self, double length, int place) noexcept nogil:
        """Reflect Z so that only its last column meets a normal v, and drop that column.

        Z'v is in `reflector`. v is the unit vector of the free variable at `place`, if any is.
        Leaves the reflection I - tau u u' in `tau` and `reflector`. False if v is dependent.
        """
        cdef double *u = self.reflector
        cdef double *Z = self.Q
        cdef double *Zu = self.change
        cdef const double *y
        cdef int k, last = self.nz - 1
        cdef double size = norm(self.nz, u)
        if not size > DEPENDENT * length:
            return False
        for k in range(self.nz):
            u[k] /= size
        self.tau = 1 / (1 + fabs(u[last]))
        cdef double sign = copysign(1, u[last])
        u[last] += sign
        clear(self.nfree, Zu)
        if place >= 0 and size > 0.5 and self.y_is_thin():  # Z Z'v does not cancel.
            Zu[place] = 1 / size
            for k in range(self.nrows):
                y = self.Y + k * self.back
                axpy(self.nfree, -y[place] / size, y, Zu)
            axpy(self.nfree, sign, Z + <Py_ssize_t>last * self.n, Zu)
        else:
            add_combination(self.nz, self.nfree, 1, Z, self.n, u, Zu)
        for k in range(self.nz):
            self.shares[k] = -self.tau * u[k]
        axpy(self.nfree, self.shares[last], Zu, Z + <Py_ssize_t>last * self.n)
        self.nz = self.waiting = last
        return True

    cdef bint add_row(self, int i) noexcept nogil:
        """Move one direction from Z to Y. False, with nothing changed, if row i is dependent."""
        cdef Py_ssize_t n = self.n, ld = self.back, k = self.nrows, j
        if self.nz == 0:
            return False
        self.store_z()
        self.pack(self.normal(i), self.extra)
        dots(self.nz, self.nfree, self.Z(), n, self.extra, self.reflector)
        if not self.isolate(norm(self.nfree, self.extra), -1):
            return False
        memmove(self.Y + k * ld, self.Q + self.nz * n, self.nfree * sizeof(double))
        clear(k, self.U + k * ld)
        for j in range(k + 1):
            self.U[j * ld + k] = dot(self.nfree, self.Y + j * ld, self.extra)
        self.rows[k] = i
        self.nrows += 1
        return True

    cdef int fix_variable(self, int j) noexcept nogil:
        """Return the place that j had among the free variables, or -1 if its bound is dependent."""
        cdef Py_ssize_t n = self.n, ld = self.back, k, last = self.nfree - 1
        cdef int place = 0
        while self.free[place] != j:
            place += 1
        if self.z_is_identity:
            memmove(self.free + place, self.free + place + 1, (last - place) * sizeof(int))
            self.nfree = self.nz = last
            return place

        cdef double *Z = self.Z()
        for k in range(self.nz):
            self.reflector[k] = Z[k * n + place]
        if not self.isolate(1, place):
            return -1
        # Rotate the isolated column against Y until it is the unit vector of j, then drop both.
        cdef double *z = Z + self.nz * n
        cdef double pivot, entry
        cdef Rotation rotation
        clear(self.nrows, self.extra)
        for k in range(self.nrows - 1, -1, -1):
            pivot, entry = z[place], self.Y[k * ld + place]
            rotation = eliminate(&pivot, &entry)
            rotate(self.nfree, rotation, z, self.Y + k * ld)
            rotate(self.nrows - k, rotation, self.extra + k, self.U + k * ld + k)
            self.Y[k * ld + place] = self.Y[k * ld + last]
        for k in range(self.nz):
            Z[k * n + place] = Z[k * n + last]
        self.change[place] = self.change[last]
        self.free[place] = self.free[last]
        self.nfree = last
        return place

    cdef void delete_row(self, int i) noexcept nogil:
        """Move one direction from Y to the end of Z."""
        cdef Py_ssize_t n = self.n, ld = self.back, k, place = 0, last = self.nrows - 1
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
            rotate(self.nfree, rotation, self.Y + k * ld, self.Y + (k + 1) * ld)
        memmove(self.Z() + self.nz * n, self.Y + last * ld, self.nfree * sizeof(double))
        self.nrows, self.nz = last, self.nz + 1

    cdef void free_variable(self, int j) noexcept nogil:
        """Give Z a last column that moves variable j."""
        cdef Py_ssize_t n = self.n, ld = self.back, k, place = self.nfree
        cdef double *Z = self.Z()
        cdef double *z
        cdef Rotation rotation
        self.free[place] = j
        self.nfree += 1
        if not self.z_is_identity:
            for k in range(self.nz):
                Z[k * n + place] = 0
            z = Z + self.nz * n
            set_unit_vectors(1, self.nfree, z, n, place)
            for k in range(self.nrows):
                self.Y[k * ld + place] = 0
                self.extra[k] = self.normal(self.rows[k])[j]
            for k in range(self.nrows):
                rotation = eliminate(self.U + k * ld + k, self.extra + k)
                rotate(self.nrows - k - 1, rotation, self.U + k * ld + k + 1, self.extra + k + 1)
                rotate(self.nfree, rotation, self.Y + k * ld, z)
        self.nz += 1


cdef Basis new_basis(Py_ssize_t n, object a, object jacobian):
    """It still needs a `place`, if there are rows."""
    if n < 1 or n + (size_of(a) + size_of(jacobian)) // n > 1 << 30:
        raise ValueError("the problem's size is out of range")
    cdef Basis self = Basis.__new__(Basis)
    self.n, self.nclin, self.ncnln = n, size_of(a) // n, size_of(jacobian) // n
    self.total = self.n + self.nclin + self.ncnln
    self.a, self.jacobian = reals(a, self.nclin * n), reals(jacobian, self.ncnln * n)
    self.free, self.rows = self.new_ints(n), self.new_ints(self.total - n)
    self.reflector, self.packed = self.new_reals(n), self.new_reals(n)
    self.shares, self.change = self.new_reals(n), self.new_reals(n)
    self.extra, self.reflectors = self.new_reals(n), new_reflectors(n)
    return self


cdef double irregular(int k) noexcept nogil:
    """A sequence in (0, 1) with no pattern that a problem's data would share."""
    cdef double multiple = (k + 1) * 0.6180339887498949
    return multiple - <int>multiple
