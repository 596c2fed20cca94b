from .kernels.residuals import Residuals
from .protocol import Verdict
from .qp.solver import Summary
from .state import State

class Tests:
    converged: bool
    stationary: bool
    feasible: bool
    optimal: bool
    claim: Verdict | None

def scaled_violation(r: Residuals, /) -> float: ...
def scaled_complementarity(r: Residuals, /) -> float: ...
def accuracy(s: State, /) -> float: ...
def judge(s: State, qp: Summary, r: Residuals, step: float, /) -> Tests: ...
