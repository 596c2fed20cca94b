"""Units: where printed output goes, and where options files are read from."""

import os
from collections.abc import Callable
from typing import Any

from ..routines.errors import Exit
from ..routines.x04 import close_file, default_unit, open_file, set_if_asked
from .call import Call
from .failure import HARD, bad_argument, perform


def x04aaf(iflag: int, nerr: int = 0) -> int:
    """Return the unit for error messages, after setting it to nerr if iflag is 1.

    iflag 0 only reads. Unit 6, the default, is standard output, and a negative unit is silent.
    """
    run("X04AAF", HARD, set_if_asked, "error", iflag, nerr)
    return default_unit("error")


def x04abf(iflag: int, nadv: int = 0) -> int:
    """Return the unit for printed output, after setting it to nadv if iflag is 1, as `x04aaf`."""
    run("X04ABF", HARD, set_if_asked, "advisory", iflag, nadv)
    return default_unit("advisory")


def x04acf(iounit: int, file: str | os.PathLike[str], mode: int, ifail: int) -> int:
    """Open a file on a unit, for reading (mode 0), writing (1) or appending (2).

    Returns ifail: 1 for a bad argument, or 2, 3 or 4 if the file cannot be opened in that mode.
    """
    return run("X04ACF", ifail, open_file, iounit, file, mode)


def x04adf(iounit: int, ifail: int) -> int:
    """Close a unit's file, if it has one. Returns ifail, which is 1 for a bad argument."""
    return run("X04ADF", ifail, close_file, iounit)


def run(name: str, ifail: int, action: Callable[..., Exit], *arguments: Any) -> int:
    call = Call(name, {"ifail": ifail})
    return perform(call, lambda _: (action(*arguments), ()), bad_argument, int)
