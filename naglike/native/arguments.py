"""Turns a compiled program's pointers into Python's arguments, and back again for its callbacks."""

import math
from contextvars import Context
from ctypes import addressof, c_char, c_double, c_void_p, sizeof
from itertools import takewhile
from typing import Any

import numpy as np

from .program import Convention
from .signatures import CALLBACKS, STRING_LENGTH, TRIANGLE, Argument, Kind, Signature

ARRAYS = (Kind.INTEGER, Kind.LOGICAL, Kind.REAL, Kind.STRINGS)
SCALARS = (Kind.INTEGER, Kind.REAL)
LARGEST_ARRAY = 2**48  # elements; more than memory has addresses
# One type serves every length, since ctypes is slow to make another.
Memory = c_char * (STRING_LENGTH * LARGEST_ARRAY)

# The routines name the type of a callback that they cannot call.
NULL = type("a null pointer", (), {})()


def is_scalar(argument: Argument) -> bool:
    return argument.kind in SCALARS and not argument.dimensions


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
            if is_scalar(a) and (address := self.addresses[a.name])
        }
        """The scalars, but for any whose pointer is null."""
        self.scalars = [(i, self.cells[a.name]) for i, a in arguments if a.name in self.cells]
        self.arrays = [(i, a) for i, a in arguments if a.kind in ARRAYS and a.dimensions]
        self.others = [(i, a) for i, a in arguments if a.kind not in ARRAYS]
        self.null_scalars = [
            a.name for _, a in arguments if is_scalar(a) and a.name not in self.cells
        ]
        self.outputs = [self.cells[name] for name in signature.outputs if name in self.cells]
        terms = {term for _, a in self.arrays for size in a.dimensions for term in size.split("+")}
        self.sizes = [cell for name, cell in self.cells.items() if name in terms]
        self.kept: tuple[list[int] | None, list[Any]] = None, []

    def read(self, string_length: int, caller: Context) -> list[Any]:
        if self.null_scalars:
            raise ValueError(f"{self.null_scalars[0]} is a null pointer")
        sizes, (kept_sizes, views) = [cell.value for cell in self.sizes], self.kept
        if sizes != kept_sizes:
            views = [None] * len(self.addresses)
            for i, array in self.arrays:
                views[i] = self.view(array)
            self.kept = sizes, views
        values = views.copy()
        for i, cell in self.scalars:
            values[i] = cell.value
        for i, argument in self.others:
            values[i] = self.other(argument, string_length, caller)
        return values

    def write(self, outputs: Any) -> None:
        """Only what has changed, since an argument such as x04abf's may be a constant."""
        values = [outputs] if len(self.outputs) == 1 else outputs or ()
        for cell, value in zip(self.outputs, values, strict=True):
            if cell.value != value:
                cell.value = value

    def view(self, array: Argument) -> np.ndarray:
        """One that cannot exist is empty, for the routine to refuse if it needs it."""
        address, dtype = self.addresses[array.name], dtype_of(self.convention, array.kind)
        shape = [max(0, sum(map(self.term, size.split("+")))) for size in array.dimensions]
        if not (address and 0 < math.prod(shape) < LARGEST_ARRAY):
            return np.empty(0, dtype)
        memory = memory_at(address, math.prod(shape) * dtype.itemsize)
        return np.ndarray(shape, dtype, memory, order="F")

    def term(self, text: str) -> int:
        if text == TRIANGLE:
            return math.comb(max(0, self.term("n")) + 1, 2)
        return int(self.cells[text].value if text in self.cells else text)

    def other(self, argument: Argument, string_length: int, caller: Context) -> Any:
        address = self.addresses[argument.name]
        if argument.kind is Kind.USER:
            return address
        if not address:
            return NULL
        if argument.kind is Kind.SUBROUTINE:
            form = CALLBACKS[argument.dimensions[0]]
            return Subroutine(self.convention, form, address, caller, self.cells.get("objf"))
        # A C string may count its terminating zero, at which this stops.
        text = bytes(takewhile(bool, memory_at(address, max(0, string_length))))
        return text.rstrip(b" ").decode(errors="surrogateescape")


class Subroutine:
    """One of the program's, as the callback that `naglike.fortran` expects.

    It runs in its caller's context, where any Python in it behaves as it does outside the library.
    An array of reals is passed by its address, so a view of the program's own arrives as that. The
    only real scalar is the objective, for which `objf` is the program's own variable.
    """

    def __init__(
        self,
        convention: Convention,
        form: Signature,
        address: int,
        caller: Context,
        objf: Any = None,
    ) -> None:
        self.integer, self.call_back = convention
        self.run = caller.run
        self.address, self.slots = address, (c_void_p * len(form.arguments))()
        self.cells, self.addressed, self.needc = {}, [], None
        for i, argument in enumerate(form.arguments):
            if is_scalar(argument):
                self.cells[i] = objf if argument.kind is Kind.REAL else self.integer()
                self.slots[i] = addressof(self.cells[i])
            elif argument.name == "needc":
                self.needc = i
            else:
                self.addressed.append(i)
        self.outputs = [self.cells[form.names.index(name)] for name in form.outputs]
        self.last_values: tuple[Any, ...] = (None,) * len(form.arguments)

    def __call__(self, *values: Any) -> Any:
        slots, last_values = self.slots, self.last_values
        for i, cell in self.cells.items():
            cell.value = values[i]
        for i in self.addressed:
            if values[i] is not last_values[i]:
                slots[i] = address_of(values[i])
        self.last_values = values
        if self.needc is not None:
            # Zeros follow up to the leading dimension, which is as far as some callbacks look.
            needc = (self.integer * values[self.needc - 1])(*values[self.needc].tolist())
            slots[self.needc] = addressof(needc)
        self.run(self.call_back, self.address, addressof(slots), len(slots))
        if len(outputs := self.outputs) == 2:
            return outputs[0].value, outputs[1].value
        return outputs[0].value if outputs else None


def address_of(value: np.ndarray | int) -> int:
    return value.ctypes.data if isinstance(value, np.ndarray) else value
