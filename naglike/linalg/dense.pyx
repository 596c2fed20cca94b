"""Matrix products, and the Cholesky and QR factorizations, done in pieces. Storage is by rows.

LAPACK's own would not do. Ctrl-C cannot interrupt them; its unpivoted QR cannot pass over a
dependent vector; and they wake the BLAS's threads at sizes where that is a loss (see blas.pxd).
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport sqrt
from scipy.linalg.cython_blas cimport dgemm, dsyrk
from scipy.linalg.cython_lapack cimport dlarfg

from .blas cimport add_combination, clear, copy, dots, norm, scale, set_unit_vectors
from .scratch cimport Scratch

cdef enum:
    TILE = 64  # OpenBLAS gives a product of TILE^3 multiplications, or fewer, to one thread.
    BLOCK = 32
    FEW = 256  # multiplications, for which a loop is quicker than a call

# A product this large takes longer than waking threads does, even on a busy machine.
WORTH_THREADS = 1e8
# Cholesky's method is kept while each squared pivot retains this fraction of its diagonal.
CANCELLATION = 1e-7
cdef double SIGNAL_INTERVAL = 2e7
cdef double effort = 0  # Threads share it, which only moves the moment of a check.


cdef int spend(double multiplications) except -1 nogil:
    """Count work done, and let Ctrl-C through after every so much."""
    global effort
    effort += multiplications
    if effort > SIGNAL_INTERVAL:
        effort = 0
        with gil:
            PyErr_CheckSignals()
    return 0


cdef inline double *corner(Matrix A, Py_ssize_t row, Py_ssize_t column) noexcept nogil:
    return A.data + (column * A.ld + row if A.is_transposed else row * A.ld + column)


cdef int add_product(
    int height, int width, int depth, double factor, Matrix A, Matrix B, double *C, int ld
) except -1 nogil:
    """C += factor A B, where A is height by depth and B is depth by width."""
    cdef int i, j, k, rows, columns, terms
    cdef int tall = TILE, wide = TILE, deep = TILE
    cdef double one = 1, total
    if <double>height * width * depth <= FEW:
        for i in range(height):
            for j in range(width):
                total = 0
                for k in range(depth):
                    total += corner(A, i, k)[0] * corner(B, k, j)[0]
                C[<Py_ssize_t>i * ld + j] += factor * total
        return 0
    if <double>height * width * depth >= WORTH_THREADS:
        tall, wide, deep = 64 * TILE, 64 * TILE, 4 * TILE
    elif depth <= TILE // 2:
        wide = 2 * TILE
        deep = TILE // 2
    elif min(height, width) <= TILE // 2:
        deep = 2 * TILE
    for i in range((height + tall - 1) // tall):
        rows = min(tall, height - i * tall)
        for k in range((depth + deep - 1) // deep):
            terms = min(deep, depth - k * deep)
            for j in range((width + wide - 1) // wide):
                columns = min(wide, width - j * wide)
                dgemm(
                    "T" if B.is_transposed else "N", "T" if A.is_transposed else "N",
                    &columns, &rows, &terms, &factor, corner(B, k * deep, j * wide), &B.ld,
                    corner(A, i * tall, k * deep), &A.ld, &one,
                    C + <Py_ssize_t>i * tall * ld + j * wide, &ld,
                )
                spend(<double>rows * columns * terms)
    return 0


cdef int add_gram(int depth, int n, const double *P, double *C, int ld) except -1 nogil:
    """C += P'P in the upper triangle, for P depth by n. The lower triangle is spoilt."""
    cdef int first = 0
    cdef double one = 1, work = 0.5 * depth * n * n
    if work >= WORTH_THREADS:
        dsyrk("L", "N", &n, &depth, &one, <double *>P, &ld, &one, C, &ld)
        return spend(work)
    while first < n:
        add_product(
            min(BLOCK, n - first), n - first, depth, 1, transposed(P + first, ld),
            plain(P + first, ld), C + first * (<Py_ssize_t>ld + 1), ld,
        )
        first += BLOCK
    return 0


cdef bint cholesky(int known, int n, double *H, int ld, double least) except -1 nogil:
    """Replace H, given by its upper triangle, with its factor, whose `known` first columns it has.

    Gives up, and returns False, at a squared pivot with less than `least` of its diagonal.
    """
    cdef Py_ssize_t i, k, size, start, first = 0
    cdef double diagonal[BLOCK]
    cdef double above[BLOCK]
    cdef double *row
    while first < n:
        size, start = min(BLOCK, (known if first < known else n) - first), max(first, known)
        for k in range(size):
            diagonal[k] = H[(first + k) * (ld + 1)]
        add_product(
            size, n - start, first, -1, transposed(H + first, ld), plain(H + start, ld),
            H + first * ld + start, ld,
        )
        for k in range(first, first + size):
            row, start = H + k * ld, max(k, known)
            for i in range(first, k):
                above[i - first] = H[i * ld + k]
            add_combination(
                k - first, n - start, -1, H + first * ld + start, ld, above, row + start
            )
            if k >= known:
                if not (row[k] > 0 and row[k] > least * diagonal[k - first]):
                    return False
                row[k], start = sqrt(row[k]), k + 1
                clear(k, row)
            scale(n - start, 1 / row[k], row + start)
        first += size
    return True


