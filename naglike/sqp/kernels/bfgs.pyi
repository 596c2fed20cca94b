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
    /,
) -> tuple[float, float, float]: ...
def update_factor(factor: Reals, s: Reals, y: Reals, /) -> float: ...
