"""LSSOL and its option setters: E04NCF's method under other names."""

from functools import partial
from typing import NamedTuple

from numpy.typing import ArrayLike

from ..routines.qp.family import LSSOL
from . import e04nc
from .call import Call
from .e04ue import Unit, change
from .failure import QUIET, perform
from .npsol_calls import WORKSPACE_NAMES, stanford_refusal, with_value
from .npsol_files import optional_print_file
from .problem import BLANKS
from .storage import Array


class LssolOutputs(NamedTuple):
    inform: int
    iter: int
    obj: float


def lssol(
    m: int, n: int, nclin: int, ldc: int, lda: int, c: ArrayLike, bl: ArrayLike, bu: ArrayLike,
    cvec: ArrayLike, istate: Array, kx: Array, x: Array, a: Array, b: Array,
    inform: object, iter: object, obj: object, clamda: Array,
    iw: Array, leniw: int, w: Array, lenw: int,
) -> LssolOutputs:  # fmt: skip
    """`e04ncf` with inform for ifail. Returns inform, iter, obj.

    `lsoptn`, `lsopti`, `lsoptr` and `lsfile` set this thread's options. No value of inform raises,
    and only 6, for bad input, is explained on the error unit.
    """
    given = dict(locals())
    given |= {name: given[own] for name, own in WORKSPACE_NAMES.items()} | {"ifail": QUIET}
    # C programs give an absent matrix the leading dimension 0.
    given |= {name: 1 for name, ld in (("ldc", ldc), ("lda", lda)) if type(ld) is int and not ld}
    refusal = partial(stanford_refusal, LSSOL, WORKSPACE_NAMES)
    with optional_print_file(LSSOL):
        return perform(
            Call("LSSOL", given), partial(e04nc.solve, LSSOL), refusal, reordered, BLANKS
        )


def reordered(iterations: int, obj: float, inform: int) -> LssolOutputs:
    return LssolOutputs(inform, iterations, obj)


def lsoptn(string: str) -> None:
    """Set one option of `lssol` in this thread, as `e04uef` does.

    The options are those of `e04ncf`, with Print File (9) and Summary File (6), which are units.
    """
    with optional_print_file(LSSOL):
        change(Call("LSOPTN", {"str": string}), LSSOL)


def lsopti(string: str, ivalue: int) -> None:
    """Set the option named `string` to an integer, as `lsoptn` does."""
    with optional_print_file(LSSOL):
        change(Call("LSOPTI", {"str": with_value(string, ivalue)}), LSSOL)


def lsoptr(string: str, rvalue: float) -> None:
    """Set the option named `string` to a real, as `lsoptn` does."""
    with optional_print_file(LSSOL):
        change(Call("LSOPTR", {"str": with_value(string, rvalue)}), LSSOL)


def lsfile(ioptns: Unit, inform: object = 0) -> int:
    """Set options of `lssol` in this thread from a file, as `e04udf` does. Returns inform."""
    with optional_print_file(LSSOL):
        return change(Call("LSFILE", locals()), LSSOL)
