"""The manual's method, which is judged by how closely it follows NAG's iterates.

    The manual's section                 Here
    Overview; the QP subproblem          subproblems.py
    The merit function; the linesearch   searching.py and linesearch.py
    The quasi-Newton update              quasi_newton.py

What the manual leaves open was inferred from published runs. `trouble.py` is ours: it says when
these rules are failing. So is `searching.is_orthogonal`.
"""

from ...qp.solver import Summary
from ..derivatives import differences
from ..kernels.residuals import Residuals
from ..protocol import Phase
from ..state import State
from . import searching
from .quasi_newton import start_from_jacobian, update
from .searching import search, shorten, step_length
from .subproblems import direction, open_merit

__all__ = [
    "MOVES_ONE_VARIABLE",
    "PHASES",
    "begin",
    "checks_centrally",
    "direction",
    "needs_central",
    "open_merit",
    "search",
    "shorten",
    "start_from_jacobian",
    "step_length",
    "trusts_step",
    "update",
]

MOVES_ONE_VARIABLE = True
PHASES = {Phase.CLASSIC_TRIAL_POINT: searching.trial_point}


def begin(s: State) -> None:
    """These rules only ever start a solve, and its fields are zero then."""


def needs_central(s: State, qp: Summary, residuals: Residuals) -> bool:
    """Only once the projected gradient is lost in the forward differences' rounding error."""
    return qp.norm_gz <= differences.forward_error(s)


def checks_centrally(s: State) -> bool:
    """Unless the caller chose the intervals. Ours, and the constants, date from the start."""
    return s.settings.surveys_intervals and not s.settings.forward_interval


def trusts_step(s: State) -> bool:
    return True
