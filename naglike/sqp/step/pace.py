"""What both sets of rules count as slow."""

from ..state import State

PATIENCE = 10  # iterations that may go badly before something is done


def patience(s: State) -> int:
    """BFGS also needs an iteration for each variable."""
    return PATIENCE + s.sizes.n
