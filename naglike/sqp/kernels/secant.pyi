from ..protocol import Reals

def secant_pair(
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
) -> float: ...
def renew_diagonal(s: Reals, y: Reals, Hs: Reals, diagonal: Reals, /) -> tuple[float, float]: ...
