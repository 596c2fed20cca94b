"""NPSOL and its option setters: E04UCF's method under other names."""

import re
from contextlib import AbstractContextManager
from functools import partial
from typing import Any, NamedTuple

from numpy.typing import ArrayLike

from ..routines.errors import Exit, InputError
from ..routines.npsol import NPSOL
from ..routines.owners import Owner
from ..routines.replies import Callback
from .call import Call
from .e04ue import Unit, change
from .failure import QUIET, complain
from .npsol_files import optional_print_file
from .problem import Problem, Solver, pose_e04u
from .storage import Array, MisuseError

WORKSPACE_NAMES = {"iwork": "iw", "liwork": "leniw", "work": "w", "lwork": "lenw"}
OWN_NAMES = {"ldcj": "ldj", "confun": "funcon", "objfun": "funobj", "objgrd": "g"} | WORKSPACE_NAMES


class NpsolOutputs(NamedTuple):
    inform: int
    iter: int
    objf: float


def npsol(
    n: int, nclin: int, ncnln: int, lda: int, ldj: int, ldr: int,
    a: ArrayLike, bl: ArrayLike, bu: ArrayLike, funcon: Callback | None, funobj: Callback,
    inform: object, iter: object, istate: Array, c: Array, cjac: Array, clamda: Array, objf: object,
    g: Array, r: Array, x: Array, iw: Array, leniw: int, w: Array, lenw: int,
) -> NpsolOutputs:  # fmt: skip
    """`e04ucf` with no iuser or ruser. Returns inform, iter, objf.

    `npoptn`, `npopti`, `npoptr` and `npfile` set this thread's options. The functions are

        mode, f = funobj(mode, n, x, f, g, nstate)
        mode = funcon(mode, ncnln, n, ldj, needc, x, c, cjac, nstate)

    A function returns mode -1 where it is undefined, to shorten the step, and -2 or less to stop.
    If that was the first point, or no shorter step serves, inform is -1.

    inform has the values of `e04ucf`'s ifail. No value raises, and only 9, for bad input, is
    explained on the error unit.
    """
    call = as_e04ucf(locals())
    with optional_print_file(NPSOL):
        return SOLVER.run(call)


def npoptn(string: str) -> None:
    """Set one option of `npsol` in this thread, as `e04uef` does.

    The options are those of `e04ucf`, with Print File (9) and Summary File (6), which are units.
    """
    with optional_print_file(NPSOL):
        change(Call("NPOPTN", {"str": string}), NPSOL)


def npopti(string: str, ivalue: int) -> None:
    """Set the option named `string` to an integer, as `npoptn` does."""
    with optional_print_file(NPSOL):
        change(Call("NPOPTI", {"str": with_value(string, ivalue)}), NPSOL)


def npoptr(string: str, rvalue: float) -> None:
    """Set the option named `string` to a real, as `npoptn` does."""
    with optional_print_file(NPSOL):
        change(Call("NPOPTR", {"str": with_value(string, rvalue)}), NPSOL)


def npfile(ioptns: Unit, inform: object = 0) -> int:
    """Set options of `npsol` in this thread from a file, as `e04udf` does. Returns inform."""
    with optional_print_file(NPSOL):
        return change(Call("NPFILE", locals()), NPSOL)


def with_value(string: str, value: float) -> str:
    return f"{string.partition('*')[0].strip()} {value}" if isinstance(string, str) else string


def as_e04ucf(given: dict[str, Any]) -> Call:
    renamed = {name: given[own] for name, own in OWN_NAMES.items()}
    return Call("NPSOL", given | renamed | {"ifail": QUIET})


def pose(call: Call) -> AbstractContextManager[Problem]:
    # C programs give an absent matrix the leading dimension 0.
    for name, rows in (("lda", "nclin"), ("ldcj", "ncnln")):
        if not call.integer(rows):
            call.arguments[name] = 1
    return pose_e04u(NPSOL, call)


def stanford_refusal(owner: Owner, own_names: dict[str, str], error: InputError) -> Exit:
    message = re.sub(r"\w+", lambda word: own_names.get(word[0], word[0]), str(error))
    if not isinstance(error, MisuseError):  # which is raised
        complain(f"{owner.name.upper()}: {message} (inform = {owner.bad_input})")
    return Exit(owner.bad_input, message)


def reordered(iterations: int, objf: float, inform: int) -> NpsolOutputs:
    return NpsolOutputs(inform, iterations, objf)


SOLVER = Solver(pose, partial(stanford_refusal, NPSOL, OWN_NAMES), reordered)
