from ...linalg import Reals

class Linear:
    c: Reals
    def __init__(self, c: Reals, /) -> None: ...
    def in_units(self, units: Reals) -> Linear: ...
    def sizes(self) -> Reals: ...

class Quadratic(Linear):
    hessian: Reals
    is_finite: bool
    def __init__(self, c: Reals, upper: Reals, /) -> None: ...

class LeastSquares(Linear):
    matrix: Reals
    target: Reals
    factor: Reals
    reduced_target: Reals
    unreachable: float
    def __init__(self, c: Reals, matrix: Reals, target: Reals, /) -> None: ...
