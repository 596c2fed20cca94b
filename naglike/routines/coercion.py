"""Reads what a user passed, or a callback returned, as numbers."""

import numbers
from typing import Any

import numpy as np
from numpy.ma import MaskedArray

from ..sqp.protocol import Integers, Reals
from .errors import InputError
from .problem import MOST_VARIABLES, element, require_finite, subscripted

REAL, INTEGER, LOGICAL = np.dtype(np.float64), np.dtype(np.int64), np.dtype(np.bool_)
PLAIN_TYPES = frozenset({float, int, np.float64, np.ndarray})


def numeric(name: str, value: Any) -> np.ndarray:
    """A real array of at most two dimensions, not copied if it is one already. None is empty."""
    if type(value) is np.ndarray and value.dtype.kind in "fiub" and value.ndim <= 2:
        return value
    array, mask = read(name, value)
    if mask is not None:
        raise InputError(f"{subscripted(name, mask)} is masked, but must be a number")
    return require_real(name, array, value)


def computed(name: str, value: Any) -> np.ndarray:
    """`numeric` for what a user's function gave. A masked or complex element is undefined: NaN."""
    if type(value) is np.ndarray and value.dtype.kind in "fiub" and value.ndim <= 2:
        return value
    array, mask = read(name, value)
    if array.dtype.kind == "c":
        array = np.where(array.imag == 0, array.real, np.nan)
    array = require_real(name, array, value)
    return array if mask is None else np.where(mask, np.nan, array)


def read(name: str, value: Any) -> tuple[np.ndarray, np.ndarray | None]:
    """An array of any type, and its mask if that hides anything."""
    try:
        whole = with_masks(() if value is None else value)
        array = np.asarray(whole)
        if array.dtype == object and all(map(is_real, array.flat)):
            array = array.astype(REAL)
    except (ValueError, TypeError, OverflowError) as error:
        raise InputError(f"{name} must be a rectangular array of real numbers") from error
    if array.ndim > 2:
        raise InputError(f"{name} has {array.ndim} dimensions, but may have at most 2")
    has_mask = isinstance(whole, MaskedArray) and not array.dtype.names and np.any(whole.mask)
    return array, whole.mask if has_mask else None


def with_masks(value: Any, depth: int = 2) -> Any:
    """Lists that hold masked arrays become one, since NumPy would drop their masks."""
    if depth and isinstance(value, list | tuple) and not PLAIN_TYPES.issuperset(map(type, value)):
        items = [with_masks(item, depth - 1) for item in value]
        if any(isinstance(item, MaskedArray) for item in items):
            return np.ma.stack(items)
    return value


def require_real(name: str, array: np.ndarray, value: Any) -> np.ndarray:
    if array.dtype.kind in "fiub":
        return array
    # One string or complex number in a list gives its type to all of the array.
    items = np.array(value, object) if isinstance(value, list | tuple) else array
    if items.ndim and items.dtype == object:
        is_bad = ~np.vectorize(is_real, [bool])(items)
        culprit = f"{subscripted(name, is_bad)} is {items.item(is_bad.argmax())!r:.40}"
        raise InputError(f"{name} must hold real numbers, but {culprit}")
    found = items.dtype.name if items.ndim else type(value).__name__
    raise InputError(f"{name} must hold real numbers in a dense array, not {found}")


def is_real(item: object) -> bool:
    return isinstance(item, numbers.Real | np.bool_)


def as_reals(array: np.ndarray) -> Reals:
    """Contiguous, and a copy only if it must be."""
    if array.dtype is REAL and array.flags.carray:
        return array
    with np.errstate(all="ignore"):
        return np.array(array, REAL, order="C")


def real_copy(array: np.ndarray) -> Reals:
    if array.dtype is REAL:
        return array.copy()
    with np.errstate(all="ignore"):
        return array.astype(REAL, order="C")


def as_integers(name: str, array: np.ndarray) -> Integers:
    if array.dtype.kind == "f":
        with np.errstate(all="ignore"):
            is_bad = np.atleast_1d(~(np.abs(array) < 2.0**62) | (array != np.floor(array)))
        if is_bad.any():
            raise InputError(
                f"{element(name, np.atleast_1d(array), is_bad)}, but must be an integer"
            )
    return array.astype(INTEGER, copy=False)


def single(name: str, value: Any) -> np.ndarray:
    array = numeric(name, value)
    if array.size != 1:
        raise InputError(f"{name} must be one number, but has {array.size} elements")
    return array


def real_scalar(name: str, value: Any) -> float:
    return float(value if isinstance(value, float) else single(name, value).item())


def computed_scalar(name: str, value: Any) -> float:
    return float(value) if isinstance(value, float) else real_scalar(name, computed(name, value))


def integer_scalar(name: str, value: Any) -> int:
    if type(value) is int:
        return value
    number = single(name, value).item()
    if not float(number).is_integer():
        raise InputError(f"{name} = {number}, but must be an integer")
    return int(number)


def leading(name: str, array: np.ndarray, length: int, rule: str = "") -> np.ndarray:
    """The first elements, counted down the columns as MATLAB does."""
    if array.size < length:
        needed = f"{rule} = {length}" if rule else length
        raise InputError(f"{name} has {array.size} elements, but needs at least {needed}")
    return array.reshape(-1, order="F")[:length]


def computed_vector(name: str, value: Any, length: int, rule: str) -> Reals:
    """A copy of its first elements."""
    array = computed(name, value)
    if array.size > length and array.ndim == 2 and min(array.shape) > 1:  # A row met a column.
        raise InputError(f"{name} has shape {array.shape}, but must be a vector")
    return real_copy(leading(name, array, length, rule))


def read_start(x: Any, n: Any) -> Reals:
    array = numeric("x", x)
    if n is None and array.ndim == 2 and min(array.shape) > 1:
        raise InputError(f"x has shape {array.shape}, but must be a vector")
    n = array.size if n is None else integer_scalar("n", n)
    if not 1 <= n <= MOST_VARIABLES:
        raise InputError(f"n = {n}, but must be from 1 to {MOST_VARIABLES}")
    start = real_copy(leading("x", array, n, "n"))
    require_finite("x", start)
    return start


def corner(name: str, array: np.ndarray, rows: int, columns: int) -> np.ndarray:
    """The top left of a matrix. A 1-D array is one row, or one column if only that fits."""
    if rows == 0:
        return np.empty((0, columns))
    vector_shape = (-1, 1) if columns == 1 < rows else (1, -1)
    matrix = array if array.ndim == 2 else array.reshape(vector_shape)
    if matrix.shape[0] < rows or matrix.shape[1] < columns:
        raise InputError(
            f"{name} has shape {array.shape}, but must be at least {rows} by {columns}"
        )
    return matrix[:rows, :columns]
