"""The arrays that e04uc works on."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..routines.coercion import INTEGER, as_integers, numeric
from ..routines.errors import InputError
from ..routines.problem import Arrays
from ..sqp.protocol import Reals
from .constraints import Rows

RESTART = ("istate", "clamda", "r")


def new_arrays(rows: Rows, x: Reals) -> Arrays:
    """The functions' values and derivatives stay NaN if the solve never has any."""
    (n, _, ncnln, _), total = rows.sizes, rows.sizes.total
    return Arrays(
        a=rows.a,
        bl=rows.lower,
        bu=rows.upper,
        istate=np.zeros(total, INTEGER),
        c=np.full(ncnln, np.nan),
        cjac=np.full((ncnln, n), np.nan),
        clamda=np.zeros(total),
        r=np.zeros((n, n)),
        x=x,
        objgrd=np.full(n, np.nan),
    )


def load_warm_start(earlier: Any, arrays: Arrays) -> None:
    restart = earlier.get("restart") if isinstance(earlier, Mapping) else None
    if not isinstance(restart, Mapping):
        raise InputError("warm_start must be a result of naglike.minimize")
    for name in RESTART:
        given, target = numeric(f"warm_start's {name}", restart.get(name)), getattr(arrays, name)
        if given.shape != target.shape:
            raise InputError("warm_start has other numbers of variables or constraints")
        target[:] = as_integers(name, given) if name == "istate" else given
