from ..protocol import Integers, Reals

def conjugated(z: Reals, row: Reals, pivots: Integers, U: Reals, k: int, /) -> Reals: ...
def absorb(
    couplings: Reals, R: Reals, pivots: Integers, curvatures: Reals, slopes: Reals, /
) -> tuple[float, float]: ...
def along_probe(
    R: Reals,
    i: int,
    is_conjugated: int,
    pivots: Integers,
    slopes: Reals,
    curvatures: Reals,
    couplings: Reals,
    /,
) -> tuple[float, float, float]: ...
def gain_along_pivots(
    k: int, pivots: Integers, curvatures: Reals, slopes: Reals, ignored: int, /
) -> float: ...
