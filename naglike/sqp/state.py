"""What the loop remembers between requests, as named views over the caller's buffers.

Each other job declares a Part of its own beside its code, and `s[Merit]` is a solve's Merit.
Together they are a file format: a scalar keeps its slot, and an array its place. Add, never move.
The two sets of rules never run together, so their Parts may use the same slots.
"""

import numpy as np

from ..buffers.fields import Count, Integer, Real
from .kernels import state
from .layout import IntegerArray, RealArray, Sizes, lay_out
from .observer import Observer
from .protocol import OBJECTIVE, Inquiry, Integers, Reals, Request
from .settings import Settings

COUNTERS = 40
SCALARS = 40
# The bits that each counter needs, with a sign. Most hold a flag, a code or a count of a few.
WIDE = {3: 32, 4: 32, 5: 32, 33: 32, 20: 32, 26: 32, 27: 32, 28: 32, 10: 18, 6: 13}
WIDE |= {22: 16, 29: 16, 32: 16}
COUNTER_BITS = [WIDE.get(slot, 7) for slot in range(COUNTERS)]


class State(state.State):
    REQUESTS = tuple(tuple(Request(i, j) for j in range(4)) for i in range(4))

    # The iterate. The functions are the objective's terms, then the nonlinear constraints.
    point = RealArray(0, "total")  # (x, A x, c)
    x = point.head("n")
    multipliers = RealArray(1, "total")
    mu = multipliers.tail("ncnln")
    side = IntegerArray(2, "total")
    f = Real(0)
    g = RealArray(3, "n")
    values = RealArray(4, "functions")
    c = values.tail("ncnln")
    derivatives = RealArray(5, "functions", "n")
    objective_derivatives = derivatives.head("terms", "n")
    jacobian = derivatives.tail("ncnln", "n")

    lower = RealArray(6, "total")
    upper = RealArray(7, "total")
    c_lower = lower.tail("ncnln")
    c_upper = upper.tail("ncnln")

    # The point that may become the next iterate, x + alpha p. Differences are taken about it.
    move = RealArray(15, "total")  # (p, A p, J p)
    p = move.head("n")
    alpha = Real(8)
    trial_f = Real(1)
    trial_x = RealArray(8, "n")
    trial_values = RealArray(10, "functions")
    trial_c = trial_values.tail("ncnln")
    trial_derivatives = RealArray(11, "functions", "n")
    trial_objective_derivatives = trial_derivatives.head("terms", "n")
    trial_objective_row = trial_derivatives.head("n")
    trial_jacobian = trial_derivatives.tail("ncnln", "n")
    refreshing = Integer(18)  # The trial point is no step: it is the first, or the iterate again.

    # The request. Values come back in `reply`, and derivatives in `trial_derivatives`.
    phase = Integer(0)
    objective_need = Integer(1)
    constraint_need = Integer(2)
    query = RealArray(12, "n")
    wanted = IntegerArray(13, "functions")
    wanted_constraints = wanted.tail("ncnln")
    reply = RealArray(14, "functions")
    constraint_reply = reply.tail("ncnln")
    pending = Integer(31)  # for whoever drives the engine

    # Progress.
    method = Integer(36)  # the rules now running
    anchor = RealArray(21, "n")  # the caller's start, once checked within its bounds
    major = Integer(3)
    minors = Integer(4)
    subproblems = Integer(33)
    evaluations = Integer(5)
    events = Integer(6)
    has_values = Integer(7)
    has_feasible_point = Integer(8)
    restarts = Integer(11)  # from another first point
    escapes = Integer(15)  # from a point that seemed infeasible
    fallback = Integer(12)  # the verdict, should the coming search fail
    last_step = Real(2)
    inquiries = Count(34)  # those made since the last step
    precision = Real(27)  # of the functions: as it was given, or as it was found to be

    # The engine's units, in the caller's. `rescaling.py` changes them.
    unit = RealArray(27, "total")
    x_unit = unit.head("n")
    f_unit = Real(28)
    first_f = Real(31)  # in the caller's units
    rescalings = Integer(38)

    def __init__(
        self,
        sizes: Sizes,
        settings: Settings,
        a: Reals,
        R: Reals,
        buffers: tuple[Integers, Reals, Integers, Reals] | None = None,
        observer: "Observer[State] | None" = None,
        y: Reals | None = None,
    ) -> None:
        """`buffers` are (counters, scalars, iwork, work), zeroed for a new solve."""
        self.layout = plan, iwork_length, work_length = lay_out(sizes)
        if buffers is None:
            counters, iwork = np.zeros(COUNTERS, np.int64), np.zeros(iwork_length, np.int64)
            buffers = counters, np.zeros(SCALARS), iwork, np.zeros(work_length)
        state.State.__init__(self, plan, buffers, sizes, settings)
        self.sizes = sizes
        self.settings = settings
        self.a = self.callers_a = a
        self.R = R
        self.observer = observer
        self.y = self.callers_y = y

    def rows(self, group: int) -> slice:
        """Where a group lies among the functions."""
        terms = self.sizes.terms
        return slice(0, terms) if group == OBJECTIVE else slice(terms, terms + self.sizes.ncnln)

    def is_first(self, inquiry: Inquiry) -> bool:
        """True once an iterate, so that no doubt is looked into twice."""
        before = self.inquiries
        self.inquiries |= inquiry
        return not before & inquiry
