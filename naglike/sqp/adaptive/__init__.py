"""Our own rules, which are judged by the problems solved and the evaluations spent.

They take nearly any step that lowers the merit function or the violation, reshape H when it is far
off, let infeasible subproblems turn elastic, and damp a fit whose model curves.
"""

from ...qp.solver import Summary
from ..kernels.residuals import Residuals, Tests
from ..protocol import Outcome, Phase, Reason
from ..state import Phases, State
from ..step import hessian, merit
from ..step.pace import TINY_STEP, patience
from . import elastic, gauss_newton, quasi_newton, searching
from .elastic import direction
from .gauss_newton import reset as start_from_jacobian
from .gauss_newton import trusts_step
from .searching import open_merit, search, shorten

__all__ = [
    "MOVES_ONE_VARIABLE", "PHASES", "begin", "direction", "needs_central", "open_merit", "restart",
    "search", "shorten", "start_from_jacobian", "step_length", "trusts_step", "update",
]  # fmt: skip

MOVES_ONE_VARIABLE = False
PHASES: Phases = {
    Phase.ADAPTIVE_TRIAL_POINT: searching.trial_point,
    Phase.CORRECTED_POINT: searching.corrected_point,
}


def begin(s: State) -> None:
    for part in (elastic, gauss_newton, quasi_newton, searching):
        part.begin(s)


def restart(s: State, keeps_hessian: bool, is_elastic: bool) -> None:
    """Drop what the solve has learnt. What a warm start brought is still to be tried."""
    begin(s)
    if is_elastic and s.settings.elastic_allowed:
        elastic.enter(s)
    if keeps_hessian or (s.settings.warm_start and not s.subproblems):
        return
    merit.forget(s)
    if s.subproblems:
        hessian.reset(s)
    else:
        hessian.set_diagonal(s, 1.0)
    if gauss_newton.may_reset(s):
        gauss_newton.reset(s)


def update(s: State) -> Outcome:
    """Progress is slow once a well scaled problem would probably have been solved, and after a step
    that the search had to cut to almost nothing."""
    quasi_newton.update(s)
    is_tiny = s.last_step < TINY_STEP and s.last_step * abs(s.p).max() < TINY_STEP
    is_slow = (is_tiny or s.major % patience(s) == 0) and not s[searching.Progress].idle_iterations
    return Reason.SLOW if is_slow else Phase.SUBPROBLEM


def needs_central(s: State, qp: Summary, residuals: Residuals, tests: Tests) -> bool:
    return tests.optimal and s.settings.surveys_intervals


def step_length(s: State, qp: Summary, residuals: Residuals) -> float:
    """The step proposed: if it is short, taking it would only cost an evaluation."""
    return qp.step_norm
