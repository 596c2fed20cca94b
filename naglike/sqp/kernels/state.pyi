from ...buffers.fields import Buffers
from ..layout import Sizes
from ..protocol import Integers, Phase, Reals, Request
from ..settings import Settings

class State(Buffers):
    a: Reals
    y: Reals | None
    def __init__(
        self,
        plan: Integers,
        buffers: tuple[Integers, Reals, Integers, Reals],
        sizes: Sizes,
        settings: Settings,
    ) -> None: ...
    def ask(self, need: int, then: Phase) -> Request: ...
    def ask_for(self, objective: int, constraints: int, then: Phase) -> Request: ...
