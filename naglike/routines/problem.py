"""A solve's arguments in a form common to all dialects, their checks, and the State they start."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ..linalg.matrices import cholesky_factor
from ..sqp.kernels.points import all_finite, widen_bounds
from ..sqp.layout import Sizes
from ..sqp.protocol import CONSTRAINTS, OBJECTIVE, UNKNOWN, Integers, Reals, Side
from ..sqp.start import begin
from ..sqp.state import State
from ..sqp.step import hessian
from .catalogue import Routine
from .errors import InputError
from .saved import Configuration

MOST_VARIABLES = 10_000
MOST_ELEMENTS = 2**30
ISTATES = frozenset(range(-2, 5))


@dataclass(slots=True)
class Arrays:
    """Contiguous arrays of exactly the problem's sizes. All but a, bl, bu and y are written."""

    a: Reals
    bl: Reals
    bu: Reals
    istate: Integers
    c: Reals
    cjac: Reals
    clamda: Reals
    r: Reals
    """The Hessian's factor. For e04wd the Hessian itself, or scratch if `uses_h` is false."""
    x: Reals
    objgrd: Reals
    """The objective's derivatives: n of them, or e04us's m by n fjac."""
    y: Reals | None = None
    f: Reals | None = None
    departure: int = 0
    """0 if the classic rules ran throughout, or else 1 + the iteration where they ended."""


@lru_cache(maxsize=64)
def check_sizes(routine: Routine, sizes: Sizes) -> None:
    """Call before anything of the problem's size is allocated."""
    n, nclin, ncnln, m = sizes
    if n < 1 or m < 1:
        raise InputError(f"{f'n = {n}' if n < 1 else f'm = {m}'}, but must be at least 1")
    if nclin < 0 or ncnln < 0:
        count = f"nclin = {nclin}" if nclin < 0 else f"ncnln = {ncnln}"
        raise InputError(f"{count}, but must not be negative")
    elements = routine.work_length(sizes) + n * (n + nclin)
    if n > MOST_VARIABLES:
        raise InputError(f"the problem is too large: n = {n}, and the limit is {MOST_VARIABLES}")
    if elements > MOST_ELEMENTS:
        rows, name = max((m, "m"), (nclin, "nclin"), (ncnln, "ncnln"))
        raise InputError(
            f"the problem is too large: {name} = {rows} with n = {n} would need over"
            f" {elements * 8 // 2**30} GiB of memory, and the limit is"
            f" {MOST_ELEMENTS * 8 // 2**30} GiB"
        )


def uses_h(config: Configuration) -> bool:
    return bool(config.values["Hessian"] == "Hessian Full Memory")


def subscripted(name: str, is_bad: np.ndarray) -> str:
    """The name of the first bad element, as in "a(1,2)"."""
    index = np.unravel_index(is_bad.argmax(), is_bad.shape)
    return f"{name}({','.join(str(i + 1) for i in index)})" if index else name


def element(name: str, array: Reals | Integers, is_bad: np.ndarray) -> str:
    """The first bad element, as in "a(1,2) = nan"."""
    return f"{subscripted(name, is_bad)} = {array.flat[is_bad.argmax()]}"


def require_finite(name: str, array: Reals) -> None:
    if not all_finite(array):
        raise InputError(f"{element(name, array, ~np.isfinite(array))}, but must be finite")


def bounds_complaint(bl: Reals, bu: Reals, n: int, nclin: int, i: int, infinite: float) -> str:
    low, high, j = bl[i], bu[i], i + 1
    if np.isnan(low) or np.isnan(high):
        return f"{'bl' if np.isnan(low) else 'bu'}({j}) = nan, but must be a number"
    owner = f"variable {j}"
    if j > n:
        k = j - n
        owner = f"linear constraint {k}" if k <= nclin else f"nonlinear constraint {k - nclin}"
    if low > high:
        return (
            f"bl({j}) = {low} exceeds bu({j}) = {high}, so the bounds on {owner} are inconsistent"
        )
    return f"bl({j}) = {low} and bu({j}) = {high} put {owner} beyond infinity, {infinite:g}"


def start_solve(s: State, config: Configuration, arrays: Arrays) -> None:
    """Check the problem's data, and load it into a new State."""
    settings = config.settings
    require_finite("x", arrays.x)
    require_finite("a", arrays.a)
    if arrays.y is not None:
        require_finite("y", arrays.y)
    if (i := widen_bounds(arrays.bl, arrays.bu, settings.infinite_bound, s.lower, s.upper)) >= 0:
        n, nclin, infinite = config.sizes.n, config.sizes.nclin, settings.infinite_bound
        raise InputError(bounds_complaint(arrays.bl, arrays.bu, n, nclin, i, infinite))
    if settings.warm_start:
        load_warm_start(s, config, arrays)
    s.derivatives.fill(UNKNOWN)
    if s.sizes.ncnln and not settings.incomplete & CONSTRAINTS:
        load_constants(s.jacobian, arrays.cjac)
    if settings.least_squares and not settings.incomplete & OBJECTIVE:
        load_constants(s.objective_derivatives, arrays.objgrd)
    begin(s, arrays.x)


def load_constants(target: Reals, given: Reals) -> None:
    """Zeros stay marked as unset, since a caller who passes zeros may mean nothing by them."""
    if np.count_nonzero(given):
        np.copyto(target, given, where=np.isfinite(given) & (given != 0))


def check_istate(istate: Integers) -> None:
    if not ISTATES.issuperset(istate.tolist()):  # For a small problem, NumPy would be slower.
        is_bad = (istate < -2) | (istate > 4)
        raise InputError(f"{element('istate', istate, is_bad)}, but must lie between -2 and 4")


def load_warm_start(s: State, config: Configuration, arrays: Arrays) -> None:
    istate, linear = arrays.istate, s.sizes.linear
    check_istate(istate)
    s.side[:] = np.where((istate == Side.AT_LOWER) | (istate == Side.AT_UPPER), istate, 0)
    s.side[s.lower == s.upper] = Side.EQUALITY
    s.multipliers[linear:] = np.where(s.side > Side.INACTIVE, arrays.clamda, 0)[linear:]
    require_finite("clamda", s.multipliers)
    if config.routine.takes_factor:
        factor = np.triu(arrays.r)
        require_finite("r", factor)
        hessian.start_from(s, factor)
    elif uses_h(config):
        require_finite("h", arrays.r)
        hessian.start_from(s, factor_of(arrays.r))
    else:
        hessian.set_diagonal(s, 1.0)


@np.errstate(all="ignore")
def factor_of(h: Reals) -> Reals:
    # The h of an earlier solve may be so ill-conditioned that rounding has left it indefinite.
    for shift in (0.0, 1e-12):
        symmetric = h / 2 + h.T / 2 + np.diag(shift * h.diagonal())
        if (R := cholesky_factor(np.ascontiguousarray(symmetric), 0.0)) is not None:
            return R
    raise InputError("h must be positive definite for a Warm Start")
