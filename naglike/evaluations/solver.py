"""What the store needs to know of whoever asks it. All is in the caller's units."""

from typing import Protocol

from ..sqp.protocol import Reals
from .progress import Standing
from .questions import Forecast, Known
from .records import Problem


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
        """A move from x within the bounds. A length of 0 stands for that of a wide difference."""
