"""Views of the caller's arrays as Fortran would address them."""

from typing import Any, TypeAlias

import numpy as np
from numpy.lib.stride_tricks import as_strided
from numpy.typing import NDArray

from ..routines.coercion import INTEGER, LOGICAL, REAL, corner, leading, numeric
from ..routines.errors import InputError

Array: TypeAlias = NDArray[Any]

DTYPES = {REAL: ("float64",), INTEGER: ("int32", "int64"), LOGICAL: ("bool", "int32", "int64")}
ACCEPTED = {kind: tuple(map(np.dtype, names)) for kind, names in DTYPES.items()}


class MisuseError(InputError):
    """A mistake that no Fortran program could get past its compiler, so ifail cannot hide it."""


def not_in_place(name: str, cause: str) -> MisuseError:
    return MisuseError(f"{name} cannot be updated in place: {cause}")


def updatable(name: str, value: Any, kind: np.dtype) -> Array:
    if not isinstance(value, np.ndarray):
        raise not_in_place(name, f"it must be a NumPy array, not {type(value).__name__}")
    if value.dtype not in ACCEPTED[kind]:
        wanted = " or ".join(DTYPES[kind])
        raise not_in_place(name, f"its dtype must be {wanted}, not {value.dtype}")
    if not value.flags.writeable:
        raise not_in_place(name, "it is read-only")
    if value.ndim > 2:
        raise not_in_place(name, f"it has {value.ndim} dimensions, but may have at most 2")
    if not value.flags.forc and 0 in value.strides and value.size > 1:
        raise not_in_place(name, "it is broadcast, so its elements share memory")
    return numeric(name, value)


def vector_view(name: str, array: Array, length: int, rule: str) -> Array:
    view = leading(name, array, length, rule)
    if array.ndim == 2 and not np.may_share_memory(view, array):
        raise not_in_place(name, f"it must be a vector, but has shape {array.shape}")
    return view


def matrix_view(name: str, array: Array, rows: int, columns: int, ld: int | None) -> Array:
    """A flat array holds the columns one after another, `ld` elements apart."""
    if ld is None or array.ndim == 2:
        if ld is not None and ld > len(array):
            raise InputError(
                f"the leading dimension of {name} is {ld}, but it has {len(array)} rows"
            )
        return corner(name, array, rows, columns)
    flat = leading(name, array, ld * (columns - 1) + rows)
    (stride,) = flat.strides
    return as_strided(flat, (rows, columns), (stride, ld * stride))
