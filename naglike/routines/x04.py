"""What the unit routines do. A bad argument raises InputError."""

import os
from typing import Any, Literal

from ..report import units
from .coercion import integer_scalar
from .errors import SUCCESS, Exit, InputError

Role = Literal["error", "advisory"]
ARGUMENTS = {"error": "nerr", "advisory": "nadv"}


def default_unit(role: Role) -> int:
    return int(getattr(units.defaults, role))


def set_if_asked(role: Role, iflag: Any, unit: Any) -> Exit:
    flag = integer_scalar("iflag", iflag)
    if flag not in (0, 1):
        raise InputError(f"iflag = {flag}, but must be 0 to read the unit or 1 to set it")
    if flag:
        setattr(units.defaults, role, integer_scalar(ARGUMENTS[role], unit))
    return SUCCESS


def open_file(iounit: Any, file: Any, mode: Any) -> Exit:
    """ifail is 2, 3 or 4 if the file cannot be opened for reading, writing or appending."""
    unit, how = integer_scalar("iounit", iounit), integer_scalar("mode", mode)
    if unit < 0:
        raise InputError(f"iounit = {unit}, but must not be negative")
    if how not in (units.READ, units.WRITE, units.APPEND):
        raise InputError(f"mode = {how}, but must be 0, 1 or 2")
    if not isinstance(file, str | os.PathLike):
        raise InputError(f"file must be a path, not {type(file).__name__}")
    try:
        units.open_unit(unit, file, how)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", "") or error
        return Exit(2 + how, f"cannot open file {os.fspath(file)!r}: {cause}")
    return SUCCESS


def close_file(iounit: Any) -> Exit:
    units.close_unit(integer_scalar("iounit", iounit))
    return SUCCESS
