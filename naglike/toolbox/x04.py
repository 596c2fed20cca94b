"""Units: where printed output goes, and where options files are read from."""

import os

from numpy.typing import ArrayLike

from ..report import units
from ..routines.coercion import integer_scalar
from ..routines.errors import Exit, InputError, deliver


def x04aa(iflag: ArrayLike, nerr: ArrayLike = 0) -> int:
    """Return the unit for the Fortran forms' error messages, after setting it if iflag is 1.

    iflag 0 only reads. Unit 6, the default, is standard output, and a negative unit is silent.
    """
    return default_unit("x04aa", "error", iflag, "nerr", nerr)


def x04ab(iflag: ArrayLike, nadv: ArrayLike = 0) -> int:
    """Return the unit for printed output, after setting it to nadv if iflag is 1.

    iflag 0 only reads. Unit 6, the default, is standard output, and a negative unit is silent.
    """
    return default_unit("x04ab", "advisory", iflag, "nadv", nadv)


def x04ac(iounit: ArrayLike, file: str | os.PathLike[str], mode: ArrayLike) -> int:
    """Open a file on a unit, for reading (mode 0), writing (1) or appending (2). Returns ifail.

    Raises a NagError with ifail 1 for a bad argument, or 2, 3 or 4 if the file cannot be opened
    for reading, writing or appending.
    """
    try:
        unit, how = integer_scalar("iounit", iounit), integer_scalar("mode", mode)
        if unit < 0:
            raise InputError(f"iounit = {unit}, but must not be negative")
        if how not in (units.READ, units.WRITE, units.APPEND):
            raise InputError(f"mode = {how}, but must be 0, 1 or 2")
        if not isinstance(file, str | os.PathLike):
            raise InputError(f"file must be a path, not {type(file).__name__}")
        units.open_unit(unit, file, how)
    except InputError as error:
        return deliver("x04ac", Exit(1, str(error)), 1)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", "") or error
        return deliver(
            "x04ac", Exit(2 + how, f"cannot open file {os.fspath(file)!r}: {cause}"), 2 + how
        )
    return 0


def x04ad(iounit: ArrayLike) -> int:
    """Close a unit's file, if it has one. Returns ifail, which is 0."""
    try:
        units.close_unit(integer_scalar("iounit", iounit))
    except InputError as error:
        return deliver("x04ad", Exit(1, str(error)), 1)
    return 0


def default_unit(name: str, role: str, iflag: ArrayLike, argument: str, unit: ArrayLike) -> int:
    try:
        flag = integer_scalar("iflag", iflag)
        if flag not in (0, 1):
            raise InputError(f"iflag = {flag}, but must be 0 to read the unit or 1 to set it")
        if flag:
            setattr(units.defaults, role, integer_scalar(argument, unit))
    except InputError as error:
        deliver(name, Exit(1, str(error)), None, stacklevel=4)
    return int(getattr(units.defaults, role))
