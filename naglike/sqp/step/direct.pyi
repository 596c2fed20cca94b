from collections.abc import Callable

from ...qp.solver import Summary
from ..protocol import Reals
from ..state import State

def solve_at_iterate(
    s: State,
    factor: Reals,
    kept: Reals,
    jacobian: Reals,
    elastic_weight: float,
    trace: Callable[[Summary], None] | None,
    /,
) -> Summary: ...
