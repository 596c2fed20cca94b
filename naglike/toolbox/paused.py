"""The exact forms that e04uf's arrays have during a solve, which let a re-entry skip coercion."""

import sys
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..routines.catalogue import E04UF
from ..routines.coercion import INTEGER, LOGICAL, REAL
from ..routines.problem import MOST_ELEMENTS, MOST_VARIABLES
from ..routines.saved import LOGICALS
from ..sqp.layout import Sizes
from ..sqp.protocol import Integers, Reals

if TYPE_CHECKING:
    from ..buffers.copies import Form


class Paused(NamedTuple):
    sizes: Sizes
    forms: "tuple[Form, ...]"
    """Of a, bl, bu, istate, c, cjac, clamda, objgrd, r, x, iwork, work, lwsav, iwsav and rwsav."""
    no_rows: Reals
    blank_needc: Integers


@lru_cache(maxsize=64)
def forms_for(n: int, nclin: int, ncnln: int) -> Paused | None:
    if not (0 < n <= MOST_VARIABLES and 0 <= nclin < MOST_ELEMENTS > ncnln >= 0):
        return None

    def exactly(kind: np.dtype, *shape: int) -> "Form":
        return kind, shape, shape

    def matrix(rows: int) -> "Form":
        return exactly(REAL, rows, n) if rows else (REAL, (0, 0), (1, n))

    sizes = Sizes(n, nclin, ncnln)
    bounds, variables = exactly(REAL, sizes.total), exactly(REAL, n)
    liwork, lwork = E04UF.workspace(sizes)
    forms = (
        matrix(nclin),
        bounds,
        bounds,
        exactly(INTEGER, sizes.total),
        (REAL, (ncnln,), (ncnln or 1,)),
        matrix(ncnln),
        bounds,
        variables,
        exactly(REAL, n, n),
        variables,
        (INTEGER, (liwork,), (sys.maxsize,)),
        (REAL, (lwork,), (sys.maxsize,)),
        exactly(LOGICAL, LOGICALS),
        exactly(INTEGER, E04UF.saved_lengths[0]),
        exactly(REAL, E04UF.saved_lengths[1]),
    )
    return Paused(sizes, forms, np.empty((0, n)), np.zeros(ncnln or 1, INTEGER))
