from ..protocol import Reals

def open_search(
    point: Reals,
    move: Reals,
    lower: Reals,
    upper: Reals,
    multipliers: Reals,
    lam: Reals,
    rho: Reals,
    slack: Reals,
    slack_step: Reals,
    slope: float,
    curvature: float,
    gamma: float,
    floor: float,
    /,
) -> tuple[float, float, float, float, float]: ...
def merit_terms(
    alpha: float,
    c: Reals,
    jacobian: Reals | None,
    p: Reals,
    lower: Reals,
    upper: Reals,
    mu: Reals,
    lam: Reals,
    rho: Reals,
    slack: Reals,
    slack_step: Reals,
    /,
) -> tuple[float, float, float]: ...
def violation_sums(
    c: Reals, new_c: Reals, lower: Reals, upper: Reals, mu: Reals, /
) -> tuple[float, float, float]: ...
def move_multipliers(alpha: float, mu: Reals, lam: Reals, /) -> None: ...
