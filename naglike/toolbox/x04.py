"""Units: where printed output goes, and where options files are read from."""

import os
from collections.abc import Callable
from typing import Any

from numpy.typing import ArrayLike

from ..routines.errors import Exit, InputError, deliver
from ..routines.x04 import close_file, default_unit, open_file, set_if_asked


def x04aa(iflag: ArrayLike, nerr: ArrayLike = 0) -> int:
    """Return the unit for the Fortran forms' error messages, after setting it if iflag is 1.

    iflag 0 only reads. Unit 6, the default, is standard output, and a negative unit is silent.
    """
    perform("x04aa", set_if_asked, "error", iflag, nerr)
    return default_unit("error")


def x04ab(iflag: ArrayLike, nadv: ArrayLike = 0) -> int:
    """Return the unit for printed output, after setting it to nadv if iflag is 1.

    iflag 0 only reads. Unit 6, the default, is standard output, and a negative unit is silent.
    """
    perform("x04ab", set_if_asked, "advisory", iflag, nadv)
    return default_unit("advisory")


def x04ac(iounit: ArrayLike, file: str | os.PathLike[str], mode: ArrayLike) -> int:
    """Open a file on a unit, for reading (mode 0), writing (1) or appending (2). Returns ifail.

    Raises a NagError with ifail 1 for a bad argument, or 2, 3 or 4 if the file cannot be opened
    for reading, writing or appending.
    """
    return perform("x04ac", open_file, iounit, file, mode)


def x04ad(iounit: ArrayLike) -> int:
    """Close a unit's file, if it has one. Returns ifail, which is 0."""
    return perform("x04ad", close_file, iounit)


def perform(name: str, action: Callable[..., Exit], *arguments: Any) -> int:
    try:
        ending = action(*arguments)
    except InputError as error:
        ending = Exit(1, str(error))
    return deliver(name, ending, ending.ifail, stacklevel=4)
