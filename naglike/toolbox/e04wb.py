"""The initialisers e04wb and e04wc."""

from typing import NamedTuple

import numpy as np

from ..routines.catalogue import E04UC, E04WD
from ..routines.errors import Exit, InputError, deliver
from ..routines.registry import find_owner
from ..routines.saved import LOGICALS, STRINGS, Saved, new_logicals, new_strings
from ..sqp.protocol import Integers, Reals


class E04wbOutputs(NamedTuple):
    cwsav: list[str]
    lwsav: np.ndarray
    iwsav: Integers
    rwsav: Reals
    ifail: int


class E04wcOutputs(NamedTuple):
    iw: Integers
    rw: Reals
    ifail: int


def e04wb(routine: str) -> E04wbOutputs:
    """Return cwsav, lwsav, iwsav, rwsav, ifail, with every option of `routine` at its default.

    `routine` is 'e04uf', 'e04uc', 'e04us', 'e04mf', 'e04nf' or 'e04nc', in any case, or its Fortran
    or long name. The arrays serve that routine alone. Any other name raises a NagError with
    ifail 1.
    """
    try:
        found = find_owner(routine)
    except InputError as error:
        integers, reals = E04UC.saved_lengths
        blanks = np.zeros(LOGICALS, bool), np.zeros(integers, np.int64), np.zeros(reals)
        return deliver("e04wb", Exit(1, str(error)), E04wbOutputs([""] * STRINGS, *blanks, 1))
    saved = Saved.create(found)
    return E04wbOutputs(new_strings(found), new_logicals(), saved.integers, saved.reals, 0)


def e04wc() -> E04wcOutputs:
    """Return iw, rw, ifail, with every option of e04wd at its default."""
    saved = Saved.create(E04WD)
    return E04wcOutputs(saved.integers, saved.reals, 0)
