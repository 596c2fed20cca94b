from typing import Any

from ..sqp.state import State
from .catalogue import Routine

class Callbacks:
    user: Any
    confun_state: int
    objfun_state: int
    def __init__(
        self, s: State, routine: Routine, confun: Any, objfun: Any, user: Any, objective_first: bool
    ) -> None: ...
    def answer(self, objective: int, constraints: int, /) -> int: ...
