"""Turns Toolbox arguments into the exact arrays that a routine works on, and back."""

import copy
from typing import Any

import numpy as np

from ..routines.coercion import (
    INTEGER,
    LOGICAL,
    REAL,
    as_integers,
    as_reals,
    corner,
    integer_scalar,
    leading,
    numeric,
)
from ..routines.errors import InputError, NotInitialisedError
from ..routines.marks import check_logicals
from ..routines.owners import Owner
from ..routines.saved import LOGICALS, Saved
from ..sqp.protocol import Reals

TOTAL = "n + nclin + ncnln"


def read_optional(pairs: tuple[Any, ...], keywords: dict[str, Any]) -> dict[str, Any]:
    """Add trailing 'name', value pairs to the keywords, whose keys are the names allowed."""
    if len(pairs) % 2:
        raise InputError("optional inputs must come in 'name', value pairs")
    for name, value in zip(pairs[::2], pairs[1::2], strict=True):
        if not isinstance(name, str) or name.lower() not in keywords:
            raise InputError(
                f"{name!r:.40} is not an optional input: those are {', '.join(keywords)}"
            )
        keywords[name.lower()] = value
    return keywords


def count(name: str, given: Any, default: int) -> int:
    return default if given is None else integer_scalar(name, given)


def vector_in(name: str, value: Any, length: int, rule: str = "") -> Reals:
    """An input that is only read."""
    array = numeric(name, value)
    return as_reals(array if array.shape == (length,) else leading(name, array, length, rule))


def matrix_in(name: str, array: np.ndarray, rows: int, columns: int) -> Reals:
    return as_reals(array if array.shape == (rows, columns) else corner(name, array, rows, columns))


def vector(
    name: str, value: Any, length: int, rule: str = "", dtype: np.dtype = REAL
) -> tuple[np.ndarray, np.ndarray]:
    """A copy to hand back, in the shape that came in, and a view of its first elements."""
    if type(value) is np.ndarray and value.dtype is dtype and value.shape == (length,):
        whole = value.copy()
        return whole, whole
    array = numeric(name, value)
    with np.errstate(all="ignore"):
        whole = np.array(as_integers(name, array) if dtype is INTEGER else array, dtype, order="F")
    return whole, leading(name, whole, length, rule)


def filled(name: str, given: Any, values: Reals) -> Reals:
    """An array in the shape that came in, if any did, that begins with `values`."""
    if given is None:
        return values
    whole, view = vector(name, given, values.size)
    view[:] = values
    return whole


class Matrix:
    """A copy of a matrix argument, and its top left corner as one contiguous `block`."""

    __slots__ = ("block", "corner", "whole")

    def __init__(self, name: str, array: np.ndarray, rows: int, columns: int) -> None:
        if array.shape == (rows, columns):
            self.whole = self.corner = self.block = array.astype(REAL, order="C")
        else:
            corner(name, array, rows, columns)  # Refuse before copying.
            self.whole = array.astype(REAL, order="C")
            self.corner = corner(name, self.whole, rows, columns)
            self.block = as_reals(self.corner)

    def output(self) -> Reals:
        if self.block is not self.corner:
            self.corner[:] = self.block
        return self.whole


def saved_arrays(integers: Any, reals: Any, *routines: Owner) -> tuple[Saved, Any, Any]:
    """The options, and the copies of iwsav and rwsav (or iw and rw) that hold them."""
    names, lengths = routines[0].saved_names, routines[0].saved_lengths
    try:
        integers, integer_view = vector(names[0], integers, lengths[0], "", INTEGER)
        reals, real_view = vector(names[1], reals, lengths[1])
    except InputError as error:
        raise NotInitialisedError(f"{error}; it must come from {routines[0].initialiser}") from None
    return Saved(integer_view, real_view, *routines), integers, reals


def logicals(lwsav: Any) -> np.ndarray:
    whole, view = vector("lwsav", lwsav, LOGICALS, "", LOGICAL)
    check_logicals(view, "e04wb")
    return whole


def echoed(*inputs: Any) -> list[Any]:
    """The outputs of a call that was refused: copies of what came in."""
    return [copy.copy(value) if is_worth_copying(value) else value for value in inputs]


def is_worth_copying(value: Any) -> bool:
    # A problem may have been refused for its size.
    return isinstance(value, list) or (isinstance(value, np.ndarray) and value.size < 10**7)
