"""Turns a compiled program's pointers into Python's arguments."""

import math
from collections.abc import Callable
from ctypes import c_char, c_double, sizeof
from itertools import takewhile
from typing import Any

import numpy as np

from ..catalogue import Argument, Kind, Signature
from ..catalogue.arguments import STRING_LENGTH
from .program import Convention
from .subroutines import Subroutine

ARRAYS = (Kind.INTEGER, Kind.LOGICAL, Kind.REAL, Kind.STRINGS)
LARGEST_ARRAY = 2**48  # elements; more than memory has addresses
# One type serves every length, since ctypes is slow to make another.
Memory = c_char * (STRING_LENGTH * LARGEST_ARRAY)

# The routines name the type of a callback that they cannot call.
NULL = type("a null pointer", (), {})()

Wrapper = Callable[[Subroutine], Callable[..., Any]]
"""Makes a callback of one of the program's subroutines."""


def dtype_of(convention: Convention, kind: Kind) -> np.dtype:
    others = {Kind.REAL: "float64", Kind.STRINGS: f"S{STRING_LENGTH}"}
    return np.dtype(others.get(kind) or f"i{sizeof(convention.integer)}")


def memory_at(address: int, size: int) -> memoryview:
    return memoryview(Memory.from_address(address)).cast("B")[:size]


class Frame:
    """A routine's arguments at given addresses.

    The arrays are views that take the program's dimensions on trust, and nothing reads them until
    the routine has checked those. A loop passes the same ones every time, so they are kept.
    """

    def __init__(self, convention: Convention, signature: Signature, addresses: bytes) -> None:
        self.convention, self.signature = convention, signature
        arguments = list(enumerate(signature.arguments))
        self.addresses = dict(zip(signature.names, memoryview(addresses).cast("P"), strict=True))
        self.cells: dict[str, Any] = {
            a.name: (c_double if a.kind is Kind.REAL else convention.integer).from_address(address)
            for _, a in arguments
            if a.is_scalar and (address := self.addresses[a.name])
        }
        """The scalars, but for any whose pointer is null."""
        self.scalars = [(i, self.cells[a.name]) for i, a in arguments if a.name in self.cells]
        self.arrays = [(i, a) for i, a in arguments if a.kind in ARRAYS and a.dimensions]
        self.others = [(i, a) for i, a in arguments if a.kind not in ARRAYS]
        self.null_scalars = [
            a.name for _, a in arguments if a.is_scalar and a.name not in self.cells
        ]
        outputs = [a for a in signature.outputs if a.name in self.cells]
        self.outputs = [self.cells[a.name] for a in outputs]
        self.objective = next((self.cells[a.name] for a in outputs if a.kind is Kind.REAL), None)
        self.ifail_place = next((i for i, a in arguments if a.name == "ifail"), None)
        self.sizes = {name: self.cells[name] for name in signature.sizes & self.cells.keys()}
        self.kept: tuple[list[int] | None, list[Any]] = None, []

    def read(self, string_length: int, wrap: Wrapper) -> list[Any]:
        if self.null_scalars:
            raise ValueError(f"{self.null_scalars[0]} is a null pointer")
        sizes, (kept_sizes, views) = [cell.value for cell in self.sizes.values()], self.kept
        if sizes != kept_sizes:
            views, named = [None] * len(self.addresses), dict(zip(self.sizes, sizes, strict=True))
            for i, array in self.arrays:
                views[i] = self.view(array, array.shape(named))
            self.kept = sizes, views
        values = views.copy()
        for i, cell in self.scalars:
            values[i] = cell.value
        for i, argument in self.others:
            values[i] = self.other(argument, string_length, wrap)
        return values

    def write(self, outputs: Any) -> None:
        """Only what has changed, since an argument such as x04abf's may be a constant."""
        values = [outputs] if len(self.outputs) == 1 else outputs or ()
        for cell, value in zip(self.outputs, values, strict=True):
            if cell.value != value:
                cell.value = value

    def view(self, array: Argument, shape: list[int]) -> np.ndarray:
        """One that cannot exist is empty, for the routine to refuse if it needs it."""
        address, dtype = self.addresses[array.name], dtype_of(self.convention, array.kind)
        if not (address and 0 < math.prod(shape) < LARGEST_ARRAY):
            return np.empty(0, dtype)
        memory = memory_at(address, math.prod(shape) * dtype.itemsize)
        return np.ndarray(shape, dtype, memory, order="F")

    def other(self, argument: Argument, string_length: int, wrap: Wrapper) -> Any:
        address = self.addresses[argument.name]
        if argument.kind is Kind.USER:
            return address
        if not address:
            return NULL
        if argument.form:
            return wrap(Subroutine(self.convention, argument.form.fortran, address, self.objective))
        # A C string may count its terminating zero, at which this stops.
        text = bytes(takewhile(bool, memory_at(address, max(0, string_length))))
        return text.rstrip(b" ").decode(errors="surrogateescape")
