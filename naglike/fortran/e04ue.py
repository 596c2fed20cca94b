"""The option setters of the e04u routines. They have inform, not ifail, and warn of a failure."""

import os
from typing import TypeAlias

from ..routines.catalogue import E04UC, E04UF, E04US
from ..routines.errors import InputError, deliver, describe
from ..routines.option_setters import set_file, set_string
from ..routines.owners import Owner
from .call import Call
from .failure import complain
from .options import find_options
from .program import calling
from .storage import Array

Unit: TypeAlias = int | str | os.PathLike[str]


def e04uef(str: str) -> None:
    """Set one option of `e04ucf` and `e04uff`, such as 'Major Iteration Limit = 100'.

    It holds in this thread until it is set again, or 'Defaults' is. Options are echoed until
    'Nolist'. An invalid one changes nothing, and issues a NagWarning.
    """
    change(Call("E04UEF", locals()), E04UC)


def e04urf(str: str) -> None:
    """Set one option of `e04usf` in this thread, as `e04uef` does."""
    change(Call("E04URF", locals()), E04US)


def e04udf(ioptns: Unit, inform: object = 0) -> int:
    """Set options of `e04ucf` and `e04uff` in this thread, from the lines between Begin and End.

    `ioptns` is a unit that `x04acf` opened for reading, or a path. Returns inform: 0, or with a
    NagWarning 1 (unreadable), 2 (no End), 3 (no Begin) or 5 (an invalid line).
    """
    return change(Call("E04UDF", locals()), E04UC)


def e04uqf(ioptns: Unit, inform: object = 0) -> int:
    """Set options of `e04usf` in this thread from a file, as `e04udf` does. Returns inform."""
    return change(Call("E04UQF", locals()), E04US)


def e04uea(str: str, lwsav: Array, iwsav: Array, rwsav: Array, inform: object = 0) -> int:
    """Set one option of `e04uca` or `e04ufa`, in the arrays from `e04wbf`.

    Returns inform: 0, or 5 with a NagWarning if the option is invalid.
    """
    return change(Call("E04UEA", locals()), E04UF, E04UC)


def e04ura(str: str, lwsav: Array, iwsav: Array, rwsav: Array, inform: object = 0) -> int:
    """Set one option of `e04usa`, as `e04uea` does. Returns inform."""
    return change(Call("E04URA", locals()), E04US)


def e04uda(ioptns: Unit, lwsav: Array, iwsav: Array, rwsav: Array, inform: object = 0) -> int:
    """Set options of `e04uca` or `e04ufa` from a file, as `e04udf` does. Returns inform."""
    return change(Call("E04UDA", locals()), E04UF, E04UC)


def e04uqa(ioptns: Unit, lwsav: Array, iwsav: Array, rwsav: Array, inform: object = 0) -> int:
    """Set options of `e04usa` from a file, as `e04udf` does. Returns inform."""
    return change(Call("E04UQA", locals()), E04US)


def change(call: Call, *routines: Owner) -> int:
    try:
        with call:
            saved = find_options(call, *routines)
            if "ioptns" in call:
                ending = set_file(saved, call["ioptns"])
            else:
                ending = set_string(saved, call["str"], call.name)
    except InputError as error:
        ending = routines[0].refusal(error)
    if calling.get():  # With no ifail, nothing lets it stop the program.
        if ending.ifail:
            complain(describe(call.name, ending))
        return ending.ifail
    return deliver(call.name, ending, ending.ifail, stacklevel=4)
