"""Backs out of a point where a constraint's gradient vanishes.

A long step can land on a spurious branch of a constraint, as when a point collapses onto the centre
of a curve that is being fitted. The multipliers then grow without end, and the gradient is never
balanced. The solve goes back to its start, once, and takes short steps from there.
"""

from ...buffers.fields import Count, Part
from ..derivatives import nearby
from ..kernels.residuals import Residuals
from ..protocol import BOTH, Inquiry, Outcome, Phase
from ..state import State

LARGE_MULTIPLIER, UNBALANCED = 3.0, 0.05  # beside the gradient
PATIENCE = 10  # such iterations in a row, at nearly feasible points
NEARLY_FEASIBLE = 1e-2
CAUTIOUS_STEP = 0.1  # in place of the Step Limit


class Trap(Part):
    iterations = Count(29)


def begin(s: State) -> None:
    s[Trap].iterations = 0


def is_caught(s: State, r: Residuals) -> bool:
    if not s.sizes.ncnln:
        return False
    is_like_it = (
        r.largest_nonlinear_multiplier > LARGE_MULTIPLIER * (1 + r.norm_g)
        and r.stationarity > UNBALANCED * r.norm_g
        and r.violation < NEARLY_FEASIBLE
    )
    trap = s[Trap]
    trap.iterations = trap.iterations + 1 if is_like_it else 0
    return trap.iterations > PATIENCE and s.is_first(Inquiry.RETREAT)


def retreat(s: State) -> Outcome:
    if not nearby.nearest_to(s, s.anchor, s.trial_x):
        return Phase.CONCLUDE
    return s.ask(BOTH, then=Phase.ESCAPED)


def step_limit(s: State) -> float:
    limit = s.settings.step_limit
    return min(limit, CAUTIOUS_STEP) if s.inquiries & Inquiry.RETREAT else limit
