from ..protocol import Integers, Mask, Reals
from ..state import State

class Frame:
    is_held: Mask
    count: int
    """Of the free directions. Until `span` is called, dependent rows may put it out a little."""
    held_rows: int
    is_balanced: bool
    """Whether the multipliers account for the slope of each variable that a row acts on."""
    basis: Reals
    coordinates: Integers
    inner: int
    def __init__(self, s: State) -> None: ...
    def span(self) -> None: ...
    def rates(self, direction: Reals, /) -> Reals: ...
    def room(self, direction: Reals, counts_nonlinear: bool = ..., /) -> tuple[float, float]: ...
