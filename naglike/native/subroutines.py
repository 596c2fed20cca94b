"""A compiled program's subroutines, as the callbacks that `naglike.fortran` expects."""

from collections.abc import Callable
from contextvars import Context
from ctypes import addressof, c_void_p
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from ..fortran.program import Steps
from ..routines.forward import UNDEFINED, Stop
from .program import Convention, Request
from .signatures import Argument, Kind, Signature

VARYING = ("mode", "iflag", "nstate", "needfi")


class Layout(NamedTuple):
    """The positions of a form's arguments, by how they are passed."""

    sizes: list[int]
    varying: list[int]
    arrays: list[int]
    user: list[int]
    flag: int
    """mode or iflag."""
    needc: int | None
    objf: int | None


@cache
def layout_of(form: Signature) -> Layout:
    def positions(test: Callable[[Argument], object]) -> list[int]:
        return [i for i, argument in enumerate(form.arguments) if test(argument)]

    return Layout(
        positions(lambda a: a.is_scalar and a.kind is Kind.INTEGER and a.name not in VARYING),
        positions(lambda a: a.name in VARYING),
        positions(lambda a: a.dimensions and a.name != "needc"),
        positions(lambda a: a.kind is Kind.USER),
        form.names.index(form.outputs[0]) if form.outputs else 0,
        next(iter(positions(lambda a: a.name == "needc")), None),
        next(iter(positions(lambda a: a.is_scalar and a.kind is Kind.REAL)), None),
    )


class Subroutine:
    """Lays out each call as a Request, for runtime.c to make.

    The sizes and the arrays must be the same at every call. An array of reals is passed by its
    address, so a view of the program's own arrives as that. The only real scalar is the objective,
    for which `objf` is the program's own variable.
    """

    def __init__(
        self, convention: Convention, form: Signature, address: int, objf: Any = None
    ) -> None:
        self.convention, self.address, self.objf = convention, address, objf
        self.layout, self.place = layout_of(form), 0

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
        if (i_needc := self.layout.needc) is not None:
            self.needc[...] = values[i_needc]
        return self.place

    def bind(self, values: tuple[Any, ...]) -> None:
        layout, integer = self.layout, self.convention.integer
        self.slots = slots = (c_void_p * len(values))()
        self.cells = cells = {i: integer(values[i]) for i in layout.sizes + layout.varying}
        self.flag, self.varying = cells[layout.flag], [(i, cells[i]) for i in layout.varying]
        if layout.objf is not None:
            cells[layout.objf] = self.objf
            self.varying.append((layout.objf, self.objf))
        for i, cell in cells.items():
            slots[i] = addressof(cell)
        for i in layout.arrays:
            slots[i] = values[i].ctypes.data
        for i in layout.user:
            slots[i] = values[i]
        if layout.needc is not None:
            # Zeros follow up to the leading dimension, which is as far as some callbacks look.
            padded = (integer * values[layout.needc - 1])()
            slots[layout.needc] = addressof(padded)
            self.needc = np.frombuffer(padded, integer._type_, values[layout.needc].size)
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
