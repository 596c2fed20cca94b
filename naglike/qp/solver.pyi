from collections.abc import Callable

from ..linalg import Integers, Reals

class Summary:
    infeasible: bool
    truncated: bool
    iterations: int
    nz: int
    free_variables: list[int]
    violated: int  # constraints that p violates
    infeasibility: float  # the sum of those violations
    objective: float
    slope: float  # g'p
    curvature: float  # p'Hp
    step_norm: float
    reach: float  # the largest feasible multiple of p
    norm_gz: float  # |Z'g|, and in a trace the same for the QP's own gradient
    norm_free_g: float
    cond_hz: float
    cond_t: float
    # Only in a trace. Constraints count from one, and zero is none.
    is_seeking_feasibility: bool
    added: int
    deleted: int
    step: float
    multiplier: float
    t_diagonal: list[float]
    rz_diagonal: list[float]

def solve_qp(
    g: Reals,
    factor: Reals | None,
    kept: Reals,
    a: Reals,
    jacobian: Reals,
    lower: Reals,
    upper: Reals,
    point: Reals,
    side: Integers,
    move: Reals,
    multipliers: Reals,
    linear_tolerance: float,
    nonlinear_tolerance: float,
    elastic_weight: float,
    limit: int,
    trace: Callable[[Summary], None] | None,
) -> Summary: ...
def find_feasible_point(
    n: int,
    kept: Reals | None,
    a: Reals,
    lower: Reals,
    upper: Reals,
    point: Reals,
    side: Integers,
    move: Reals,
    multipliers: Reals,
    tolerance: float,
    elastic_bounds: bool,
    limit: int,
    trace: Callable[[Summary], None] | None,
    moves_one_variable: bool = ...,
) -> Summary: ...
