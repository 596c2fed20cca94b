"""Where a call's options are: in its saved arrays or, for an F form, with its thread or program."""

import threading

from ..routines.catalogue import E04UF
from ..routines.coercion import INTEGER, LOGICAL
from ..routines.errors import InputError, NotInitialisedError
from ..routines.marks import check_logicals
from ..routines.owners import Owner
from ..routines.saved import LOGICALS, Saved
from .call import Call
from .program import calling, default_options
from .storage import MisuseError


class Common(threading.local):
    """What Fortran keeps in COMMON blocks."""

    def __init__(self) -> None:
        self.options = default_options()
        self.paused = Saved.create(E04UF, verbose=True)


common = Common()


def options_in_common(routine: Owner) -> Saved:
    return (calling.get() or common).options[routine]


def find_options(call: Call, *routines: Owner) -> Saved:
    """The options of any of `routines`, which share their setters."""
    routine = routines[0]
    (integers, reals), lengths = routine.saved_names, routine.saved_lengths
    if integers not in call:
        return options_in_common(routine)
    try:
        for name, length in zip((f"len{integers}", f"len{reals}"), lengths, strict=True):
            if name in call:
                call.at_least(name, length)
        arrays = call.vector(integers, lengths[0], kind=INTEGER), call.vector(reals, lengths[1])
        if "lwsav" in call:
            check_logicals(call.vector("lwsav", LOGICALS, kind=LOGICAL), "e04wbf")
    except MisuseError:
        raise
    except InputError as error:
        raise NotInitialisedError(str(error)) from None
    return Saved(*arrays, *routines)
