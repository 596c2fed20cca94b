from ..buffers.fields import Part
from .protocol import Reals
from .state import State

class Best(Part):
    x: Reals
    f: float
    violation: float
    verdict: int

def begin(s: State, /) -> None: ...
def excess_violation(s: State, /) -> float: ...
def keep(s: State, verdict: int, /) -> None: ...
def note(s: State, /) -> None: ...
