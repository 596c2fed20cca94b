"""Our own rules, which are judged by the problems solved and the evaluations spent.

They take nearly any step that lowers the merit function or the violation, reshape H when it is far
off, let infeasible subproblems turn elastic, and damp a fit whose model bends.
"""

from ..kernels.qp import Summary
from ..protocol import Inquiry, Outcome, Phase
from ..state import State
from . import elastic, gauss_newton, quasi_newton, recovery, searching
from .elastic import direction
from .gauss_newton import reset as start_from_jacobian
from .gauss_newton import trusts_step
from .quasi_newton import update
from .recovery import recover, restart, resume, review_units
from .searching import open_merit, search, shorten

__all__ = [
    "PHASES",
    "begin",
    "direction",
    "open_merit",
    "recover",
    "restart",
    "resume",
    "review_units",
    "search",
    "shorten",
    "start_from_jacobian",
    "step_length",
    "take_over",
    "trusts_step",
    "update",
]

PHASES = {
    Phase.ADAPTIVE_TRIAL_POINT: searching.trial_point,
    Phase.CORRECTED_POINT: searching.corrected_point,
    Phase.ESCAPED: recovery.escaped,
}


def begin(s: State) -> None:
    for part in (elastic, gauss_newton, quasi_newton, searching):
        part.begin(s)


def take_over(s: State) -> Outcome:
    begin(s)
    if s.inquiries & Inquiry.CLAIM:
        return resume(s)
    return restart(s)


def step_length(s: State, qp: Summary) -> float:
    """The step proposed: if it is short, taking it would only cost an evaluation."""
    return qp.step_norm
