"""The manual's method, which is judged by how closely it follows NAG's iterates.

    The manual's section                 Here
    Overview; the QP subproblem          subproblems.py
    The merit function; the linesearch   searching.py and linesearch.py
    The quasi-Newton update              quasi_newton.py

What the manual leaves open was inferred from published runs. `trouble.py` is ours: it says when
these rules are failing. So is `searching.is_orthogonal`.
"""

from ...qp.solver import Summary
from ..derivatives import columns, differences
from ..kernels.residuals import Residuals, Tests
from ..protocol import Phase
from ..state import Phases, State
from . import order, searching
from .quasi_newton import start_from_jacobian, update
from .searching import search, shorten, step_length
from .subproblems import direction, open_merit

__all__ = [
    "MOVES_ONE_VARIABLE", "PHASES", "begin", "direction", "needs_central", "open_merit", "order",
    "search", "shorten", "start_from_jacobian", "step_length", "trusts_step", "update",
]  # fmt: skip

MOVES_ONE_VARIABLE = True
PHASES: Phases = {Phase.CLASSIC_TRIAL_POINT: searching.trial_point}


def begin(s: State) -> None:
    """These rules only ever start a solve, and its fields are zero then."""


def needs_central(s: State, qp: Summary, residuals: Residuals, tests: Tests) -> bool:
    """Once the iterate is on its working set, and the projected gradient there is lost in the
    forward differences' error. A solution is checked too, unless the caller chose the intervals:
    ours, and the constants, date from the start."""
    settings = s.settings
    if tests.optimal:
        return settings.surveys_intervals and not settings.forward_interval
    is_near = tests.feasible and residuals.linear_gap <= settings.linear_tolerance
    return is_near and differences.are_forward(s) and qp.norm_gz <= columns.forward_error(s)


def trusts_step(s: State) -> bool:
    return True
