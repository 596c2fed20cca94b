from ..protocol import Reals
from ..state import State

def blank_derivatives(s: State, group: int, /) -> Reals: ...
