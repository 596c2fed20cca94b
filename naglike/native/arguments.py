"""Turns a compiled program's pointers into Python's arguments, and back again for its callbacks."""

import math
from contextvars import Context
from typing import Any

import numpy as np

from .signatures import CALLBACKS, STRING_LENGTH, TRIANGLE, Argument, Kind, Signature

ARRAYS = (Kind.INTEGER, Kind.LOGICAL, Kind.REAL, Kind.STRINGS)
SCALARS = {Kind.INTEGER: "naglike_int *", Kind.REAL: "double *"}
FORMS = {name: number for number, name in enumerate(CALLBACKS)}
LARGEST_ARRAY = 2**48  # elements; more than memory has addresses

# The routines name the type of a callback that they cannot call.
NULL = type("a null pointer", (), {})()


def is_scalar(argument: Argument) -> bool:
    return argument.kind in SCALARS and not argument.dimensions


def dtype_of(ffi: Any, kind: Kind) -> np.dtype:
    others = {Kind.REAL: "float64", Kind.STRINGS: f"S{STRING_LENGTH}"}
    return np.dtype(others.get(kind) or f"i{ffi.sizeof('naglike_int')}")


class Frame:
    """A routine's arguments at given addresses.

    The arrays are views that take the program's dimensions on trust, and nothing reads them until
    the routine has checked those. A loop passes the same ones every time, so they are kept.
    """

    def __init__(self, ffi: Any, lib: Any, signature: Signature, addresses: bytes) -> None:
        self.ffi, self.lib, self.signature = ffi, lib, signature
        arguments = list(enumerate(signature.arguments))
        self.pointers = {
            argument.name: ffi.cast(SCALARS.get(argument.kind, "char *"), address)
            for (_, argument), address in zip(
                arguments, memoryview(addresses).cast("P"), strict=True
            )
        }
        self.scalars = [(i, self.pointers[a.name]) for i, a in arguments if is_scalar(a)]
        self.arrays = [(i, a) for i, a in arguments if a.kind in ARRAYS and a.dimensions]
        self.others = [(i, a) for i, a in arguments if a.kind not in ARRAYS]
        self.null_scalars = [signature.names[i] for i, pointer in self.scalars if not pointer]
        self.outputs = [self.pointers[name] for name in signature.outputs]
        terms = {term for _, a in self.arrays for size in a.dimensions for term in size.split("+")}
        self.sizes = [pointer for name, pointer in self.pointers.items() if name in terms]
        self.kept: tuple[list[int] | None, list[Any]] = None, []

    def read(self, string_length: int, caller: Context) -> list[Any]:
        if self.null_scalars:
            raise ValueError(f"{self.null_scalars[0]} is a null pointer")
        sizes, (kept_sizes, views) = [pointer[0] for pointer in self.sizes], self.kept
        if sizes != kept_sizes:
            views = [None] * len(self.pointers)
            for i, array in self.arrays:
                views[i] = self.view(array)
            self.kept = sizes, views
        values = views.copy()
        for i, pointer in self.scalars:
            values[i] = pointer[0]
        for i, argument in self.others:
            values[i] = self.other(argument, string_length, caller)
        return values

    def write(self, outputs: Any) -> None:
        """Only what has changed, since an argument such as x04abf's may be a constant."""
        values = [outputs] if len(self.outputs) == 1 else outputs or ()
        for pointer, value in zip(self.outputs, values, strict=True):
            if pointer[0] != value:
                pointer[0] = value

    def view(self, array: Argument) -> np.ndarray:
        """One that cannot exist is empty, for the routine to refuse if it needs it."""
        pointer, dtype = self.pointers[array.name], dtype_of(self.ffi, array.kind)
        shape = [max(0, sum(map(self.term, size.split("+")))) for size in array.dimensions]
        if not (pointer and 0 < math.prod(shape) < LARGEST_ARRAY):
            return np.empty(0, dtype)
        memory = self.ffi.buffer(pointer, math.prod(shape) * dtype.itemsize)
        return np.ndarray(shape, dtype, memory, order="F")

    def term(self, text: str) -> int:
        if text == TRIANGLE:
            return math.comb(max(0, self.term("n")) + 1, 2)
        return int(self.pointers[text][0] if text in self.pointers else text)

    def other(self, argument: Argument, string_length: int, caller: Context) -> Any:
        pointer = self.pointers[argument.name]
        if argument.kind is Kind.USER:
            return pointer
        if not pointer:
            return NULL
        if argument.kind is Kind.SUBROUTINE:
            form = CALLBACKS[argument.dimensions[0]]
            return Subroutine(self.ffi, self.lib, form, pointer, caller, self.pointers.get("objf"))
        # A C string may count its terminating zero, at which this stops.
        text: bytes = self.ffi.string(pointer, max(0, string_length))
        return text.rstrip(b" ").decode(errors="surrogateescape")


class Subroutine:
    """One of the program's, as the callback that `naglike.fortran` expects.

    It runs in its caller's context, where any Python in it behaves as it does outside the library.
    An array of reals is passed by its address, so a view of the program's own arrives as that. The
    only real scalar is the objective, for which `objf` is the program's own variable.
    """

    def __init__(
        self, ffi: Any, lib: Any, form: Signature, address: Any, caller: Context, objf: Any = None
    ) -> None:
        self.ffi, self.call_back = ffi, lib.call_back
        self.run = caller.run
        self.number, self.address = FORMS[form.name], address
        self.slots = ffi.new("void *[]", len(form.arguments))
        self.cells, self.addressed, self.needc = {}, [], None
        for i, argument in enumerate(form.arguments):
            if is_scalar(argument):
                is_real = argument.kind is Kind.REAL
                self.slots[i] = self.cells[i] = objf if is_real else ffi.new("naglike_int *")
            elif argument.name == "needc":
                self.needc = i
            else:
                self.addressed.append(i)
        self.outputs = [self.cells[form.names.index(name)] for name in form.outputs]
        self.last_values: tuple[Any, ...] = (None,) * len(form.arguments)

    def __call__(self, *values: Any) -> Any:
        slots, last_values = self.slots, self.last_values
        for i, cell in self.cells.items():
            cell[0] = values[i]
        for i in self.addressed:
            if values[i] is not last_values[i]:
                slots[i] = self.address_of(values[i])
        self.last_values = values
        if self.needc is not None:
            # Zeros follow up to the leading dimension, which is as far as some callbacks look.
            slots[self.needc] = needc = self.ffi.new("naglike_int[]", values[self.needc - 1])
            needc[0 : len(values[self.needc])] = values[self.needc].tolist()
        self.run(self.call_back, self.number, self.address, slots)
        if len(outputs := self.outputs) == 2:
            return outputs[0][0], outputs[1][0]
        return outputs[0][0] if outputs else None

    def address_of(self, value: Any) -> Any:
        if not isinstance(value, np.ndarray):
            return value
        # cffi takes only what is contiguous, as a matrix's first column is.
        return self.ffi.from_buffer(value if value.ndim == 1 else value[:, 0])
