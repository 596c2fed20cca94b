"""What any search along p does: limit the first step, ask for a trial point, and take it."""

from .derivatives.differences import Differences
from .kernels.points import step_to
from .kernels.residuals import Residuals
from .protocol import BOTH, DERIVATIVES, VALUES, Event, Outcome, Phase
from .qp.solver import Summary
from .state import State

LEAST_CHANGE = 1e-15  # in x, relative to 1 + |x|


def limits(s: State, qp: Summary, residuals: Residuals, limit: float) -> tuple[float, float, float]:
    """The first, the least and the largest alpha. Only linear constraints let it pass 1."""
    settings, length, size = s.settings, qp.step_norm, 1 + residuals.norm_x
    first = min(1.0, limit * size / length)
    if first < 1:
        s.events |= Event.STEP_LIMITED
    most = 1.0 if s.sizes.ncnln else min(qp.reach, max(1.0, 2 * settings.infinite_step / length))
    return first, LEAST_CHANGE * size / length, most


def try_step(s: State, alpha: float, then: Phase) -> Outcome:
    s.alpha = alpha
    step_to(alpha, s.x, s.move, s.lower, s.upper, s.side, s.trial_x)
    return ask_trial(s, then)


def ask_trial(s: State, then: Phase) -> Outcome:
    with_derivatives = s.settings.search_with_derivatives and not s[Differences].missing
    return s.ask(BOTH if with_derivatives else VALUES, then)


def take_step(s: State, slope: float | None) -> Outcome:
    """Accept the trial point, once its derivatives are complete."""
    if slope is not None:
        return Phase.ACCEPT
    if BOTH in (s.objective_need, s.constraint_need):
        return Phase.NEW_DERIVATIVES
    return s.ask(DERIVATIVES, then=Phase.NEW_DERIVATIVES)
