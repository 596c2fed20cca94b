"""Reads what a user passed, or a callback returned, as numbers."""

import numbers
from typing import Any

import numpy as np

from ..sqp.protocol import Integers, Reals
from .errors import InputError
from .problem import element

REAL, INTEGER, LOGICAL = np.dtype(np.float64), np.dtype(np.int64), np.dtype(np.bool_)


def numeric(name: str, value: Any) -> np.ndarray:
    """A real array of at most two dimensions, not copied if it is one already. None is empty."""
    if type(value) is np.ndarray and value.dtype.kind in "fiub" and value.ndim <= 2:
        return value
    try:
        array = np.asarray(() if value is None else value)
        if array.dtype == object and all(isinstance(item, numbers.Real) for item in array.flat):
            array = array.astype(REAL)
    except (ValueError, TypeError, OverflowError) as error:
        raise InputError(f"{name} must be a rectangular array of real numbers") from error
    if array.dtype.kind not in "fiub":
        found = "complex numbers" if array.dtype.kind == "c" else type(value).__name__
        raise InputError(f"{name} must hold real numbers in a dense array, not {found}")
    if array.ndim > 2:
        raise InputError(f"{name} has {array.ndim} dimensions, but may have at most 2")
    return array


def as_reals(array: np.ndarray) -> Reals:
    """Contiguous, and a copy only if it must be."""
    if array.dtype is REAL and array.flags.carray:
        return array
    with np.errstate(all="ignore"):
        return np.array(array, REAL, order="C")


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
