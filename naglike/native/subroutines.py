"""A compiled program's subroutines, as the callbacks that `naglike.fortran` expects."""

from contextvars import Context
from ctypes import addressof, c_void_p
from typing import Any

import numpy as np

from ..fortran.program import Steps
from ..routines.forward import UNDEFINED, Stop
from .program import Convention, Request
from .signatures import Kind, Signature


class Subroutine:
    """Lays out each call as a Request, for runtime.c to make.

    An array of reals is passed by its address, so a view of the program's own arrives as that. The
    only real scalar is the objective, for which `objf` is the program's own variable.
    """

    def __init__(
        self, convention: Convention, form: Signature, address: int, objf: Any = None
    ) -> None:
        self.integer, self.call_back = convention
        self.slots = (c_void_p * len(form.arguments))()
        self.request = Request(address, addressof(self.slots), len(self.slots))
        self.cells, self.addressed, self.needc_slot = {}, [], None
        for i, argument in enumerate(form.arguments):
            if argument.is_scalar:
                self.cells[i] = objf if argument.kind is Kind.REAL else self.integer()
                self.slots[i] = addressof(self.cells[i])
            elif argument.name == "needc":
                self.needc_slot = i
            else:
                self.addressed.append(i)
        self.outputs = [self.cells[form.names.index(name)] for name in form.outputs]
        self.last_values: tuple[Any, ...] = (None,) * len(form.arguments)
        self.needc: np.ndarray | None = None

    def in_steps(self, *values: Any) -> Steps[Any]:
        yield self.prepare(values)
        # An extension module whose callback has raised wants no shorter step.
        if self.outputs[0].value == UNDEFINED and self.request.has_raised:
            raise Stop
        return self.reply()

    def prepare(self, values: tuple[Any, ...]) -> int:
        """Returns the address of the Request."""
        slots, last_values = self.slots, self.last_values
        for i, cell in self.cells.items():
            cell.value = values[i]
        for i in self.addressed:
            if values[i] is not last_values[i]:
                slots[i] = address_of(values[i])
        self.last_values = values
        if (slot := self.needc_slot) is not None:
            if self.needc is None:
                # Zeros follow up to the leading dimension, which is as far as some callbacks look.
                padded = np.zeros(values[slot - 1], self.integer)
                self.needc, slots[slot] = padded[: values[slot].size], address_of(padded)
            self.needc[...] = values[slot]
        return addressof(self.request)

    def reply(self) -> Any:
        if len(outputs := self.outputs) == 2:
            return outputs[0].value, outputs[1].value
        return outputs[0].value if outputs else None


class Direct:
    """Calls a subroutine from within Python, for code that cannot pause. So it must return.

    It runs in its caller's context, where any Python in it behaves as it does outside the library.
    """

    def __init__(self, caller: Context, subroutine: Subroutine) -> None:
        self.run, self.subroutine = caller.run, subroutine

    def __call__(self, *values: Any) -> Any:
        subroutine = self.subroutine
        self.run(subroutine.call_back, subroutine.prepare(values))
        return subroutine.reply()


def address_of(value: np.ndarray | int) -> int:
    return value.ctypes.data if isinstance(value, np.ndarray) else value
