"""Named fields over flat buffers: the descriptors of a solve's State and of its Parts.

They are compiled because a reverse-communication call binds a new State for each request.
"""

cimport numpy as cnp
from cpython.object cimport PyObject_GenericSetAttr
from libc.stdint cimport int64_t

from .arrays cimport integers, reals, size_of

cnp.import_array()


cdef class Buffers:
    """`plan` has a row (is integer, offset, rows or -1, columns) for each View."""

    def __init__(self, plan, counters, scalars, iwork, work):
        self.plan, self.counters, self.scalars = plan, counters, scalars
        self.iwork, self.work, self.parts = iwork, work, {}
        self.view_count = size_of(plan) // 4
        self.counter_count, self.scalar_count = size_of(counters), size_of(scalars)
        self.iwork_count, self.work_count = size_of(iwork), size_of(work)
        self.plan_data = integers(plan, size_of(plan))
        self.counter_data = integers(counters, self.counter_count)
        self.scalar_data = reals(scalars, self.scalar_count)
        self.iwork_data = integers(iwork, self.iwork_count)
        self.work_data = reals(work, self.work_count)

    def __getitem__(self, kind):
        return self.part(kind)

    cdef Buffers part(self, object kind):
        """The Part of this kind, made on first use."""
        cdef Part part = self.parts.get(kind)
        if part is None:
            part = self.parts[kind] = Part.__new__(kind)
            part.share(self)
        return part

    cdef int64_t *counter_at(self, Field field) except NULL:
        return self.counter_data + within(field, self.counter_count)

    cdef double *scalar_at(self, Field field) except NULL:
        return self.scalar_data + within(field, self.scalar_count)

    cdef const int64_t *place_of(self, Field view) except NULL:
        cdef const int64_t *row = self.plan_data + 4 * within(view, self.view_count)
        cdef Py_ssize_t end = row[1] + (row[2] if row[2] >= 0 else 1) * row[3]
        if row[1] < 0 or end > (self.iwork_count if row[0] else self.work_count):
            raise IndexError("the buffer is too short for this field")
        return row

    cdef int64_t *integers_at(self, Field view) except NULL:
        return self.iwork_data + self.place_of(view)[1]

    cdef double *reals_at(self, Field view) except NULL:
        return self.work_data + self.place_of(view)[1]


cdef class Part(Buffers):
    """The fields that one job keeps in a solve's buffers."""

    cdef void share(self, Buffers whole) noexcept:
        self.plan, self.counters, self.scalars = whole.plan, whole.counters, whole.scalars
        self.iwork, self.work = whole.iwork, whole.work
        self.plan_data, self.view_count = whole.plan_data, whole.view_count
        self.counter_data, self.counter_count = whole.counter_data, whole.counter_count
        self.scalar_data, self.scalar_count = whole.scalar_data, whole.scalar_count
        self.iwork_data, self.iwork_count = whole.iwork_data, whole.iwork_count
        self.work_data, self.work_count = whole.work_data, whole.work_count


cdef class Field:
    def __init__(self, size_t slot):
        self.slot = slot


cdef class Integer(Field):
    def __get__(self, Buffers owner, _):
        return self if owner is None else owner.counter_data[within(self, owner.counter_count)]

    def __set__(self, Buffers owner not None, int64_t value):
        owner.counter_data[within(self, owner.counter_count)] = value


cdef class Real(Field):
    def __get__(self, Buffers owner, _):
        return self if owner is None else owner.scalar_data[within(self, owner.scalar_count)]

    def __set__(self, Buffers owner not None, double value):
        owner.scalar_data[within(self, owner.scalar_count)] = value


cdef class View(Field):
    """An array in `work` or `iwork`, made on first use and then kept on the owner."""

    cdef readonly str name

    @classmethod
    def __class_getitem__(cls, _):
        return cls

    def __set_name__(self, _, name):
        self.name = name

    def __get__(self, Buffers owner, _):
        if owner is None:
            return self
        cdef const int64_t *row = owner.place_of(self)
        cdef bint is_matrix = row[2] >= 0
        cdef cnp.npy_intp shape[2]
        shape[0], shape[1] = row[2] if is_matrix else row[3], row[3]
        if row[0]:
            view = cnp.PyArray_SimpleNewFromData(
                1 + is_matrix, shape, cnp.NPY_INT64, owner.iwork_data + row[1]
            )
        else:
            view = cnp.PyArray_SimpleNewFromData(
                1 + is_matrix, shape, cnp.NPY_FLOAT64, owner.work_data + row[1]
            )
        cnp.set_array_base(view, owner.iwork if row[0] else owner.work)
        PyObject_GenericSetAttr(owner, self.name, view)
        return view
