"""A long step can land on a spurious branch of a constraint, where its gradient vanishes. The
multipliers then grow without end, and F's gradient is never balanced."""

from ..derivatives import nearby
from ..kernels.residuals import Residuals
from ..layout import Part
from ..remedies.budgets import Spent
from ..state import State
from ..step.pace import PATIENCE

LARGE_MULTIPLIER, UNBALANCED = 3.0, 0.05  # beside the gradient
NEARLY_FEASIBLE = 1e-2  # a violation


class Retreat(Part):
    trapped: int  # iterations in a row


def begin(s: State) -> None:
    s[Retreat].trapped = 0


def is_trapped(s: State, r: Residuals) -> bool:
    if not s.sizes.ncnln:
        return False
    is_like_it = (
        r.largest_nonlinear_multiplier > LARGE_MULTIPLIER * (1 + r.norm_g)
        and r.stationarity > UNBALANCED * r.norm_g
        and r.violation < NEARLY_FEASIBLE
    )
    retreat = s[Retreat]
    retreat.trapped = retreat.trapped + 1 if is_like_it else 0
    return retreat.trapped > PATIENCE and not s[Spent].retreats


def step_limit(s: State) -> float:
    limit = s.settings.step_limit
    return min(limit, nearby.MODEST_MOVE) if s[Spent].retreats else limit
