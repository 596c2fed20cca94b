"""A QP's factorization: a Basis, a Hessian, and the factor Rz of Z'HZ, kept in step with both.

It outlives a call in `kept`. The next call updates it to its own working set, in O(n^2) a
change. The nonlinear rows have moved by then, so each leaves and enters again. It is formed afresh
only if so much has changed that this is less work, or if a trial shows that error has built up.
"""

cimport cython
cimport numpy as cnp
from libc.math cimport fabs, sqrt
from libc.stdint cimport int64_t
from libc.string cimport memmove

from ..buffers.arrays cimport integers, new_vector, reals, size_of
from ..linalg.blas cimport (
    axpy, clear, copy, dot, larger, norm, scale, set_unit_vectors, solve, solve_transpose,
)
from ..linalg.dense cimport CANCELLATION, spend
from ..linalg.scratch cimport Scratch
from .basis cimport Basis, irregular, new_basis
from .hessian cimport Hessian, identity_hessian, move_column, open_hessian
from .kept cimport (
    BASIS, EVERYTHING, NOTHING, Header, Kept, is_bounds_only, is_index, open_kept, read_indices,
    write_indices,
)
from .sides cimport EQUALITY, INACTIVE
from .sweeps cimport sweep_down, sweep_up, sweep_up_product

cnp.import_array()

# The relative error allowed in a curvature from Rz: as much as a fresh one may have.
cdef double CURVATURE_ERROR = 1e-9
cdef double FACTOR_ERROR = 1e-13
# A trial costs a third of a QP and error grows slowly, so factors that pass one skip a few.
cdef int TRUST = 5
cdef object NO_ROWS = new_vector(0)

cdef enum:
    REDUNDANT = -1  # beside true and false, in `is_held`


