"""The option setters and getters of E04WDF."""

from collections.abc import Callable
from typing import TypeVar

from ..routines.catalogue import E04WD
from ..routines.coercion import real_scalar
from ..routines.errors import Exit
from ..routines.option_setters import get_number, set_file, set_number, set_string
from ..routines.saved import Saved
from .call import Call
from .e04ue import Unit
from .failure import perform
from .options import find_options
from .storage import Array

Number = TypeVar("Number", int, float)


def e04wff(string: str, iw: Array, rw: Array, ifail: int) -> int:
    """Set one option of `e04wdf`, such as 'Major Iterations Limit = 100'.

    iw and rw come from `e04wcf`. Returns ifail: 1 if they do not, or 2 if the option is invalid.
    """
    call = Call("E04WFF", locals())
    return change(call, lambda saved: set_string(saved, string, call.name))


def e04wgf(string: str, ivalue: int, iw: Array, rw: Array, ifail: int) -> int:
    """Set the integer option named `string`, as `e04wff` does. Returns ifail."""
    call = Call("E04WGF", locals())
    return change(
        call, lambda saved: set_number(saved, string, call.integer("ivalue"), int, call.name)
    )


def e04whf(string: str, rvalue: float, iw: Array, rw: Array, ifail: int) -> int:
    """Set the real option named `string`, as `e04wff` does. Returns ifail."""
    call = Call("E04WHF", locals())
    return change(
        call,
        lambda saved: set_number(saved, string, real_scalar("rvalue", rvalue), float, call.name),
    )


def e04wef(ispecs: Unit, iw: Array, rw: Array, ifail: int) -> int:
    """Set options of `e04wdf` from a unit or a path. Returns ifail, which is `e04udf`'s inform."""
    return change(Call("E04WEF", locals()), lambda saved: set_file(saved, ispecs))


def e04wkf(string: str, ivalue: object, iw: Array, rw: Array, ifail: int) -> tuple[int, int]:
    """Read the integer option named `string`. Returns ivalue, ifail, which is `e04wff`'s.

    A default that depends on the problem's size is that of the last solve, or of n = 0.
    """
    return read(Call("E04WKF", locals()), int)


def e04wlf(string: str, rvalue: object, iw: Array, rw: Array, ifail: int) -> tuple[float, int]:
    """Read the real option named `string`. Returns rvalue, ifail, which is `e04wff`'s."""
    return read(Call("E04WLF", locals()), float)


def change(call: Call, setter: Callable[[Saved], Exit]) -> int:
    return perform(call, lambda call: (setter(find_options(call, E04WD)), ()), E04WD.refusal, int)


def read(call: Call, kind: type[Number]) -> tuple[Number, int]:
    def getter(call: Call) -> tuple[Exit, tuple[float]]:
        value, ending = get_number(find_options(call, E04WD), call["string"], kind)
        return ending, (value,)

    return perform(call, getter, E04WD.refusal, lambda value, ifail: (kind(value), ifail), (0,))
