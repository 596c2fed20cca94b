"""The ifail convention: its value on entry says how a failure is reported."""

import warnings
from collections.abc import Callable
from typing import Any, TypeAlias, TypeVar

from ..report import units
from ..routines.errors import Exit, InputError, NagError, NagWarning, describe
from .call import Call
from .program import Steps, calling
from .storage import MisuseError

HARD, NOISY, QUIET = 0, -1, 1

Outputs = TypeVar("Outputs")
Action: TypeAlias = Callable[[Call], tuple[Exit | None, tuple[Any, ...]]]
"""Does a routine's work. Returns its exit, None if it has only paused, and its other scalars."""


def perform(
    call: Call,
    action: Action,
    refusal: Callable[[InputError], Exit],
    outputs: Callable[..., Outputs],
    blanks: tuple[Any, ...] = (),
) -> Outputs:
    """Returns `outputs(*scalars, ifail)`. `blanks` are the scalars of a call that is refused."""
    on_entry = HARD
    try:
        on_entry = read_ifail(call)
        with call:
            ending, scalars = action(call)
    except InputError as error:
        ending, scalars = refuse(call, error, refusal, outputs, blanks), blanks
    if ending is None:  # ifail stays as it was, to be passed in again.
        return outputs(*scalars, on_entry)
    return report(call.name, ending, on_entry, outputs(*scalars, ending.ifail))


def perform_in_steps(
    call: Call,
    steps: Steps[tuple[Exit, tuple[Any, ...]]],
    refusal: Callable[[InputError], Exit],
    outputs: Callable[..., Outputs],
    blanks: tuple[Any, ...],
) -> Steps[Outputs]:
    on_entry = read_ifail(call)
    try:
        with call:
            ending, scalars = yield from steps
    except InputError as error:
        ending, scalars = refuse(call, error, refusal, outputs, blanks), blanks
    return report(call.name, ending, on_entry, outputs(*scalars, ending.ifail))


def refuse(
    call: Call,
    error: InputError,
    refusal: Callable[[InputError], Exit],
    outputs: Callable[..., object],
    blanks: tuple[Any, ...],
) -> Exit:
    ending = refusal(error)
    if isinstance(error, MisuseError):
        message = describe(call.name, ending)
        raise NagError(message, ending.ifail, outputs(*blanks, ending.ifail)) from None
    return ending


def read_ifail(call: Call) -> int:
    if (ifail := call.integer("ifail")) not in (HARD, NOISY, QUIET):
        raise MisuseError(f"ifail = {ifail} on entry, but must be 0, -1 or 1")
    return ifail


def report(name: str, ending: Exit, on_entry: int, outputs: Outputs) -> Outputs:
    if on_entry == QUIET:
        return outputs
    if ending.ifail:
        complain(describe(name, ending))
        if on_entry == HARD:
            raise NagError(describe(name, ending), ending.ifail, outputs)
    elif ending.is_warning and not calling.get():  # A compiled program asked for no such note.
        warnings.warn(NagWarning(describe(name, ending)), stacklevel=5)
    return outputs


def complain(message: str) -> None:
    units.write(units.defaults.error, f" ** {message}")


def bad_argument(error: InputError) -> Exit:
    """The refusal of an initialiser or a unit routine."""
    return Exit(1, str(error))
