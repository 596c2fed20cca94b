from ..linalg import Integers, Reals

def transform_factor(
    factor: Reals, kept: Reals, a: Reals, jacobian: Reals, side: Integers, out: Reals, /
) -> list[float]: ...
