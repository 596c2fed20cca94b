"""What both sets of rules count as slow."""

from ..state import State

PATIENCE = 10  # iterations that may go badly before something is done
TINY_STEP = 1e-4  # a step length, or a relative move, that shows no progress


def patience(s: State) -> int:
    """BFGS also needs an iteration for each variable."""
    return PATIENCE + s.sizes.n
