"""A compiled program's subroutines, as the callbacks that `naglike.fortran` expects."""

from collections.abc import Iterable
from contextvars import Context
from ctypes import addressof, c_void_p
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from ..catalogue import Argument, Intent, Kind, Signature
from ..fortran.program import Steps
from ..routines.forward import UNDEFINED, Stop
from .program import Convention, Request


class Layout(NamedTuple):
    """The positions of a form's arguments, by how they are passed."""

    sizes: list[int]
    varying: list[int]
    arrays: list[int]
    converted: list[int]
    """The arrays of integers that are only read. Ours may not have the program's width."""
    user: list[int]
    flag: int | None
    objf: int | None
    """These two are the scalar outputs: an integer such as mode, and a real."""


@cache
def layout_of(form: Signature) -> Layout:
    def positions(arguments: Iterable[Argument]) -> list[int]:
        return list(map(form.arguments.index, arguments))

    def output(kind: Kind) -> int | None:
        return next(iter(positions(a for a in form.outputs if a.kind is kind)), None)

    integers = form.of_kind(Kind.INTEGER)
    converted = [a for a in integers if a.dimensions and a.intent is Intent.IN]
    return Layout(
        positions(a for a in integers if a.name in form.sizes),
        positions(a for a in integers if a.is_scalar and a.name not in form.sizes),
        positions(a for a in form.arguments if a.dimensions and a not in converted),
        positions(converted),
        positions(form.of_kind(Kind.USER)),
        output(Kind.INTEGER),
        output(Kind.REAL),
    )


class Subroutine:
    """Lays out each call as a Request, for runtime.c to make.

    The sizes and the arrays must be the same at every call. An array is passed by its address, so
    a view of the program's own arrives as that. The only real scalar is the objective, for which
    `objf` is the program's own variable. A form with no flag counts as having returned 0.
    """

    def __init__(
        self, convention: Convention, form: Signature, address: int, objf: Any = None
    ) -> None:
        self.convention, self.address, self.objf = convention, address, objf
        self.form, self.layout, self.place = form, layout_of(form), 0

    def in_steps(self, *values: Any) -> Steps[Any]:
        yield self.prepare(values)
        flag = self.flag.value
        # An extension module whose callback has raised wants no shorter step.
        if flag == UNDEFINED and self.request.has_raised:
            raise Stop
        return flag if self.layout.objf is None else (flag, self.objf.value)

    def prepare(self, values: tuple[Any, ...]) -> int:
        """Returns the address of the Request."""
        if not self.place:
            self.bind(values)
        for i, cell in self.varying:
            cell.value = values[i]
        for i, integers in self.converted:
            integers[...] = values[i]
        return self.place

    def bind(self, values: tuple[Any, ...]) -> None:
        layout, integer = self.layout, self.convention.integer
        self.slots = slots = (c_void_p * len(values))()
        self.cells = cells = {i: integer(values[i]) for i in layout.sizes + layout.varying}
        self.flag = integer() if layout.flag is None else cells[layout.flag]
        self.varying = [(i, cells[i]) for i in layout.varying]
        if layout.objf is not None:
            cells[layout.objf] = self.objf
            self.varying.append((layout.objf, self.objf))
        for i, cell in cells.items():
            slots[i] = addressof(cell)
        for i in layout.arrays:
            slots[i] = values[i].ctypes.data
        for i in layout.user:
            slots[i] = values[i]
        self.converted, named = [], dict(zip(self.form.names, values, strict=True))
        for i in layout.converted:
            # Zeros follow up to the declared length, which is as far as some callbacks look.
            padded = np.zeros(self.form.arguments[i].shape(named), integer)
            slots[i] = padded.ctypes.data
            self.converted.append((i, padded[: values[i].size]))
        self.request = Request(self.address, addressof(slots), len(slots))
        self.place = addressof(self.request)


class Direct:
    """Calls a subroutine from within Python, for code that cannot pause. So it must return.

    It runs in its caller's context, where any Python in it behaves as it does outside the library.
    """

    def __init__(self, caller: Context, subroutine: Subroutine) -> None:
        self.run, self.subroutine = caller.run, subroutine

    def __call__(self, *values: Any) -> int:
        subroutine = self.subroutine
        self.run(subroutine.convention.call_back, subroutine.prepare(values))
        return int(subroutine.flag.value)
