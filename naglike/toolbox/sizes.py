"""Works out n, nclin and ncnln from the shapes of the arguments."""

from typing import Any

import numpy as np

from ..routines.catalogue import Routine
from ..routines.coercion import corner, numeric
from ..routines.errors import InputError
from ..routines.problem import check_sizes
from ..sqp.layout import Sizes
from .arguments import TOTAL, count


def find_sizes(
    routine: Routine,
    optional: dict[str, Any],
    x: Any,
    a: np.ndarray,
    cjac: np.ndarray,
    bl: Any,
    bu: Any,
    terms: int = 1,
) -> Sizes:
    """nclin and ncnln default to the rows of a and cjac. bl's length exposes a placeholder."""
    x, length = numeric("x", x), numeric("bl", bl).size
    if x.shape == a.shape[1:] == cjac.shape[1:] and x.ndim and not is_any_given(optional):
        sizes = Sizes(x.size, len(a), len(cjac), terms)
        if sizes.total == length == numeric("bu", bu).size:  # Nothing is in doubt.
            check_sizes(routine, sizes)
            return sizes
    if optional["n"] is None and x.ndim == 2 and min(x.shape) > 1:
        raise InputError(f"x has shape {x.shape}, but must be a vector")
    n = count("n", optional["n"], x.size)
    nclins = readings("nclin", optional["nclin"], a, n)
    ncnlns = readings("ncnln", optional["ncnln"], cjac, n)
    may_be_placeholder = len(nclins) > 1 and not np.count_nonzero(a)
    if may_be_placeholder:  # With both in doubt, a row of zeros is the placeholder.
        nclins.reverse()
    fits = [(i, j) for i in nclins for j in ncnlns if n + i + j == length]
    sizes = Sizes(n, *(fits[0] if fits else (max(nclins, key=abs), ncnlns[0])), terms)
    check_sizes(routine, sizes)
    upper_length = numeric("bu", bu).size
    # Spare bounds are passed over, unless they leave it in doubt which bounds are whose.
    is_in_doubt = optional["ncnln"] is None and (may_be_placeholder or length > upper_length)
    for name, size in (("bl", length), ("bu", upper_length)):
        if size < sizes.total or (name == "bl" and size > sizes.total and is_in_doubt):
            check_shapes(sizes, a, cjac)
            raise InputError(
                f"{name} has {size} elements, but needs {TOTAL} = {n} + {sizes.nclin} +"
                f" {sizes.ncnln}, by default the length of x and the rows of a and cjac"
            )
    return sizes


def is_any_given(optional: dict[str, Any]) -> bool:
    return not (optional["n"] is optional["nclin"] is optional["ncnln"] is None)


def readings(name: str, given: Any, matrix: np.ndarray, n: int) -> list[int]:
    """The numbers of constraints that a matrix could stand for, the likeliest first."""
    if given is not None:
        return [count(name, given, 0)]
    if matrix.size == 0 or (matrix.size == 1 and n > 1):
        return [0]
    if matrix.ndim == 2:
        rows, columns = matrix.shape
    else:
        rows, columns = (matrix.size, 1) if n == 1 else (1, matrix.size)
    if rows == 1:
        return [1, 0]
    return [rows, 0] if columns == 1 and not matrix.any() else [rows]


def check_shapes(sizes: Sizes, a: np.ndarray, cjac: np.ndarray) -> None:
    """A transposed matrix makes bl seem wrong, so it is reported first."""
    corner("a", a, sizes.nclin, sizes.n)
    corner("cjac", cjac, sizes.ncnln, sizes.n)
