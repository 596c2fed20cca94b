"""Our own rules, which are judged by the problems solved and the evaluations spent.

They take nearly any step that lowers the merit function or the violation, reshape H when it is far
off, let infeasible subproblems turn elastic, and damp a fit whose model curves.
"""

import math

from ...qp.solver import Summary
from ..kernels.residuals import Residuals
from ..protocol import Phase
from ..state import State
from . import recovery, searching
from .elastic import direction
from .gauss_newton import reset as start_from_jacobian
from .gauss_newton import trusts_step
from .quasi_newton import update
from .recovery import begin, recover, restart, review_progress, take_over, try_other_units
from .searching import open_merit, search, shorten

__all__ = [
    "MOVES_ONE_VARIABLE",
    "PHASES",
    "begin",
    "checks_centrally",
    "direction",
    "needs_central",
    "open_merit",
    "recover",
    "restart",
    "review_progress",
    "search",
    "shorten",
    "start_from_jacobian",
    "step_length",
    "take_over",
    "trusts_step",
    "try_other_units",
    "update",
]

NEARLY_STATIONARY = 3e-5  # |Z'g| beside |g|, at which differences turn central

MOVES_ONE_VARIABLE = False
PHASES = {
    Phase.ADAPTIVE_TRIAL_POINT: searching.trial_point,
    Phase.CORRECTED_POINT: searching.corrected_point,
    Phase.ESCAPED: recovery.escaped,
}


def needs_central(s: State, qp: Summary, residuals: Residuals) -> bool:
    """Where evaluations are dear, forward differences serve until |Z'g| is near their own error."""
    near = NEARLY_STATIONARY if s.settings.surveys_intervals else 10 * math.sqrt(s.precision)
    return qp.norm_gz <= near * (1 + residuals.norm_g)


def checks_centrally(s: State) -> bool:
    return s.settings.surveys_intervals


def step_length(s: State, qp: Summary, residuals: Residuals) -> float:
    """The step proposed: if it is short, taking it would only cost an evaluation."""
    return qp.step_norm
