"""Rules that ignore F, and take the shortest steps that satisfy the linearized constraints.

Steps that run off without end show that a problem is unbounded only if they can be made feasible.
"""

from ..qp.solver import Summary
from .kernels.residuals import Residuals, Tests
from .protocol import Outcome, Phase, Reason
from .state import State
from .step import merit, stepping, subproblem
from .step.trial import adopt_trial
from .verdict.feasibility import is_grossly_infeasible

SHORTEST_STEP = 1e-2  # below which the linearization is no guide


def direction(s: State) -> tuple[Summary, Residuals]:
    return subproblem.towards_feasibility(s)


def open_merit(s: State, qp: Summary) -> None:
    merit.open_on_violations(s, qp, 0.0)


def search(s: State, qp: Summary, residuals: Residuals, tests: Tests) -> Outcome:
    return stepping.try_step(s, 1.0, Phase.RESTORING_TRIAL_POINT)


def trial_point(s: State) -> Outcome:
    slope, (before, after, _) = merit.at_trial_point(s)[1], merit.violation_sums(s)
    return stepping.take_step(s, slope) if after < (1 - s.alpha / 10) * before else shorten(s)


def shorten(s: State) -> Outcome:
    if s.alpha < SHORTEST_STEP:
        return Reason.RESTORED
    return stepping.try_step(s, s.alpha / 4, Phase.RESTORING_TRIAL_POINT)


def update(s: State) -> Outcome:
    adopt_trial(s)
    return Phase.SUBPROBLEM if is_grossly_infeasible(s) else Reason.RESTORED


def step_length(s: State, qp: Summary, residuals: Residuals) -> float:
    return qp.step_norm


def trusts_step(s: State) -> bool:
    return True


def needs_central(s: State, qp: Summary, residuals: Residuals, tests: Tests) -> bool:
    return False
