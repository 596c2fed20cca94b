from ..layout import Part
from ..protocol import Reals
from ..state import State

NEGLIGIBLE_RATIO: float
SIZE_DOUBT: float

class Scales(Part):
    sensitivity: Reals
    largest_change: float
    start_misleads: bool

class TypicalSizes:
    least: Reals
    most: Reals
    objective: float
    """How much F changes over the variables' sizes."""
    slope: float
    """The part of that which is due to its gradient."""
    too_small: float
    """How many times smaller than 1 some variable's size must be."""
    too_large: float

def typical_sizes(s: State, offset: float = ..., /) -> TypicalSizes: ...
def observed_change(s: State, /) -> float: ...
def learn_from_step(s: State, shortest: float, /) -> None: ...
def learn_from_curvature(s: State, j: int, curvature: float, /) -> None: ...
def ignore_identities(s: State, /) -> None: ...
def has_relative_gap(s: State, e: TypicalSizes, linear: float, nonlinear: float, /) -> bool: ...
def largest_multiplier_term(s: State, e: TypicalSizes, /) -> float: ...
