from ..sqp.protocol import Integers, Reals
from .errors import Exit, InputError
from .problem import Arrays
from .saved import Configuration, Saved

CONSTRAINT_REQUEST: int

def exchange(
    irevcm: int,
    objf: float,
    config: Configuration,
    arrays: Arrays,
    needc: Integers,
    iwork: Integers,
    work: Reals,
    saved: Saved,
    name: str = ...,
) -> tuple[int, int, float, Exit | None]: ...
def no_solve(irevcm: int) -> InputError: ...
