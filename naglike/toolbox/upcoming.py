"""upcoming_points: lets a caller of e04uf evaluate the differences together."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..routines.catalogue import E04UF
from ..routines.coercion import INTEGER, numeric
from ..routines.errors import InputError, NagError, describe
from ..routines.upcoming import Upcoming, upcoming
from ..sqp.protocol import Reals
from .arguments import Matrix, saved_arrays, vector
from .common import Common


def upcoming_points(
    a: ArrayLike,
    bl: ArrayLike,
    bu: ArrayLike,
    r: ArrayLike,
    iwork: ArrayLike,
    work: ArrayLike,
    iwsav: ArrayLike,
    rwsav: ArrayLike,
    *,
    known: Callable[[Reals], Any] | None = None,
) -> Upcoming:
    """The points at which e04uf expects to ask for values, beginning with its present request.

    Pass the arrays as the last call of `e04uf` left them. None is changed. There are points only
    while derivatives are being estimated or checked, or the curvature is probed by values. They are
    a forecast: answer each request of e04uf's by its own x, and ask again when that is not among
    them.

    `known(x)` may return (objf, c) where you have them, and otherwise None. Those points are left
    out, and their values improve the forecast while the intervals are being chosen.

    Returns x (k, n); needf (k), whether objf is wanted; and needc (k, ncnln), as in e04uf.
    Bad input raises a NagError with ifail 9.
    """
    try:
        if not (known is None or callable(known)):
            raise InputError(f"known must be a function, not {type(known).__name__}")
        saved, _, _ = saved_arrays(iwsav, rwsav, E04UF)
        n, _, ncnln, _ = sizes = saved.last_sizes()
        if not n:
            raise InputError("iwsav holds no solve: call e04uf first")
        factor, unread = Matrix("r", numeric("r", r), n, n).block, np.zeros(sizes.total)
        common = Common(
            sizes, numeric("a", a), bl, bu, unread, unread[:ncnln], np.zeros((ncnln, n)), unread,
            factor, unread, unread[:n],
        )  # fmt: skip
        _, integers = vector("iwork", iwork, numeric("iwork", iwork).size, "", INTEGER)
        _, reals = vector("work", work, numeric("work", work).size)
        return upcoming(common.arrays, integers, reals, saved, known or (lambda _: None))
    except InputError as error:
        refusal = E04UF.refusal(error)
        raise NagError(describe("upcoming_points", refusal), refusal.ifail) from None
