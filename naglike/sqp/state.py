"""What the loop remembers between requests, as named views over the caller's buffers.

Each other job declares a Part of its own beside its code. `layout.py` says where they all lie.
"""

from collections.abc import Callable

import numpy as np

from ..buffers.table import IntegerArray, RealArray
from .kernels import state
from .layout import COUNTERS, SCALARS, TABLE, Sizes, lay_out
from .observer import Observer
from .protocol import OBJECTIVE, Integers, Outcome, Reals, Request
from .settings import Settings


class State(state.State):
    REQUESTS = tuple(tuple(Request(i, j) for j in range(4)) for i in range(4))

    # The iterate. The functions are the objective's terms, then the nonlinear constraints.
    point = RealArray("total")  # (x, A x, c)
    x = point.head("n")
    multipliers = RealArray("total")
    mu = multipliers.tail("ncnln")
    side = IntegerArray("total")
    f: float
    g = RealArray("n")
    values = RealArray("functions")
    c = values.tail("ncnln")
    derivatives = RealArray("functions", "n")
    objective_derivatives = derivatives.head("terms", "n")
    jacobian = derivatives.tail("ncnln", "n")

    lower = RealArray("total")
    upper = RealArray("total")
    c_lower = lower.tail("ncnln")
    c_upper = upper.tail("ncnln")

    # The point that may become the next iterate, x + alpha p. Differences are taken about it.
    move = RealArray("total")  # (p, A p, J p)
    p = move.head("n")
    alpha: float
    trial_f: float
    trial_x = RealArray("n")
    trial_values = RealArray("functions")
    trial_c = trial_values.tail("ncnln")
    trial_derivatives = RealArray("functions", "n")
    trial_objective_derivatives = trial_derivatives.head("terms", "n")
    trial_objective_row = trial_derivatives.head("n")
    trial_jacobian = trial_derivatives.tail("ncnln", "n")
    refreshing: bool  # The trial point is no step: it is the first, or the iterate again.

    # The request. Values come back in `reply`, and derivatives in `trial_derivatives`.
    phase: int
    objective_need: int
    constraint_need: int
    query = RealArray("n")
    wanted = IntegerArray("functions")
    wanted_constraints = wanted.tail("ncnln")
    reply = RealArray("functions")
    constraint_reply = reply.tail("ncnln")
    # For whoever drives the engine: its own request, and a mark of the layout that it saved.
    pending: int
    mark: int

    # Progress.
    method: int  # the rules now running
    takeover: int  # the iteration at which the classic rules gave way
    x0 = RealArray("n")  # the caller's start, once checked within its bounds
    major: int
    minors: int
    logged_minors: int  # as of the last iteration
    subproblems: int
    evaluations: int
    events: int
    has_values: bool
    has_feasible_point: bool
    reason: int  # why the pass has ended, or will have should the coming search fail
    last_step: float
    precision: float  # of the functions: as it was given, or as it was found to be

    # The engine's units, in the caller's. `rescaling.py` changes them.
    unit = RealArray("total")
    x_unit = unit.head("n")
    f_unit: float
    first_f: float  # in the caller's units
    is_rescaled: bool
    units_are_measured: bool  # from the curvature, and not estimated

    scratch: object = None
    """What a job has worked out from the fields, and would have to again in a new State."""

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


TABLE.place(State)
Phases = dict[int, Callable[[State], Outcome]]
