from ..protocol import Integers, Reals, Standing
from ..state import State

class Residuals:
    norm_x: float
    norm_g: float
    largest_x: float
    stationarity: float  # the 2-norm of the Lagrangian's gradient
    complementarity: float  # the largest product of a reduced gradient and the room to move
    largest_multiplier: float  # over the general constraints
    largest_nonlinear_multiplier: float
    linear_gap: float  # a gap is a violation, or a working constraint's distance from its bound
    nonlinear_gap: float
    nonlinear_gap_norm: float
    violation: float  # the largest, over the nonlinear constraints
    violation_sum: float

class Tests:
    converged: bool  # The iterates have settled.
    stationary: bool
    feasible: bool
    optimal: bool
    # The success to be confirmed: at once if `optimal`, or else if no better point is found.
    claim: Standing | None

def residuals(s: State, /) -> Residuals: ...
def measure(
    g: Reals,
    a: Reals,
    jacobian: Reals,
    lower: Reals,
    upper: Reals,
    point: Reals,
    side: Integers,
    multipliers: Reals,
    /,
) -> Residuals: ...
