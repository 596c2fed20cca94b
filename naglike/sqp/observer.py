"""How the engine lets itself be watched. Without an observer, none of this is computed."""

from typing import TYPE_CHECKING, NamedTuple

from .kernels.qp import Summary
from .kernels.residuals import Residuals
from .protocol import Mask, Reals

if TYPE_CHECKING:
    from .convergence import Tests
    from .state import State


class Iteration(NamedTuple):
    """A major iteration, once its subproblem is solved."""

    qp: Summary
    minors: int
    residuals: Residuals
    tests: "Tests"


class Observer:
    """Ignores everything. An observer may be replaced between requests, so it keeps no state."""

    watches_minors = False

    def direction_checked(self, s: "State", errors: Reals, suspect: bool, size: float) -> None:
        """Group `s.group` was differenced from `s.x` to `s.query`, a step of relative `size`."""

    def column_checked(self, s: "State", correct: Mask, interval: float) -> None:
        """The `s.wanted` rows of `s.column` were compared with `s.slope`."""

    def group_checked(self, s: "State", columns: range) -> None:
        """The last column of `s.group` was checked."""

    def minor_iteration(self, s: "State", qp: Summary) -> None:
        """Called only if `watches_minors`."""

    def subproblem_solved(self, s: "State", qp: Summary) -> None:
        """A QP, or the search for a feasible point, has ended."""

    def major_iteration(self, s: "State", iteration: Iteration) -> None:
        """`s` holds the iterate, its multipliers and the merit function's value."""
