"""The initialisers E04WBF and E04WCF."""

from typing import Any, TypeAlias

import numpy as np

from ..routines.catalogue import E04UF, E04WD
from ..routines.coercion import INTEGER, LOGICAL, REAL
from ..routines.errors import SUCCESS, Exit, InputError
from ..routines.marks import read_strings
from ..routines.registry import find_owner
from ..routines.saved import STRINGS, Saved, new_logicals, new_strings
from .call import Call
from .failure import bad_argument, perform
from .storage import Array, not_in_place

Strings: TypeAlias = list[str] | Array


def e04wbf(
    rname: str, cwsav: Strings, lcwsav: int, lwsav: Array, llwsav: int,
    iwsav: Array, liwsav: int, rwsav: Array, lrwsav: int, ifail: int,
) -> int:  # fmt: skip
    """Fill the saved arrays of `rname`, an A form such as 'E04UCA', with default options.

    cwsav is a list or an array of strings: at least 5 for E04UFA, and otherwise 1. lwsav has at
    least 120 bools, iwsav 610 integers and rwsav 475 reals. Each is followed by its length.
    Returns ifail, which is 1 for a bad argument.
    """
    return perform(Call("E04WBF", locals()), initialise_a_form, bad_argument, int)


def e04wcf(iw: Array, leniw: int, rw: Array, lenrw: int, ifail: int) -> int:
    """Fill iw and rw, of at least 600 integers and reals, with the default options of `e04wdf`.

    Returns ifail, which is 1 for a bad argument.
    """
    return perform(Call("E04WCF", locals()), initialise_e04wd, bad_argument, int)


def initialise_a_form(call: Call) -> tuple[Exit, tuple[()]]:
    routine = find_owner(call["rname"])
    saved, count = Saved.create(routine), STRINGS if routine is E04UF else 1
    call.at_least("lcwsav", count)
    write_strings(call["cwsav"], new_strings(routine)[:count])
    fill(call, "lwsav", "llwsav", new_logicals(), LOGICAL)
    fill(call, "iwsav", "liwsav", saved.integers, INTEGER)
    fill(call, "rwsav", "lrwsav", saved.reals, REAL)
    return SUCCESS, ()


def initialise_e04wd(call: Call) -> tuple[Exit, tuple[()]]:
    saved = Saved.create(E04WD)
    fill(call, "iw", "leniw", saved.integers, INTEGER)
    fill(call, "rw", "lenrw", saved.reals, REAL)
    return SUCCESS, ()


def fill(call: Call, name: str, length: str, contents: Array, kind: np.dtype) -> None:
    declared = call.at_least(length, contents.size)
    call.vector(name, declared, length, kind)[: contents.size] = contents


def write_strings(cwsav: Any, strings: list[str]) -> None:
    is_array = isinstance(cwsav, np.ndarray) and cwsav.ndim == 1 and cwsav.dtype.kind in "USOT"
    if not (cwsav.flags.writeable if is_array else isinstance(cwsav, list)):
        raise not_in_place("cwsav", "it must be a list, or a writeable 1-D array of strings")
    if len(cwsav) < len(strings):
        raise InputError(f"cwsav has {len(cwsav)} elements, but needs at least {len(strings)}")
    cwsav[: len(strings)] = strings
    if read_strings(cwsav)[: len(strings)] != strings:
        raise not_in_place("cwsav", "its strings are too short; use the dtype 'U80'")
