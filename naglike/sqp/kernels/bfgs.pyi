from ..protocol import Reals

def secant_pair(
    factor: Reals,
    x: Reals,
    new_x: Reals,
    g: Reals,
    new_g: Reals,
    jacobian: Reals,
    new_jacobian: Reals,
    mu: Reals,
    s: Reals,
    y: Reals,
    diagonal: Reals,
    /,
) -> tuple[float, float, float, float]: ...
def make_diagonal(
    factor: Reals, first: Reals, second: Reals, least: float, s: Reals, /
) -> float: ...
def damp(factor: Reals, s: Reals, y: Reals, share: float, /) -> None: ...
def update_factor(factor: Reals, s: Reals, y: Reals, /) -> float: ...
