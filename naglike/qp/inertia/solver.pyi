from collections.abc import Callable

from ...linalg import Integers, Reals
from ..problem import Problem, Progress, Result, Settings

def solve(
    problem: Problem,
    settings: Settings,
    x: Reals,
    sides: Integers | None = None,
    observer: Callable[[Progress], None] | None = None,
) -> Result: ...
