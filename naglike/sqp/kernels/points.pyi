from ..protocol import Integers, Reals

def inner(x: Reals, y: Reals, /) -> float: ...
def all_finite(array: Reals, /) -> bool: ...
def has_unknown(array: Reals, /) -> bool: ...
def widen_bounds(bl: Reals, bu: Reals, infinite: float, lower: Reals, upper: Reals, /) -> int: ...
def locate(x: Reals, a: Reals, c: Reals, point: Reals, /) -> None: ...
def crash(
    count: int, point: Reals, lower: Reals, upper: Reals, tolerance: float, side: Integers, /
) -> None: ...
def classify(
    point: Reals,
    lower: Reals,
    upper: Reals,
    side: Integers,
    linear: int,
    linear_tolerance: float,
    nonlinear_tolerance: float,
    out: Integers,
    /,
) -> None: ...
def step_to(
    alpha: float, x: Reals, move: Reals, lower: Reals, upper: Reals, side: Integers, out: Reals, /
) -> None: ...
def scatter_from(x: Reals, size: float, lower: Reals, upper: Reals, out: Reals, /) -> None: ...
def directional_errors(
    x: Reals,
    moved: Reals,
    values: Reals,
    moved_values: Reals,
    jacobian: Reals,
    size: float,
    precision: float,
    errors: Reals,
    /,
) -> bool: ...
