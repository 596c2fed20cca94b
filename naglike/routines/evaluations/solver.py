"""What the store needs to know of whoever asks it. All is in the caller's units."""

from typing import NamedTuple, Protocol

from ...sqp.protocol import Mask, Reals
from .progress import Standing
from .questions import Forecast, Known
from .records import Problem


class Tangent(NamedTuple):
    """What a solver believes of the functions at a point."""

    x: Reals
    values: Reals
    slopes: Reals
    """A row for each function, with 0 for whatever is unknown."""
    is_resting: Mask
    """The variables at a bound or at 0, where data most often hide."""
    is_forward: bool
    """Whether the slopes are from forward differences, and so are off by their curvature."""


class Solver(Protocol):
    precision: float
    undefined_mode: int | None
    """The mode that says a function is undefined. Any other that is negative stops the solve."""

    def problem(self) -> Problem: ...

    def forecast(self, known: Known) -> Forecast: ...

    def standing(self) -> Standing: ...

    def base(self) -> Reals:
        """The point about which it would now take differences."""

    def nudge(self, x: Reals, lengths: Reals) -> Reals:
        """A move from x within the bounds. A length of 0 stands for about that of a difference."""
