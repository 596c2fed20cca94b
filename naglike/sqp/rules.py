"""What a set of rules supplies to the loop. The QP, the remedies and the verdict are shared."""

from typing import Protocol

from ..qp.solver import Summary
from . import adaptive, classic, restoration
from .kernels.residuals import Residuals, Tests
from .protocol import Method, Outcome, Phase, Reason
from .state import Phases, State


class Rules(Protocol):
    def direction(self, s: State) -> tuple[Summary, Residuals]:
        """Solve the subproblem, or do what can be done if it is infeasible."""

    def step_length(self, s: State, qp: Summary, residuals: Residuals) -> float:
        """The length of the step whose smallness shows that the iterates have converged."""

    def trusts_step(self, s: State) -> bool:
        """False, with H mended, if H itself may be why the step is so short."""

    def needs_central(self, s: State, qp: Summary, residuals: Residuals, tests: Tests) -> bool:
        """Whether to judge the iterate again, by central differences."""

    def open_merit(self, s: State, qp: Summary) -> None: ...

    def search(self, s: State, qp: Summary, residuals: Residuals, tests: Tests) -> Outcome:
        """Look along p for the next iterate, and go on to Phase.ACCEPT, or end the pass."""

    def shorten(self, s: State) -> Outcome:
        """Go on with the search, though the functions are undefined at the trial point."""

    def update(self, s: State) -> Outcome:
        """Make the trial point the iterate, and have H learn from the step."""


class FirstRules(Rules, Protocol):
    """Those with which a solve may begin."""

    MOVES_ONE_VARIABLE: bool
    """Whether the search for the first feasible point does, at a time."""

    def begin(self, s: State) -> None:
        """Set up the rules' own Parts."""

    def start_from_jacobian(self, s: State) -> None:
        """Make H the model J'J of a sum of squares."""


FIRST_RULES: dict[int, FirstRules] = {Method.CLASSIC: classic, Method.ADAPTIVE: adaptive}
RULES: dict[int, Rules] = {**FIRST_RULES, Method.RESTORATION: restoration}
PHASES: Phases = {
    **classic.PHASES,
    **adaptive.PHASES,
    Phase.RESTORING_TRIAL_POINT: restoration.trial_point,
}
restart = adaptive.restart


def hand_over(s: State, method: Method = Method.ADAPTIVE) -> None:
    """The only tie between the two sets: every restart is under the adaptive rules."""
    if s.method == Method.CLASSIC:
        if s.observer:
            s.observer.handing_over(s, Reason(s.reason))
        s.takeover = s.major
    s.method = method
