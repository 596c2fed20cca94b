"""Everything that a solve remembers between requests, as named views over the caller's buffers.

This table is a file format. Scalars keep their slots, and arrays their order: add, never move.
The iterate, the multipliers and the working set come first.
"""

from typing import TYPE_CHECKING

import numpy as np

from .kernels.copies import assign
from .kernels.fields import Buffers, Integer, Real
from .layout import IntegerArray, RealArray, Sizes, lay_out
from .protocol import NOTHING, OBJECTIVE, Integers, Phase, Reals, Request
from .settings import Settings

if TYPE_CHECKING:
    from .observer import Observer

COUNTERS = 40
SCALARS = 40


class State(Buffers):
    # The iterate. The functions are the objective's terms, then the nonlinear constraints.
    point = RealArray("total")  # (x, A x, c)
    x = RealArray("n", head=point)
    multipliers = RealArray("total")
    mu = RealArray("ncnln", tail=multipliers)
    side = IntegerArray("total")
    f = Real(0)
    g = RealArray("n")
    values = RealArray("functions")
    c = RealArray("ncnln", tail=values)
    derivatives = RealArray("functions", "n")
    objective_derivatives = RealArray("terms", "n", head=derivatives)
    objective_row = RealArray("n", head=derivatives)
    jacobian = RealArray("ncnln", "n", tail=derivatives)

    lower = RealArray("total")
    upper = RealArray("total")
    c_lower = RealArray("ncnln", tail=lower)
    c_upper = RealArray("ncnln", tail=upper)

    # The point that may become the next iterate. Differences are taken about it.
    trial_f = Real(1)
    trial_x = RealArray("n")
    trial_g = RealArray("n")
    trial_values = RealArray("functions")
    trial_c = RealArray("ncnln", tail=trial_values)
    trial_derivatives = RealArray("functions", "n")
    trial_objective_derivatives = RealArray("terms", "n", head=trial_derivatives)
    trial_objective_row = RealArray("n", head=trial_derivatives)
    trial_jacobian = RealArray("ncnln", "n", tail=trial_derivatives)

    # The request. Values come back in `reply`, and derivatives in `trial_derivatives`.
    phase = Integer(0)
    objective_need = Integer(1)
    constraint_need = Integer(2)
    query = RealArray("n")
    wanted = IntegerArray("functions")
    wanted_constraints = IntegerArray("ncnln", tail=wanted)
    reply = RealArray("functions")
    objective_reply = RealArray("terms", head=reply)
    constraint_reply = RealArray("ncnln", tail=reply)

    # Progress.
    major = Integer(3)
    minors = Integer(4)
    subproblems = Integer(33)
    evaluations = Integer(5)
    events = Integer(6)
    has_values = Integer(7)
    has_feasible_point = Integer(8)
    idle_iterations = Integer(9)
    recoveries = Integer(10)
    restarts = Integer(11)
    escapes = Integer(15)
    fallback = Integer(12)  # the verdict, should the coming line search fail
    last_step = Real(2)
    largest_gradient = Real(27)
    least_residual = Real(26)  # since the merit function last fell

    # The search direction and the merit function.
    move = RealArray("total")  # (p, A p, J p)
    p = RealArray("n", head=move)
    lam = RealArray("ncnln")
    rho = RealArray("ncnln")
    slack = RealArray("ncnln")
    slack_step = RealArray("ncnln")
    penalty_floor = Real(3)
    gamma = Real(4)  # the elastic weight, infinite outside elastic mode
    elastic_term = Real(5)
    elastic_slope = Real(6)
    first_violation = Real(7)  # or 1, if that is larger
    funnel = Real(25)  # the most violation that a step taken for feasibility's sake may leave
    weight_increases = Integer(13)

    # The line search: its origin, the best step so far, and the other end of a bracket.
    trials = Integer(14)
    alpha = Real(8)
    alpha_max = Real(9)
    alpha_min = Real(10)
    merit = Real(11)
    merit_slope = Real(12)
    best_alpha = Real(13)
    best_merit = Real(14)
    best_slope = Real(15)
    far_alpha = Real(16)
    far_merit = Real(17)
    far_slope = Real(18)

    # The Hessian approximation, whose factor is R.
    diagonal = RealArray("n")  # the Hessian, were the Lagrangian separable
    is_gauss_newton = Integer(34)  # not updated since it was formed from J
    refusals = Integer(35)
    damping = Real(19)

    # Differences and derivative checks.
    missing = Integer(16)  # the groups that left derivatives unknown
    central = Integer(17)
    narrowed = Integer(30)
    refreshing = Integer(18)
    checked = Integer(19)
    wrong_row = Integer(20)  # of the first wrong derivative, counting from one
    wrong_column = Integer(32)
    group = Integer(21)
    column = Integer(22)
    attempt = Integer(23)
    after_probe = Integer(24)
    undefined_side = Integer(25)
    checked_count = Integer(26)
    correct_count = Integer(27)
    worst_row = Integer(28)
    worst_column = Integer(29)
    worst_error = Real(20)
    h = Real(21)
    first_offset = Real(22)
    second_offset = Real(23)
    earlier_h = Real(24)
    constant = IntegerArray("n")  # the groups whose unknown elements in a column are constant
    anchor = RealArray("n")  # the caller's point, and then the first feasible one
    intervals = RealArray("n")
    slope = RealArray("functions")
    curvature = RealArray("functions")
    earlier_slope = RealArray("functions")
    earlier_curvature = RealArray("functions")

    # A slot for whoever drives the engine.
    pending = Integer(31)

    def __init__(
        self,
        sizes: Sizes,
        settings: Settings,
        a: Reals,
        R: Reals,
        buffers: tuple[Integers, Reals, Integers, Reals] | None = None,
        observer: "Observer | None" = None,
        y: Reals | None = None,
    ) -> None:
        """`buffers` are (counters, scalars, iwork, work), zeroed for a new solve."""
        self.layout = plan, iwork_length, work_length = lay_out(sizes)
        if buffers is None:
            counters, iwork = np.zeros(COUNTERS, np.int64), np.zeros(iwork_length, np.int64)
            buffers = counters, np.zeros(SCALARS), iwork, np.zeros(work_length)
        Buffers.__init__(self, plan, *buffers)
        self.sizes = sizes
        self.settings = settings
        self.a = a
        self.R = R
        self.observer = observer
        self.y = y

    def rows(self, group: int) -> slice:
        """Where a group lies among the functions."""
        terms = self.sizes.terms
        return slice(0, terms) if group == OBJECTIVE else slice(terms, terms + self.sizes.ncnln)

    def ask(self, need: int, then: Phase) -> Request:
        """Ask for every function at the trial point."""
        assign(self.query, self.trial_x)
        self.wanted.fill(1)
        return self.ask_for(
            need if self.settings.sense else NOTHING, need if self.sizes.ncnln else NOTHING, then
        )

    def ask_for(self, objective: int, constraints: int, then: Phase) -> Request:
        """Ask for the functions in `wanted`, at `query`."""
        self.objective_need, self.constraint_need, self.phase = objective, constraints, then
        return REQUESTS[objective][constraints]


REQUESTS = [[Request(objective, constraints) for constraints in range(4)] for objective in range(4)]
