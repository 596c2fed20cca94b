from typing import Any

from ..sqp.state import State
from .catalogue import Routine

class Callbacks:
    user: Any
    def __init__(self, s: State, routine: Routine, confun: Any, objfun: Any, user: Any) -> None: ...
    def constraints(self, need: int, /) -> int: ...
    def objective(self, need: int, /) -> int: ...
