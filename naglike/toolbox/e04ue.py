"""The option setters of the e04u routines: e04ue and e04ud, and e04us's e04ur and e04uq."""

import os
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..routines.catalogue import E04UC, E04UF, E04US
from ..routines.errors import Exit, InputError, deliver
from ..routines.option_setters import set_file, set_string
from ..routines.owners import Owner
from ..routines.saved import Saved
from ..sqp.protocol import Integers, Reals
from .arguments import echoed, logicals, saved_arrays


class E04ueOutputs(NamedTuple):
    lwsav: np.ndarray
    iwsav: Integers
    rwsav: Reals
    inform: int


def e04ue(str: str, lwsav: ArrayLike, iwsav: ArrayLike, rwsav: ArrayLike) -> E04ueOutputs:
    """Set one option of e04uf or e04uc, such as 'Major Iteration Limit = 100'.

    The arrays come from `e04wb`. Returns lwsav, iwsav, rwsav, inform: use these from then on.
    An invalid option changes nothing, and gives inform 5 and a NagWarning.
    """
    return change(
        "e04ue", lambda saved: set_string(saved, str, "e04ue"), lwsav, iwsav, rwsav, E04UF, E04UC
    )


def e04ur(str: str, lwsav: ArrayLike, iwsav: ArrayLike, rwsav: ArrayLike) -> E04ueOutputs:
    """Set one option of e04us, as `e04ue` does. Returns lwsav, iwsav, rwsav, inform."""
    return change(
        "e04ur", lambda saved: set_string(saved, str, "e04ur"), lwsav, iwsav, rwsav, E04US
    )


def e04ud(
    unit: int | str | os.PathLike[str], lwsav: ArrayLike, iwsav: ArrayLike, rwsav: ArrayLike
) -> E04ueOutputs:
    """Set options of e04uf or e04uc from a file: one a line, between lines Begin and End.

    `unit` is a path, or a unit that `x04ac` opened for reading. Returns lwsav, iwsav, rwsav,
    inform. inform is 0, or with a NagWarning 1 (unreadable, or over 1 MiB), 2 (no End), 3 (no
    Begin) or 5 (an invalid line; the valid ones take effect).
    """
    return change("e04ud", lambda saved: set_file(saved, unit), lwsav, iwsav, rwsav, E04UF, E04UC)


def e04uq(
    unit: int | str | os.PathLike[str], lwsav: ArrayLike, iwsav: ArrayLike, rwsav: ArrayLike
) -> E04ueOutputs:
    """Set options of e04us from a file, as `e04ud` does. Returns lwsav, iwsav, rwsav, inform."""
    return change("e04uq", lambda saved: set_file(saved, unit), lwsav, iwsav, rwsav, E04US)


def change(
    name: str,
    setter: Callable[[Saved], Exit],
    lwsav: Any,
    iwsav: Any,
    rwsav: Any,
    *routines: Owner,
) -> E04ueOutputs:
    try:
        saved, new_iwsav, new_rwsav = saved_arrays(iwsav, rwsav, *routines)
        arrays = [logicals(lwsav), new_iwsav, new_rwsav]
        ending = setter(saved)
    except InputError as error:
        arrays, ending = echoed(lwsav, iwsav, rwsav), routines[0].refusal(error)
    return deliver(name, ending, E04ueOutputs._make([*arrays, ending.ifail]), stacklevel=4)
