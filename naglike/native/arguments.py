"""Turns a compiled program's pointers into Python's arguments, and back again for its callbacks."""

import math
from typing import Any

import numpy as np

from .signatures import CALLBACKS, STRING_LENGTH, Argument, Kind, Signature

DTYPES: dict[Kind, np.dtype] = {
    Kind.INTEGER: np.dtype(np.int32),
    Kind.LOGICAL: np.dtype(np.int32),
    Kind.REAL: np.dtype(np.float64),
    Kind.STRINGS: np.dtype(f"S{STRING_LENGTH}"),
}
SCALARS = {Kind.INTEGER: "int *", Kind.REAL: "double *"}
FORMS = {name: number for number, name in enumerate(CALLBACKS)}
LARGEST_ARRAY = 2**48  # elements; more than memory has addresses

# The routines name the type of a callback that they cannot call.
NULL = type("a null pointer", (), {})()


def is_scalar(argument: Argument) -> bool:
    return argument.kind in SCALARS and not argument.dimensions


def returned(values: list[Any]) -> Any:
    """As a Python function returns them."""
    return tuple(values) if len(values) > 1 else values[0] if values else None


class Frame:
    """A routine's arguments at given addresses.

    The arrays are views that take the program's dimensions on trust, and nothing reads them until
    the routine has checked those. A loop passes the same ones every time, so they are kept.
    """

    def __init__(self, ffi: Any, lib: Any, signature: Signature, addresses: bytes) -> None:
        self.ffi, self.lib, self.signature = ffi, lib, signature
        self.pointers = {
            argument.name: ffi.cast(SCALARS.get(argument.kind, "char *"), address)
            for argument, address in zip(
                signature.arguments, memoryview(addresses).cast("P"), strict=True
            )
        }
        self.scalars = {a.name: self.pointers[a.name] for a in signature.arguments if is_scalar(a)}
        self.null_scalars = [name for name, pointer in self.scalars.items() if not pointer]
        self.arrays = [a for a in signature.of_kind(*DTYPES) if a.dimensions]
        self.others = signature.of_kind(Kind.STRING, Kind.USER, Kind.SUBROUTINE)
        terms = {term for a in self.arrays for sum_ in a.dimensions for term in sum_.split("+")}
        self.sizes = [name for name in self.scalars if name in terms]
        self.kept: tuple[list[int] | None, dict[str, Any]] = None, {}

    def read(self, string_length: int) -> dict[str, Any]:
        if self.null_scalars:
            raise ValueError(f"{self.null_scalars[0]} is a null pointer")
        values = {name: pointer[0] for name, pointer in self.scalars.items()}
        sizes, (kept_sizes, views) = [values[name] for name in self.sizes], self.kept
        if sizes != kept_sizes:
            views = {array.name: self.view(array, values) for array in self.arrays}
            self.kept = sizes, views
        for argument in self.others:
            values[argument.name] = self.other(argument, string_length)
        return values | views

    def write(self, outputs: Any) -> None:
        """Only what has changed, since an argument such as x04abf's may be a constant."""
        names = self.signature.outputs
        for name, value in zip(names, [outputs] if len(names) == 1 else outputs or (), strict=True):
            self.set(name, value)

    def set(self, name: str, value: float) -> None:
        if (pointer := self.scalars.get(name)) and pointer[0] != value:
            pointer[0] = value

    def view(self, array: Argument, values: dict[str, Any]) -> np.ndarray:
        """One that cannot exist is empty, for the routine to refuse if it needs it."""
        pointer, dtype = self.pointers[array.name], DTYPES[array.kind]
        shape = [
            max(0, sum(values[term] if term in values else int(term) for term in sum_.split("+")))
            for sum_ in array.dimensions
        ]
        if not (pointer and 0 < math.prod(shape) < LARGEST_ARRAY):
            return np.empty(0, dtype)
        memory = self.ffi.buffer(pointer, math.prod(shape) * dtype.itemsize)
        return np.ndarray(shape, dtype, memory, order="F")

    def other(self, argument: Argument, string_length: int) -> Any:
        pointer = self.pointers[argument.name]
        if argument.kind is Kind.USER:
            return pointer
        if not pointer:
            return NULL
        if argument.kind is Kind.SUBROUTINE:
            return Subroutine(self.ffi, self.lib, CALLBACKS[argument.dimensions[0]], pointer)
        # A C string may count its terminating zero, at which this stops.
        text: bytes = self.ffi.string(pointer, max(0, string_length))
        return text.rstrip(b" ").decode(errors="surrogateescape")


class Subroutine:
    """One of the program's, as the callback that `naglike.fortran` expects."""

    def __init__(self, ffi: Any, lib: Any, form: Signature, address: Any) -> None:
        self.ffi, self.call_back = ffi, lib.call_back
        self.number, self.address = FORMS[form.name], address
        self.slots = ffi.new("void *[]", len(form.arguments))
        self.cells, self.arrays, self.users = {}, [], []
        for i, argument in enumerate(form.arguments):
            if is_scalar(argument):
                self.slots[i] = self.cells[i] = ffi.new(SCALARS[argument.kind])
            elif argument.kind is Kind.USER:
                self.users.append(i)
            else:
                self.arrays.append((i, argument.name == "needc"))
        self.outputs = [self.cells[form.names.index(name)] for name in form.outputs]

    def __call__(self, *values: Any) -> Any:
        slots, from_buffer, lent = self.slots, self.ffi.from_buffer, []
        for i, cell in self.cells.items():
            cell[0] = values[i]
        for i in self.users:
            slots[i] = values[i]
        for i, is_integer in self.arrays:
            # cffi takes only C's order, in which a Fortran matrix is its transpose.
            slots[i] = buffer = from_buffer(
                values[i].astype(np.int32) if is_integer else values[i].T
            )
            lent.append(buffer)
        self.call_back(self.number, self.address, slots)
        return returned([cell[0] for cell in self.outputs])
