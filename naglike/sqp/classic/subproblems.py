"""The search direction, and the merit function along it.

If the QP has no feasible point (I in the log), p minimises the sum of its infeasibilities. There
are then no multipliers, and the merit function is mostly a large multiple of the violations.
"""

from ...qp.solver import Summary
from ..kernels.residuals import Residuals
from ..state import State
from ..step import merit, subproblem

ELASTIC_WEIGHT = 1e8  # over 1 + |g|: so high that F only breaks ties
PENALTY = 1e6  # on the squared violations


def direction(s: State) -> tuple[Summary, Residuals]:
    qp, residuals = subproblem.solve(s)
    if qp.infeasible and s.settings.elastic_allowed:
        qp, residuals = subproblem.solve(s, ELASTIC_WEIGHT * (1 + residuals.norm_g))
        if qp.violated:
            s.multipliers[:] = 0
    return qp, residuals


def open_merit(s: State, qp: Summary) -> None:
    if qp.violated and s.sizes.ncnln:
        merit.open_on_violations(s, qp, PENALTY)
    else:
        merit.open_along_p(s, qp)
