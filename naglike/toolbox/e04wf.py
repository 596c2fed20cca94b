"""The option setters and getters of e04wd."""

import os
from collections.abc import Callable
from typing import Any, NamedTuple

from numpy.typing import ArrayLike

from ..routines.catalogue import E04WD
from ..routines.coercion import integer_scalar, real_scalar
from ..routines.errors import Exit, InputError, deliver
from ..routines.option_setters import get_number, set_file, set_number, set_string
from ..routines.saved import Saved
from ..sqp.protocol import Integers, Reals
from .arguments import echoed, saved_arrays
from .e04wb import E04wcOutputs


class E04weOutputs(NamedTuple):
    iw: Integers
    rw: Reals
    inform: int

    @property
    def ifail(self) -> int:
        return self.inform


class E04wkOutputs(NamedTuple):
    ivalue: int
    iw: Integers
    rw: Reals
    ifail: int


class E04wlOutputs(NamedTuple):
    rvalue: float
    iw: Integers
    rw: Reals
    ifail: int


def e04wf(string: str, iw: ArrayLike, rw: ArrayLike) -> E04wcOutputs:
    """Set one option of e04wd, such as 'Major Iterations Limit = 100'.

    iw and rw come from `e04wc`. Returns iw, rw, ifail: use these from then on. Raises a NagError
    with ifail 1 if the arrays are not initialised, or 2 if the option is invalid.
    """
    ending, outputs = change(lambda saved: set_string(saved, string, "e04wf"), iw, rw)
    return deliver("e04wf", ending, E04wcOutputs(*outputs))


def e04wg(string: str, ivalue: ArrayLike, iw: ArrayLike, rw: ArrayLike) -> E04wcOutputs:
    """Set the integer option named `string`, as `e04wf` does. Returns iw, rw, ifail."""
    ending, outputs = change(
        lambda saved: set_number(saved, string, integer_scalar("ivalue", ivalue), int, "e04wg"),
        iw,
        rw,
    )
    return deliver("e04wg", ending, E04wcOutputs(*outputs))


def e04wh(string: str, rvalue: ArrayLike, iw: ArrayLike, rw: ArrayLike) -> E04wcOutputs:
    """Set the real option named `string`, as `e04wf` does. Returns iw, rw, ifail."""
    ending, outputs = change(
        lambda saved: set_number(saved, string, real_scalar("rvalue", rvalue), float, "e04wh"),
        iw,
        rw,
    )
    return deliver("e04wh", ending, E04wcOutputs(*outputs))


def e04we(unit: int | str | os.PathLike[str], iw: ArrayLike, rw: ArrayLike) -> E04weOutputs:
    """Set options of e04wd from a path or a unit, as `e04ud` does. Returns iw, rw, inform."""
    ending, outputs = change(lambda saved: set_file(saved, unit), iw, rw)
    return deliver("e04we", ending, E04weOutputs(*outputs))


def e04wk(string: str, iw: ArrayLike, rw: ArrayLike) -> E04wkOutputs:
    """Read the integer option named `string`. Returns ivalue, iw, rw, ifail, which is `e04wf`'s.

    A default that depends on the problem's size is that of the last solve, or of n = 0.
    """
    ending, outputs = read(string, int, iw, rw)
    return deliver("e04wk", ending, E04wkOutputs(*outputs))


def e04wl(string: str, iw: ArrayLike, rw: ArrayLike) -> E04wlOutputs:
    """Read the real option named `string`. Returns rvalue, iw, rw, ifail, which is `e04wf`'s."""
    ending, outputs = read(string, float, iw, rw)
    return deliver("e04wl", ending, E04wlOutputs(*outputs))


def change(setter: Callable[[Saved], Exit], iw: Any, rw: Any) -> tuple[Exit, list[Any]]:
    try:
        saved, *arrays = saved_arrays(iw, rw, E04WD)
        ending = setter(saved)
    except InputError as error:
        arrays, ending = echoed(iw, rw), E04WD.refusal(error)
    return ending, [*arrays, ending.ifail]


def read(string: str, kind: type, iw: Any, rw: Any) -> tuple[Exit, list[Any]]:
    value = kind(0)

    def getter(saved: Saved) -> Exit:
        nonlocal value
        value, ending = get_number(saved, string, kind)
        return ending

    ending, outputs = change(getter, iw, rw)
    return ending, [value, *outputs]