@cython.final
cdef class Factors(Scratch):
    cdef int restore(self) except -1:
        """Take up what was kept, unless an index in it is wrong."""
        cdef Basis basis = self.basis
        cdef Header header = self.kept.header[0]
        cdef int n = basis.n
        if not (
            is_index(header.extent, BASIS, EVERYTHING + 1)
            and is_index(header.nfree, 0, n + 1)
            and is_index(header.nrows, 0, min(<int>header.nfree, basis.total - n) + 1)
        ):
            return 0
        basis.nfree, basis.nrows = <int>header.nfree, <int>header.nrows
        basis.nz = basis.nfree - basis.nrows
        basis.z_is_identity = is_bounds_only(self.kept) or header.z_is_identity != 0
        self.is_inherited = (
            not (basis.z_is_identity and basis.nrows)
            and read_indices(basis.nfree, self.kept.variables, 0, n, basis.free)
            and read_indices(basis.nrows, self.kept.rows, n, basis.total, basis.rows)
        )
        self.has_rz = self.is_inherited and header.extent == EVERYTHING
        self.trust = <int>header.trust if is_index(header.trust, 0, TRUST + 1) else 0
        return 0

    cdef void keep(self) noexcept nogil:
        if is_bounds_only(self.kept):
            self.keep_order()
        elif self.kept.header != NULL:
            self.basis.Z()
            write_indices(self.basis.nfree, self.basis.free, self.kept.variables)
            write_indices(self.basis.nrows, self.basis.rows, self.kept.rows)
            self.kept.header[0] = Header(
                EVERYTHING if self.has_rz else BASIS, self.basis.nfree, self.basis.nrows,
                self.basis.z_is_identity, self.trust,
            )

    cdef void keep_order(self) noexcept nogil:
        """R means nothing without its order, so that is written at once whenever it changes."""
        write_indices(self.basis.n, self.hessian.order, self.kept.variables)
        self.kept.header[0] = Header(EVERYTHING, self.basis.nfree, 0, 1, 0)

    cdef int adopt(self, int64_t *side) except -1 nogil:
        """Fit the working set in `side`, and drop from it the rows that are dependent."""
        self.has_half_step = False
        if self.kept.rows != NULL:
            self.kept.header.extent = NOTHING  # until `keep`, in case of an interruption
        if not (self.is_inherited and self.revise(side)):
            self.has_rz, self.trust = False, 0
            self.basis.factorize(side)
        self.is_inherited = False
        return 0

    cdef bint revise(self, int64_t *side) except -1 nogil:
        """`adopt`, by updates. False if it is better to start afresh."""
        cdef int i, k, stage, changes = 0, n = self.basis.n, total = self.basis.total
        cdef int linear = n + self.basis.nclin
        cdef int *is_held = self.is_held
        for i in range(total):
            is_held[i] = i < n
        for k in range(self.basis.nfree):
            is_held[self.basis.free[k]] = False
        for k in range(self.basis.nrows):
            is_held[self.basis.rows[k]] = True
        for i in range(linear, total):
            changes += is_held[i] + (side[i] > INACTIVE)
        if changes > most_updates(n):
            return False
        if self.trust:
            self.trust -= 1
        elif total > n and not self.is_accurate():
            return False
        self.mark_redundant(side)
        for i in range(linear):
            changes += (is_held[i] != 0) != (side[i] > INACTIVE)
        # Without Rz to save, updates compete only with the QR factorization of the rows.
        if changes > min(most_updates(n), total if self.has_rz else self.basis.nrows // 4):
            return False

        for i in range(total - 1, -1, -1):
            if is_held[i] > 0 and (i >= linear or side[i] <= INACTIVE):
                self.remove(i)
                is_held[i] = False
                spend(<double>n * n)
        for stage in range(3):  # in the order of a fresh start: bounds, equalities, the rest
            for i in range(0 if stage == 0 else n, n if stage == 0 else total):
                if is_held[i] or side[i] <= INACTIVE or stage == 1 and side[i] != EQUALITY:
                    continue
                is_held[i] = 1 if self.add(i, NULL) else REDUNDANT
                if i < n and is_held[i] == REDUNDANT:
                    return False
                spend(<double>n * n)
        for i in range(n, total):
            if is_held[i] == REDUNDANT:
                side[i] = INACTIVE
        return True

    cdef void mark_redundant(self, const int64_t *side) noexcept nogil:
        """Such an equality asks to enter every time. One vector in Z's range finds them all."""
        cdef int i, k, n = self.basis.n
        cdef double length = -1
        cdef const double *normal
        for i in range(n, n + self.basis.nclin):
            if side[i] != EQUALITY or self.is_held[i]:
                continue
            if length < 0:
                for k in range(self.basis.nz):
                    self.coefficients[k] = irregular(k) - 0.5
                self.basis.expand(self.coefficients, self.image)
                length = norm(n, self.image)
            normal = self.basis.normal(i)
            if fabs(dot(n, normal, self.image)) <= FACTOR_ERROR * length * norm(n, normal):
                self.is_held[i] = REDUNDANT

    cdef bint is_accurate(self) noexcept nogil:
        """Try the factors on one vector. False if the basis fails. If Rz does, it is dropped."""
        cdef int k, n = self.basis.n, nz = self.basis.nz
        cdef double *null_vector = self.image
        cdef double *w = self.coefficients
        for k in range(nz):
            w[k] = irregular(k) - 0.5
        cdef double expected = dot(nz, w, w)
        if self.has_rz:
            solve(nz, self.Rz, n, w)
        self.basis.expand(w, null_vector)
        if self.has_rz:
            self.has_rz = (
                fabs(self.hessian.curvature(null_vector) - expected) <= CURVATURE_ERROR * expected
            )
        self.trust = TRUST if self.has_rz else 0
        cdef double length = norm(n, null_vector)
        if not fabs(length - norm(nz, w)) <= FACTOR_ERROR * length:
            return False
        if nz:
            scale(n, 1 / length, null_vector)
        return self.basis.fits_linear_rows(null_vector)

    cdef int form_hessian(self) except -1 nogil:
        if self.has_rz:
            return 0
        if is_bounds_only(self.kept):
            self.hessian.put_first(self.basis.nfree, self.basis.free)
            self.keep_order()
        else:
            self.hessian.restrict(
                self.basis.nfree, self.basis.free, self.basis.nz,
                NULL if self.basis.z_is_identity else self.basis.Z(), self.Rz,
            )
        self.has_rz = True
        return 0

    cdef void newton_direction(self, const double *reduced, double *d) noexcept nogil:
        """d = -Z inv(Z'HZ) reduced"""
        cdef int n = self.basis.n, nz = self.basis.nz
        cdef double *dz = self.coefficients
        if not self.has_half_step:
            copy(nz, reduced, self.half_step)
            solve_transpose(nz, self.Rz, n, self.half_step)
            self.has_half_step = True
        copy(nz, self.half_step, dz)
        scale(nz, -1, dz)
        solve(nz, self.Rz, n, dz)
        self.basis.expand(dz, d)

    cdef bint add(self, int i, double *reduced) noexcept nogil:
        """Put a constraint in the working set, or return False if it is dependent.

        With Rz, a vector Z'v in `reduced` follows the change, unless that is NULL.
        """
        cdef int place = 0, n = self.basis.n, last = self.basis.nz - 1
        cdef bint drops_column = i < n and self.basis.z_is_identity
        if i < n:
            place = self.basis.fix_variable(i)
        elif not self.basis.add_row(i):
            place = -1
        if place < 0 or not self.has_rz:
            return place >= 0
        if not drops_column:
            self.reflect(reduced)
            return True
        self.has_half_step = False
        if reduced != NULL:
            memmove(reduced + place, reduced + place + 1, (last - place) * sizeof(double))
        if is_bounds_only(self.kept):
            self.hessian.move(place, last)
            self.keep_order()
        else:
            move_column(last + 1, self.Rz, n, place, last)
        return True

    cdef void remove(self, int i) noexcept nogil:
        """Take a constraint from the working set."""
        cdef int place = self.basis.nfree
        self.has_half_step = False
        if i < self.basis.n:
            self.basis.free_variable(i)
        else:
            self.basis.delete_row(i)
        if self.has_rz and is_bounds_only(self.kept):
            while self.hessian.order[place] != i:
                place += 1
            self.hessian.move(place, self.basis.nfree - 1)
            self.keep_order()
        elif self.has_rz:
            self.append_column()

    cdef void reflect(self, double *reduced) noexcept nogil:
        """Follow the reflection that has just taken a column from Z, in Rz and in a vector Z'v."""
        cdef int n = self.basis.n, count = self.basis.nz + 1
        cdef double tau = self.basis.tau
        cdef double *u = self.basis.reflector
        if reduced != NULL:
            axpy(count, -tau * dot(count, u, reduced), u, reduced)
        cdef double *follower = self.half_step if self.has_half_step else NULL
        axpy(count, -tau * sweep_up_product(count, self.Rz, n, u, follower), u, self.Rz)
        sweep_down(count, count, self.Rz, n, follower)

    cdef void append_column(self) noexcept nogil:
        """Border Rz for the column z that Z has just gained."""
        cdef Py_ssize_t k, n = self.basis.n, last = self.basis.nz - 1
        cdef double *r = self.column
        cdef double *w = self.coefficients
        if self.basis.z_is_identity:
            set_unit_vectors(1, n, self.image, n, self.basis.free[last])
        else:
            self.basis.unpack(self.basis.Z() + last * n, self.image)
        cdef double whole = self.hessian.multiply(self.image, self.image)
        self.basis.project(self.image, r)
        solve_transpose(last, self.Rz, n, r)
        cdef double square = whole - dot(last, r, r)
        if not square > CANCELLATION * whole:
            # The pivot is also |R v|, for the part v of z that is conjugate to the older columns.
            copy(last, r, w)
            solve(last, self.Rz, n, w)
            w[last] = -1
            self.basis.expand(w, self.image)
            square = larger(self.hessian.curvature(self.image), 1e-32 * whole)
        r[last] = sqrt(square)
        clear(last, self.Rz + last * n)
        for k in range(last + 1):
            self.Rz[k * n + last] = r[k]

    cdef void follow_update(self, const double *b, const double *v) noexcept nogil:
        """Follow in Rz the change of R to R + u v', given b = R'u for the unit vector u.

        R Z = W Rz for some orthonormal W. In the basis W, with one more vector for the rest of u,
        u is (w, sqrt(1 - w'w)) where Rz'w = Z'b. So Rz too changes by a matrix of rank one.
        """
        cdef Py_ssize_t n = self.basis.n, nz = self.basis.nz
        cdef double *w = self.column
        self.basis.project_pair(b, v, w, self.coefficients)
        solve_transpose(nz, self.Rz, n, w)
        cdef double rest = 1 - dot(nz, w, w)
        if not rest > -CURVATURE_ERROR:
            self.kept.header.extent, self.kept.header.trust = BASIS, 0
            return
        w[nz] = sqrt(larger(0, rest))
        clear(nz, self.Rz + nz * n)
        axpy(nz, sweep_up(nz, self.Rz, n, w), self.coefficients, self.Rz)
        sweep_down(nz + 1, nz, self.Rz, n, NULL)


cdef Factors assemble(Py_ssize_t n, object a, object jacobian, Kept kept):
    cdef Factors self = Factors.__new__(Factors)
    cdef Basis basis = new_basis(n, a, jacobian)
    self.basis, self.kept = basis, kept
    self.column, self.image = self.new_reals(n + 1), self.new_reals(n)
    self.coefficients, self.is_held = self.new_reals(n), self.new_ints(basis.total)
    self.half_step = self.new_reals(n)
    if kept.header == NULL:
        self.Rz = self.new_reals((n + 1) * n)
        if basis.total > n:
            basis.place(self.new_reals(n * n), self.Rz)
    elif is_bounds_only(kept) != (basis.total == n):
        raise ValueError("the kept factors are not the size for this problem")
    elif basis.total > n:
        self.Rz = kept.triangles
        basis.place(kept.Q, self.Rz)
    return self


cdef Factors new_factors(Py_ssize_t n, object a, object jacobian):
    """With no Hessian, and for one call only."""
    return assemble(n, a, jacobian, Kept(NULL, NULL, NULL, NULL, NULL))


cdef Factors open_basis(object kept, Py_ssize_t n, object a):
    """With no Hessian, for the linear constraints alone. Bounds by themselves need no basis."""
    if kept is None or not size_of(a):
        return new_factors(n, a, NO_ROWS)
    cdef Factors self = assemble(n, a, NO_ROWS, open_kept(kept, n))
    if self.kept.header != NULL:
        self.restore()
    self.has_rz = False
    return self


cdef Factors open_factors(object factor, object kept, Py_ssize_t n, object a, object jacobian):
    cdef Factors self = assemble(n, a, jacobian, open_kept(kept, n))
    if factor is None and not is_bounds_only(self.kept):
        self.hessian = identity_hessian(n)
    else:
        self.hessian = open_hessian(factor, n, self.kept)
    self.hessian.prepare_to_restrict(self.basis.reflectors)
    if is_bounds_only(self.kept):
        self.Rz = self.hessian.R
    if self.kept.header != NULL:
        self.restore()
    return self


def transform_factor(factor, kept, a, jacobian, side, out):
    """Write to `out` the Cholesky factor of Q'HQ, with the fixed variables last.

    Returns the diagonal of T. If `out` is `factor`, then nothing is kept any more.
    """
    cdef Py_ssize_t j, k, n = len(factor)
    cdef Factors f = open_factors(factor, kept, n, a, jacobian)
    cdef Hessian hessian = f.hessian
    if out is not factor or is_bounds_only(f.kept):
        f = new_factors(n, a, jacobian)
    cdef Basis basis = f.basis
    side = side.copy()
    cdef int64_t *sides = integers(side, basis.total)
    cdef double *result = reals(out, n * n)
    with nogil:
        f.adopt(sides)
    t_diagonal = [basis.U[k * (basis.back + 1)] for k in range(basis.nrows)]
    cdef bint is_bordered
    cdef double *Q = NULL if basis.z_is_identity else basis.Z()
    with nogil:
        if Q != NULL:
            memmove(Q + basis.nz * n, Q + (n - basis.nrows) * n, basis.nrows * n * sizeof(double))
            for k in range(basis.nfree):
                clear(n - basis.nfree, Q + k * n + basis.nfree)
            set_unit_vectors(n - basis.nfree, n, Q + basis.nfree * n, n, basis.nfree)
        for j in range(n):
            if sides[j] > INACTIVE:
                basis.free[basis.nfree] = j
                basis.nfree += 1
        # Bordering Rz is less work while it is the larger part.
        is_bordered = Q != NULL and f.has_rz and 2 * basis.nz > n
        if not (is_bordered and hessian.extend(basis.free, basis.nz, Q, f.Rz)):
            hessian.restrict(n, basis.free, n, Q, f.Rz)
        copy(n * n, f.Rz, result)
        for k in range(n):
            if result[k * (n + 1)] < 0:
                scale(n - k, -1, result + k * (n + 1))
    if out is factor:
        kept[:1] = NOTHING
    return t_diagonal
