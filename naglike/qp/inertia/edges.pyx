"""The lengths of the edges, for choosing the steepest.

A working constraint's edge is the shortest move that changes it by 1, and the others not at all.
If the rows of W are the working normals, the squared lengths are the diagonal of inv(W W').
Let another normal be W'u plus a part of length s outside their span. Admitting it adds (u / s)^2
to that diagonal, and its own element is 1 / s^2.
"""

from ...linalg.blas cimport clear, dot
from ...linalg.dense cimport spend
from ..sides cimport INACTIVE
from .working_set cimport WorkingSet

cdef double MOST_EDGE_ERROR = 0.5  # Cancellation builds up in the updates.


cdef class Edges(WorkingSet):
    cdef int prepare_edges(self) except -1:
        self.edge, self.overlap = self.new_reals(self.total), self.new_reals(self.total)
        self.normal = self.new_reals(self.n)
        return 0

    cdef int measure_edges(self) except -1 nogil:
        """An edge's element j is its constraint's weight in the unit vector j."""
        cdef int i, k
        for i in range(self.total):
            self.edge[i] = i < self.n and self.side[i] > INACTIVE
        clear(self.n, self.normal)
        for k in range(self.basis.nfree):
            self.normal[self.basis.free[k]] = 1
            self.resolve(self.normal, self.overlap)
            self.normal[self.basis.free[k]] = 0
            self.shift_edges(1)
            spend(<double>self.n * self.basis.nrows)
        self.knows_edges = True
        return 0

    cdef double separation(self, int i) noexcept nogil:
        """Return s^2 for a constraint outside the working set, and leave its u in `overlap`."""
        cdef const double *normal = self.normal
        if i < self.n:
            clear(self.n, self.normal)
            self.normal[i] = 1
        else:
            normal = self.basis.normal(i)
        self.basis.project(normal, self.overlap)
        cdef double square = dot(self.basis.nz, self.overlap, self.overlap)
        self.resolve(normal, self.overlap)
        return square

    cdef void shift_edges(self, double factor) noexcept nogil:
        cdef int i
        cdef double *edge = self.edge
        cdef const double *u = self.overlap
        for i in range(self.total):
            edge[i] += factor * u[i] * u[i]

    cdef void remove(self, int i) noexcept nogil:
        WorkingSet.remove(self, i)
        if not self.knows_edges:
            return
        cdef double square = self.separation(i)
        self.shift_edges(-1 / square)
        self.knows_edges = MOST_EDGE_ERROR < square * self.edge[i] < 1 / MOST_EDGE_ERROR

    cdef bint admit(self, int i, int side) noexcept nogil:
        cdef double square = self.separation(i) if self.knows_edges else 0
        if not WorkingSet.admit(self, i, side):
            return False
        if self.knows_edges:
            self.shift_edges(1 / square)
            self.edge[i] = 1 / square
        return True
