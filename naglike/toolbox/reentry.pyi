from typing import Any, TypeVar

from ..routines.errors import Exit

T = TypeVar("T")

def resume(
    irevcm: Any,
    objf: Any,
    arrays: tuple[Any, ...],
    cwsav: Any,
    given_sizes: tuple[Any, Any, Any],
    outputs_type: type[T],
) -> tuple[T, Exit | None] | None: ...
def strings(cwsav: Any) -> list[str]: ...
