"""The easy fitters' sizes, what they leave in `w`, and the covariance that follows from it."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ...options.table import EPS
from ...sqp.layout import Sizes
from ...sqp.protocol import Reals, Verdict
from ..catalogue import E04US
from ..errors import SUCCESS, Exit, InputError
from ..problem import element, require_finite
from .search import EXITS, Easy, Found, Search, as_easy

WHOLE, DIAGONAL = -1, 0
"""Values of e04yc's `job`. Any other is a column."""
FIT_EXITS = {
    Verdict.UNBOUNDED: EXITS[Verdict.NO_PROGRESS],
    Verdict.WRONG_DERIVATIVES: Exit(9, "The Jacobian is wrong at the starting point."),
}
NO_DECOMPOSITION = Exit(4, "The Jacobian at x has no singular value decomposition.")


@dataclass(frozen=True, eq=False)
class Fitter(Easy):
    before_s: Callable[[Sizes], int]
    """How many elements of `w` come before the singular values."""


def below_diagonal(n: int) -> int:
    return n * (n - 1) // 2


def e04fy_lw(sizes: Sizes) -> int:
    n, _, _, m = sizes
    return 7 * n + n * n + 2 * m * n + 3 * m + max(1, below_diagonal(n))


def e04fd_lw(sizes: Sizes) -> int:
    n, _, _, m = sizes
    return n * (7 + n + 2 * m + (n - 1) // 2) + 3 * m + (n == 1)


def e04gy_lw(sizes: Sizes) -> int:
    n, _, _, m = sizes
    return 8 * n + 2 * n * n + 2 * m * n + 3 * m + (n == 1)


def e04fy_before_s(sizes: Sizes) -> int:
    n, _, _, m = sizes
    return 6 * n + 2 * m + m * n + max(1, below_diagonal(n))


def e04gy_before_s(sizes: Sizes) -> int:
    return e04fy_before_s(sizes) + sizes.n + below_diagonal(sizes.n + 1)


E04FY = Fitter(as_easy(E04US, "e04fy", FIT_EXITS, "fjac"), 400, False, e04fy_lw, e04fy_before_s)
E04FD = replace(E04FY, least_lw=e04fd_lw)
E04GY = Fitter(replace(E04FY.routine, name="e04gy"), 50, True, e04gy_lw, e04gy_before_s)
E04GZ = replace(E04GY, routine=replace(E04FY.routine, name="e04gz"))


def fit_sizes(m: int, n: int) -> Sizes:
    if n < 1:
        raise InputError(f"n = {n}, but must be at least 1")
    if m < n:
        raise InputError(f"m = {m}, but must be at least n = {n}")
    return Sizes(n, 0, 0, m)


def fit_search(fitter: Fitter, sizes: Sizes, x: Reals) -> Search:
    return Search(fitter, sizes, x, np.full(sizes.n, -np.inf), np.full(sizes.n, np.inf))


def decomposition_in(w: Reals, fitter: Fitter, sizes: Sizes) -> tuple[Reals, Reals]:
    """Views of the singular values and of V."""
    n, start = sizes.n, fitter.before_s(sizes)
    return w[start : start + n], w[start + n : start + n + n * n].reshape(n, n).T


def decompose(found: Found, s: Reals, v: Reals) -> Exit:
    """Writes those of the Jacobian, or zeros if there are none. Returns the fit's exit.

    Jacobi's method finds small singular values to full accuracy, whatever the variables' units.
    """
    from scipy.linalg.lapack import dgejsv

    s[:], v[:], jacobian = 0, 0, found.derivatives
    if np.isfinite(jacobian).all():
        scaled, _, vectors, (numerator, denominator, *_), _, info = dgejsv(jacobian, joba=0, jobu=3)
        if not info:
            s[:], v[:] = scaled * (numerator / denominator), vectors
            return found.ending
    return found.ending if found.ending.ifail and not found.ending.is_warning else NO_DECOMPOSITION


def covariance(job: int, m: int, fsumsq: float, s: Reals, v: Reals, cj: Reals) -> Exit:
    """Writes fsumsq / (m - n) V diag(1 / s^2) V' to v, or a part of it to cj."""
    n = s.size
    if not WHOLE <= job <= n:
        raise InputError(f"job = {job}, but must be from -1 to n = {n}")
    if not 0 <= fsumsq < math.inf:
        raise InputError(f"fsumsq = {fsumsq}, but must be finite and not negative")
    require_finite("s", s)
    require_finite("v", v)
    if (s < 0).any():
        raise InputError(f"{element('s', s, s < 0)}, but must not be negative")
    is_kept = s > 10 * EPS * s.max()
    if not (rank := np.count_nonzero(is_kept)):
        return Exit(2, "Every singular value is zero.")
    with np.errstate(all="ignore"):
        root = v[:, is_kept] * (math.sqrt(fsumsq / (m - n) if m > n else 0) / s[is_kept])
        if job == WHOLE:
            v[:] = root @ root.T
        else:
            cj[:] = np.square(root).sum(axis=1) if job == DIAGONAL else root @ root[job - 1]
    if rank == n:
        return SUCCESS
    message = f"The Jacobian has rank {rank}, so the data do not determine all {n} variables."
    return Exit(2 + int(rank), message, True)
