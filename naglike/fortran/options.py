"""Where a call's options are: in its saved arrays or, for an F form, with its thread."""

import threading

import numpy as np

from ..routines.catalogue import E04UC, E04UF, E04US, Routine
from ..routines.coercion import INTEGER, LOGICAL
from ..routines.errors import InputError, NotInitialisedError
from ..routines.saved import LOGICALS, Saved, new_logicals
from .call import Call
from .storage import MisuseError


class Common(threading.local):
    """What Fortran keeps in COMMON blocks."""

    def __init__(self) -> None:
        general = Saved.create(E04UC, verbose=True)
        self.options = {E04UC: general, E04UF: general, E04US: Saved.create(E04US, verbose=True)}
        self.paused = Saved.create(E04UF, verbose=True)


common = Common()


def find_options(call: Call, *routines: Routine) -> Saved:
    """The options of any of `routines`, which share their setters."""
    routine = routines[0]
    (integers, reals), lengths = routine.saved_names, routine.saved_lengths
    if integers not in call:
        return common.options[routine]
    try:
        for name, length in zip((f"len{integers}", f"len{reals}"), lengths, strict=True):
            if name in call:
                call.at_least(name, length)
        arrays = call.vector(integers, lengths[0], kind=INTEGER), call.vector(reals, lengths[1])
        if "lwsav" in call:
            check_logicals(call)
    except MisuseError:
        raise
    except InputError as error:
        raise NotInitialisedError(str(error)) from None
    return Saved(*arrays, *routines)


def check_logicals(call: Call) -> None:
    if not np.array_equal(call.vector("lwsav", LOGICALS, kind=LOGICAL), new_logicals()):
        raise InputError("lwsav is damaged, or did not come from e04wbf")
