"""The easy minimisers' bounds, and what they leave in `bl`, `bu`, `iw` and `w`."""

from typing import Any

import numpy as np

from ...sqp.layout import Sizes
from ...sqp.protocol import Integers, Reals, Verdict
from ..catalogue import E04UC
from ..coercion import leading, numeric, real_copy
from ..errors import Exit, InputError
from .search import Easy, Found, as_easy

GIVEN, NONE, NON_NEGATIVE, SAME_FOR_ALL = range(4)
"""Values of `ibound`."""
AT_UPPER, AT_LOWER, FIXED = -1, -2, -3
NO_BOUND = 1e6
"""What NAG's callers write for a bound that is not there."""
OTHER_ROUTINES_NO_BOUND = 1e20
BOUNDED_EXITS = {
    Verdict.UNBOUNDED: Exit(9, "The function appears to be unbounded below."),
    Verdict.WRONG_DERIVATIVES: Exit(10, "The gradient is wrong at the starting point."),
}


def e04jy_lw(sizes: Sizes) -> int:
    return max(12 * sizes.n + sizes.n * (sizes.n - 1) // 2, 13)


def e04ky_lw(sizes: Sizes) -> int:
    return max(10 * sizes.n + sizes.n * (sizes.n - 1) // 2, 11)


def e04kz_lw(sizes: Sizes) -> int:
    return max(sizes.n * (sizes.n + 7), 10)


def least_liw(sizes: Sizes) -> int:
    return sizes.n + 2


E04JY = Easy(as_easy(E04UC, "e04jy", BOUNDED_EXITS, "gc"), 400, False, e04jy_lw)
E04KY = Easy(as_easy(E04UC, "e04ky", BOUNDED_EXITS, "gc"), 100, True, e04ky_lw)
E04KZ = Easy(as_easy(E04UC, "e04kz", BOUNDED_EXITS, "gc"), 50, True, e04kz_lw)


def read_bounds(ibound: int, bl: Any, bu: Any, n: int) -> tuple[Reals, Reals]:
    """A bound that `ibound` leaves out is infinite, so that x may have any size."""
    if ibound in (NONE, NON_NEGATIVE):
        return np.full(n, -np.inf if ibound == NONE else 0.0), np.full(n, np.inf)
    if ibound not in (GIVEN, SAME_FOR_ALL):
        raise InputError(f"ibound = {ibound}, but must be 0, 1, 2 or 3")
    count = (n, "n") if ibound == GIVEN else (1, "")
    lower, upper = (
        leading("bl", numeric("bl", bl), *count),
        leading("bu", numeric("bu", bu), *count),
    )
    return real_copy(np.resize(lower, n)), real_copy(np.resize(upper, n))


class Minimum:
    """A finished search, as its outputs describe it."""

    def __init__(self, found: Found, ibound: int, lower: Reals, upper: Reals) -> None:
        self.found, self.ibound, self.lower, self.upper = found, ibound, lower, upper
        conditions = [lower == upper, found.x <= lower, found.x >= upper]
        self.states = np.select(conditions, [FIXED, AT_LOWER, AT_UPPER], 0)

    def ending(self) -> Exit:
        """A point that is held by a bound which may stand for none is no answer."""
        x, ending = self.found.x, self.found.ending
        is_mark = (np.abs(x) == NO_BOUND) | (np.abs(x) == OTHER_ROUTINES_NO_BOUND)
        is_held = is_mark & (self.states == np.where(x > 0, AT_UPPER, AT_LOWER))
        if not is_held.any() or (ending.ifail and not ending.is_warning):
            return ending
        j = int(is_held.argmax())
        return Exit(
            9,
            f"x({j + 1}) has reached {x[j]:g}, which NAG's callers write for no bound. If there is"
            " none, give an infinite one.",
        )

    def bounds(self) -> tuple[Reals, Reals]:
        """A caller may go on with these as the bounds, so they must leave room for x."""
        if self.ibound in (GIVEN, SAME_FOR_ALL):
            return self.lower, self.upper
        upper = np.where(np.abs(self.found.x) < NO_BOUND, NO_BOUND, np.inf)
        return -upper if self.ibound == NONE else self.lower, upper

    def write_workspace(self, iw: Integers, w: Reals) -> None:
        is_free, n = self.states == 0, self.states.size
        iw[:n], iw[n] = np.where(is_free, is_free.cumsum(), self.states), is_free.sum()
        w[:n], w[n] = np.where(is_free, self.found.derivatives, 0), self.condition(is_free)

    def condition(self, is_free: np.ndarray) -> float:
        """max D / min D, where L D L' is the approximate Hessian of the free variables."""
        from scipy.linalg import qr

        if not is_free.any():
            return 0.0
        roots = np.abs(
            qr(self.found.factor[:, is_free], mode="r", check_finite=False)[0].diagonal()
        )
        with np.errstate(all="ignore"):
            return float(np.square(roots.max() / roots.min()))
