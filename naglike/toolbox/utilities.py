"""The small functions that Toolbox scripts call beside the solvers."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..options.table import EPS
from ..routines.errors import policy
from ..routines.saved import DEPARTURE, TAG, read_departure


def x02aj() -> float:
    """The machine precision, 2**-53, which is eps in the options' defaults."""
    return EPS


def nag_int(val: ArrayLike) -> Any:
    """`val` as an int64 scalar or array.

    As in MATLAB, halves round away from zero, NaN is 0, and a value out of range saturates.
    """
    array, limits = np.asarray(val), np.iinfo(np.int64)
    if array.dtype == object and all(isinstance(item, int | float) for item in array.flat):
        array = array.astype(float)
    if array.dtype.kind not in "fiub":
        raise TypeError(f"val must be real, not {type(val).__name__}")
    is_huge = array >= 2**63 if array.dtype == np.uint64 else np.False_
    if array.dtype.kind == "f":
        real = np.nan_to_num(array.astype(float))
        is_huge = real >= 2.0**63
        fraction, whole = np.modf(np.where(is_huge, 0, np.maximum(real, limits.min)))
        array = np.asarray(whole + np.trunc(2 * fraction))
    return np.where(is_huge, limits.max, array.astype(np.int64))[()]


def nag_int_name() -> str:
    """The name of the type that `nag_int` gives: 'int64'."""
    return "int64"


def nag_issue_warnings(setwarn: bool | None = None) -> bool:
    """Return whether every failure warns and returns, after setting that to `setwarn` if given.

    By default some failures raise a NagError instead. The setting belongs to the whole process.
    """
    if setwarn is not None:
        policy.always_warn = bool(setwarn)
    return policy.always_warn


def left_path_at(iwsav: ArrayLike) -> int | None:
    """The major iteration at which a solve left NAG's path for the adaptive rules, or None.

    `iwsav`, or e04wd's `iw`, is what the solver returned. A solve that began with those rules left
    at 0. The array's eleventh element holds 1 more than this, or 0.
    """
    integers = np.ravel(iwsav)
    if integers.size <= DEPARTURE or integers[0] != TAG:
        raise ValueError("iwsav must be the iwsav or iw that a solver returned")
    return read_departure(integers)


def e04udm(
    mode: int, ncnln: int, n: int, ldcj: int, needc: Any, x: Any, cjac: Any, nstate: int, user: Any
) -> tuple[int, Any, Any, Any]:
    """A confun for a problem with no nonlinear constraints. The solvers never call it then."""
    return mode, np.zeros(ncnln), cjac, user
