"""Regression tests on printouts in NAG's layout."""

from .comparison import first_difference
from .reader import PrintoutError, Source, read
from .rounding import Tolerance

__all__ = ["PrintoutError", "assert_same_printout"]


def assert_same_printout(
    old: Source,
    new: Source,
    *,
    solutions_only: bool = False,
    rtol: float = 0.0,
    atol: float | None = None,
) -> None:
    """Raise an AssertionError that names the first line and column where two printouts differ.

    Each is a path, an open file, or the printout itself as text or bytes. The logs, the exit, the
    final table and the objective of every solve are compared; with `solutions_only`, neither the
    logs nor the iteration counts are. Figures agree if they are within one in the last digit,
    within `rtol` of the larger, or within `atol`, which by default is the level of rounding error.

    Raises PrintoutError, a ValueError, if either holds nothing to compare.
    """
    __tracebackhide__ = True  # pytest then shows the caller's line.
    tolerance = Tolerance(solutions_only, rtol, atol)
    if difference := first_difference(read(old, "old"), read(new, "new"), tolerance):
        raise AssertionError(difference)