cdef double make_reflector(int n, double *x) noexcept nogil:
    """Replace x with its signed length, and then the tail of v. Returns tau of I - tau v v'."""
    cdef int one = 1
    cdef double tau
    dlarfg(&n, x, x + 1, &one, &tau)
    return tau


@cython.final
cdef class Reflectors(Scratch):
    """Householder's QR factorization. A block of reflections is I - W'V, applied from the right."""

    cdef int triangularize(
        self, int count, int height, double *vectors, int *labels, double dependent
    ) except -1 nogil:
        """Leave in vector k column k of the triangle, and then its reflector. Returns the rank.

        With `labels`, a vector is passed over if no more than the fraction `dependent` of it lies
        outside the span of those before. Its label then moves behind those of the others.
        """
        cdef Py_ssize_t ld = self.ld
        cdef int first, length, tail, rank = 0, k = 0
        cdef double *x
        while k < count and rank < height:
            first, length = rank, height - rank
            while k < count and rank < min(height, first + self.block):
                x, tail = vectors + k * ld, height - rank
                dots(rank - first, length, self.W, ld, x + first, self.weights)
                add_combination(rank - first, length, -1, self.V, ld, self.weights, x + first)
                if labels == NULL or norm(tail, x + rank) > dependent * norm(height, x):
                    self.tau[rank] = make_reflector(tail, x + rank)
                    self.join(first, rank, height, x)
                    if k > rank:
                        copy(height, x, vectors + rank * ld)
                        labels[rank], labels[k] = labels[k], labels[rank]
                    rank += 1
                k += 1
            self.apply(rank - first, length, self.W, self.V, count - k, vectors + k * ld + first)
        return rank

    cdef int form_q(self, int rank, int height, double *vectors) except -1 nogil:
        """Replace what `triangularize` left with all `height` columns of the orthogonal factor."""
        cdef Py_ssize_t ld = self.ld
        cdef int k, size, first = (rank - 1) // self.block * self.block
        set_unit_vectors(height - rank, height, vectors + rank * ld, ld, rank)
        # Backwards, so that a block skips the columns and the elements that it leaves alone.
        while rank and first >= 0:
            size = min(self.block, rank - first)
            for k in range(first, first + size):
                self.join(first, k, height, vectors + k * ld)
            set_unit_vectors(size, height, vectors + first * ld, ld, first)
            self.apply(
                size, height - first, self.V, self.W, height - first, vectors + first * (ld + 1)
            )
            first -= self.block
        return 0

    cdef void join(self, int first, int k, int height, const double *vector) noexcept nogil:
        """Put reflector k in the block that began with reflector `first`."""
        cdef Py_ssize_t ld = self.ld, size = k - first, length = height - first
        cdef double *v = self.V + size * ld
        cdef double *w = self.W + size * ld
        clear(size, v)
        v[size] = 1
        copy(height - k - 1, vector + k + 1, v + size + 1)
        dots(size, length, self.V, ld, v, self.weights)
        copy(length, v, w)
        add_combination(size, length, -1, self.W, ld, self.weights, w)
        scale(length, self.tau[k], w)

    cdef int apply(
        self, int size, int length, const double *left, const double *right, int count,
        double *vectors,
    ) except -1 nogil:
        """vectors -= vectors left' right, a few at a time so that they stay in the cache."""
        cdef int rows, ld = self.ld
        cdef int strip = count if <double>count * length * size >= WORTH_THREADS else BLOCK
        while count > 0:
            rows = min(strip, count)
            clear(<Py_ssize_t>rows * size, self.weights)
            add_product(
                rows, size, length, 1, plain(vectors, ld), transposed(left, ld), self.weights, size
            )
            add_product(
                rows, length, size, -1, plain(self.weights, size), plain(right, ld), vectors, ld
            )
            vectors, count = vectors + <Py_ssize_t>rows * ld, count - rows
        return 0


cdef Reflectors new_reflectors(int n):
    """For at most n vectors, n apart."""
    cdef Reflectors self = Reflectors.__new__(Reflectors)
    self.ld, self.block = n, min(n, 2 * BLOCK if n > 1200 else BLOCK if n > 200 else BLOCK // 2)
    cdef Py_ssize_t room = <Py_ssize_t>self.block * n
    self.tau, self.weights = self.new_reals(n), self.new_reals(room)
    self.V, self.W = self.new_reals(room), self.new_reals(room)
    return self
