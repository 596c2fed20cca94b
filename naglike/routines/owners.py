"""What every routine with options has, whatever its solver."""

from dataclasses import KW_ONLY, dataclass

from ..catalogue import Row
from ..options.table import Table
from .errors import Exit, InputError, NotInitialisedError

INVALID_OPTION = Exit(5, is_warning=True)


class StoppedError(InputError):
    """A callback has stopped the call before its solve began. The argument is its ifail."""


@dataclass(frozen=True, eq=False)
class Owner:
    """A routine that owns a set of saved arrays."""

    name: str
    row: Row
    code: int
    """Marks the saved arrays as this routine's. Never renumbered."""
    table: Table
    _: KW_ONLY
    initialiser: str = "e04wb"
    saved_names: tuple[str, str] = ("iwsav", "rwsav")
    saved_lengths: tuple[int, int] = (610, 475)
    bad_input: int = 9
    not_initialised: int = 9
    bad_option: Exit = INVALID_OPTION

    def refusal(self, error: InputError) -> Exit:
        if isinstance(error, StoppedError):
            return Exit(error.args[0], "User requested termination.", True)
        is_saved = isinstance(error, NotInitialisedError)
        return Exit(self.not_initialised if is_saved else self.bad_input, str(error))
