"""Regression tests on printouts in NAG's layout."""

from dataclasses import replace

from .comparison import compare
from .disagreement import disagreement
from .reader import PrintoutError
from .rounding import Tolerance
from .sources import Source, load

__all__ = ["PrintoutError", "assert_same_printout"]


def assert_same_printout(
    old: Source,
    new: Source,
    *,
    solutions_only: bool = False,
    rtol: float = 0.0,
    atol: float | None = None,
    excerpt: bool = False,
    from_solve: int | None = None,
) -> None:
    """Raise an AssertionError that names the first line and column where two printouts differ.

    Each is a path, an open file, or the printout itself as text or bytes. The logs, the exit, the
    final table and the objective of every solve are compared; with `solutions_only`, neither the
    logs nor the iteration counts are. Figures agree if they are within one in the last digit,
    within `rtol` of the larger, or within `atol`, which by default is the level of rounding error.

    With `excerpt`, `old` may be any part of a printout, or only x and F, and what it lacks is not
    compared. With `from_solve`, it holds only some of the solves in `new`, from that one on.

    Raises PrintoutError, a ValueError, if either holds nothing to compare.
    """
    __tracebackhide__ = True  # pytest then shows the caller's line.
    tolerance = Tolerance(solutions_only, rtol, atol)
    comparison = compare(load(old, "old"), load(new, "new"), tolerance, excerpt, from_solve)
    if message := disagreement(comparison):
        if not any(replace(comparison, allows_excerpt=True).differences()):
            message += f"\nAll that {comparison.old.name} has agrees, so excerpt=True would pass."
        raise AssertionError(message)
