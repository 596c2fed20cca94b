from ..layout import Part
from ..protocol import Reals
from ..state import State

FELT: float
LENIENCE: float

class Scales(Part):
    sensitivity: Reals
    largest_change: float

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

def extents(s: State, offset: float = ..., /) -> Extents: ...
def modest_swing(s: State, /) -> float: ...
def learn_from_step(s: State, shortest: float, /) -> None: ...
def learn_from_curvature(s: State, j: int, curvature: float, /) -> None: ...
def ignore_identities(s: State, /) -> None: ...
def has_hidden_gap(s: State, e: Extents, linear: float, nonlinear: float, /) -> bool: ...
def unbalanced_slopes(s: State, /) -> Reals: ...
def highest_price(s: State, e: Extents, /) -> float: ...
def first_order_changes(s: State, e: Extents, /) -> tuple[float, float]: ...
