from ..protocol import Integers, Reals

class Extents:
    least: Reals
    most: Reals
    objective: float
    """How much F changes over the variables' sizes."""
    slope: float
    """The part of that which is due to its gradient."""
    too_small: float
    """How many times smaller than 1 some variable's size must be."""
    too_large: float
    smallest_row: float

def measure_extents(
    point: Reals,
    anchor: Reals,
    lower: Reals,
    upper: Reals,
    a: Reals,
    jacobian: Reals,
    g: Reals,
    response: Reals,
    offset: float,
    /,
) -> Extents: ...
def renew_response(
    extents: Extents,
    x: Reals,
    new_x: Reals,
    old_g: Reals,
    g: Reals,
    shortest: float,
    response: Reals,
    /,
) -> None: ...
def erase_rounding(
    point: Reals, lower: Reals, upper: Reals, jacobian: Reals, n: int, unit: Reals, /
) -> None: ...
def gaps(point: Reals, lower: Reals, upper: Reals, side: Integers, /) -> Reals: ...
def gaps_are_allowed(
    e: Extents,
    gap: Reals,
    point: Reals,
    unit: Reals,
    linear: int,
    tolerances: tuple[float, float],
    precisions: tuple[float, float],
    lenience: float,
) -> bool: ...
def first_order_changes(
    extents: Extents,
    g: Reals,
    a: Reals,
    jacobian: Reals,
    side: Integers,
    multipliers: Reals,
    noise: Reals | None,
    /,
) -> tuple[float, float]: ...
