"""Units: where printed output goes, and where options files are read from."""

import os

from ..report import units
from ..routines.errors import SUCCESS, Exit, InputError
from .call import Call
from .failure import HARD, bad_argument, perform


def x04aaf(iflag: int, nerr: int = 0) -> int:
    """Return the unit for error messages, after setting it to nerr if iflag is 1.

    iflag 0 only reads. Unit 6, the default, is standard output, and a negative unit is silent.
    """
    return default_unit(Call("X04AAF", locals() | {"ifail": HARD}), "error", "nerr")


def x04abf(iflag: int, nadv: int = 0) -> int:
    """Return the unit for printed output, after setting it to nadv if iflag is 1, as `x04aaf`."""
    return default_unit(Call("X04ABF", locals() | {"ifail": HARD}), "advisory", "nadv")


def x04acf(iounit: int, file: str | os.PathLike[str], mode: int, ifail: int) -> int:
    """Open a file on a unit, for reading (mode 0), writing (1) or appending (2).

    Returns ifail: 1 for a bad argument, or 2, 3 or 4 if the file cannot be opened in that mode.
    """
    return perform(Call("X04ACF", locals()), open_file, bad_argument, int)


def x04adf(iounit: int, ifail: int) -> int:
    """Close a unit's file, if it has one. Returns ifail, which is 1 for a bad argument."""
    return perform(Call("X04ADF", locals()), close_file, bad_argument, int)


def default_unit(call: Call, role: str, argument: str) -> int:
    def set_if_asked(call: Call) -> tuple[Exit, tuple[()]]:
        if one_of(call, "iflag", 0, 1):
            setattr(units.defaults, role, call.integer(argument))
        return SUCCESS, ()

    perform(call, set_if_asked, bad_argument, int)
    return int(getattr(units.defaults, role))


def open_file(call: Call) -> tuple[Exit, tuple[()]]:
    unit, path = call.at_least("iounit", 0), call["file"]
    mode = one_of(call, "mode", units.READ, units.WRITE, units.APPEND)
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"file must be a path, not {type(path).__name__}")
    try:
        units.open_unit(unit, path, mode)
    except (OSError, ValueError) as error:
        return Exit(2 + mode, f"cannot open file: {error}"), ()
    return SUCCESS, ()


def close_file(call: Call) -> tuple[Exit, tuple[()]]:
    units.close_unit(call.integer("iounit"))
    return SUCCESS, ()


def one_of(call: Call, name: str, *choices: int) -> int:
    if (value := call.integer(name)) not in choices:
        raise InputError(f"{name} = {value}, but must be one of {choices}")
    return value
