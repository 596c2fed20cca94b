"""How the engine lets itself be watched. Without an observer, none of this is computed."""

from typing import Generic, NamedTuple, TypeVar

from ..qp.solver import Summary
from .kernels.residuals import Residuals, Tests
from .protocol import Mask, Reals, Reason

S = TypeVar("S")
"""The State of the solve that is watched."""


class Iteration(NamedTuple):
    """A major iteration, once its subproblem is solved."""

    qp: Summary
    minors: int
    residuals: Residuals
    tests: Tests


class Observer(Generic[S]):
    """Ignores everything. An observer may be replaced between requests, so it keeps no state."""

    watches_minors = False

    def direction_checked(self, s: S, errors: Reals, suspect: bool, size: float) -> None:
        """The Check's group was differenced from `s.x` to `s.query`, a step of relative `size`."""

    def column_checked(self, s: S, correct: Mask, interval: float) -> None:
        """The `s.wanted` rows of the Probe's column were compared with its slopes."""

    def group_checked(self, s: S, columns: range) -> None:
        """The last column of the Check's group was checked."""

    def unknowns_found(self, s: S) -> None:
        """The first iterate's `derivatives` show which elements are to be estimated."""

    def interval_chosen(self, s: S, forward: float) -> None:
        """For the Probe's column, whose survey has ended."""

    def solving_again(self, s: S) -> None:
        """The subproblem is about to be, with central differences."""

    def minor_iteration(self, s: S, qp: Summary) -> None:
        """Called only if `watches_minors`."""

    def subproblem_solved(self, s: S, qp: Summary) -> None:
        """A QP, or the search for a feasible point, has ended."""

    def major_iteration(self, s: S, iteration: Iteration) -> None:
        """`s` holds the iterate, its multipliers and the merit function's value."""

    def handing_over(self, s: S, reason: Reason) -> None:
        """The classic rules are about to give way to the adaptive ones."""

    def returning_to(self, s: S, major: int) -> None:
        """The solve is about to end at the point of this earlier iteration."""
