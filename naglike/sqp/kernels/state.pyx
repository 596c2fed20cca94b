"""The base of the engine's State: pointers to the fields that `../state.py` declares.

Compiled code takes a State whole, which spares each call a dozen arrays and their checks.
"""

cimport numpy as cnp

from ...buffers.arrays cimport data_of, new_vector, reals
from ...buffers.fields cimport Buffers
from ...linalg.blas cimport copy
from .codes cimport NOTHING

cnp.import_array()


cdef class State(Buffers):
    def __init__(self, plan, buffers, sizes, settings):
        Buffers.__init__(self, plan, *buffers)
        self.n, self.nclin, self.ncnln, self.terms = sizes
        self.linear, self.functions = self.n + self.nclin, self.terms + self.ncnln
        self.total, self.settings = self.linear + self.ncnln, vars(settings)
        kind = type(self)
        self.point = self.reals_at(kind.point)
        self.x = self.reals_at(kind.x)
        self.multipliers = self.reals_at(kind.multipliers)
        self.mu = self.reals_at(kind.mu)
        self.g = self.reals_at(kind.g)
        self.values = self.reals_at(kind.values)
        self.c = self.reals_at(kind.c)
        self.derivatives = self.reals_at(kind.derivatives)
        self.jacobian = self.reals_at(kind.jacobian)
        self.lower = self.reals_at(kind.lower)
        self.upper = self.reals_at(kind.upper)
        self.c_lower = self.reals_at(kind.c_lower)
        self.c_upper = self.reals_at(kind.c_upper)
        self.move = self.reals_at(kind.move)
        self.p = self.reals_at(kind.p)
        self.trial_x = self.reals_at(kind.trial_x)
        self.trial_g_array = new_vector(self.n)  # It is formed and used between two requests.
        self.trial_g = data_of(self.trial_g_array)
        self.trial_values = self.reals_at(kind.trial_values)
        self.trial_c = self.reals_at(kind.trial_c)
        self.trial_derivatives = self.reals_at(kind.trial_derivatives)
        self.trial_jacobian = self.reals_at(kind.trial_jacobian)
        self.query = self.reals_at(kind.query)
        self.reply = self.reals_at(kind.reply)
        self.x0 = self.reals_at(kind.x0)
        self.unit = self.reals_at(kind.unit)
        self.side = self.integers_at(kind.side)
        self.wanted = self.integers_at(kind.wanted)
        self.f = self.scalar_at(kind.f)
        self.trial_f = self.scalar_at(kind.trial_f)
        self.alpha = self.scalar_at(kind.alpha)
        self.f_unit = self.scalar_at(kind.f_unit)
        self.precision = self.scalar_at(kind.precision)
        self.phase = self.counter_at(kind.phase)
        self.objective_need = self.counter_at(kind.objective_need)
        self.constraint_need = self.counter_at(kind.constraint_need)
        self.major = self.counter_at(kind.major)
        self.minors = self.counter_at(kind.minors)
        self.evaluations = self.counter_at(kind.evaluations)
        self.events = self.counter_at(kind.events)
        self.is_rescaled = self.counter_at(kind.is_rescaled)

    @property
    def a(self):
        return self.rows_array

    @a.setter
    def a(self, a):
        self.A, self.rows_array = reals(a, self.nclin * self.n), a

    cpdef ask(self, int need, then):
        """Ask for every function at the trial point."""
        cdef Py_ssize_t i
        copy(self.n, self.trial_x, self.query)
        for i in range(self.functions):
            self.wanted[i] = 1
        return self.ask_for(
            need if self.settings.sense else NOTHING, need if self.ncnln else NOTHING, then
        )

    cpdef ask_for(self, int objective, int constraints, then):
        """Ask for the functions in `wanted`, at `query`."""
        self.objective_need[0], self.constraint_need[0] = objective, constraints
        self.phase[0] = then
        return self.REQUESTS[objective][constraints]
