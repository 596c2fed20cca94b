"""E04MFF and E04MFA: linear programming, and their option setters."""

from numpy.typing import ArrayLike

from ..qp.inertia.objectives import Linear
from ..routines.qp.family import E04MF
from .call import Call
from .e04ue import Unit, change
from .failure import perform
from .problem import BLANKS, Ended
from .qp_problem import QpOutputs, pose
from .storage import Array


def e04mff(
    n: int, nclin: int, a: ArrayLike, lda: int, bl: ArrayLike, bu: ArrayLike, cvec: ArrayLike,
    istate: Array, x: Array, iter: object, obj: object, ax: Array, clamda: Array,
    iwork: Array, liwork: int, work: Array, lwork: int, ifail: int,
) -> QpOutputs:  # fmt: skip
    """Minimise cvec @ x subject to bl <= (x, a @ x) <= bu. Returns iter, obj, ifail.

    `e04mhf` and `e04mgf` set this thread's options.

    Sizes:
        a (lda, n); cvec, x (n); ax (nclin); bl, bu, istate, clamda (n + nclin)
        iwork (liwork), work (lwork); liwork = lwork = 1 puts the lengths needed in their first
        elements, with ifail 6

    On entry ifail is as for `e04ucf`. On exit it has the values of `naglike.e04mf`.
    """
    return perform(Call("E04MFF", locals()), solve, E04MF.refusal, QpOutputs, BLANKS)


def e04mfa(
    n: int, nclin: int, a: ArrayLike, lda: int, bl: ArrayLike, bu: ArrayLike, cvec: ArrayLike,
    istate: Array, x: Array, iter: object, obj: object, ax: Array, clamda: Array,
    iwork: Array, liwork: int, work: Array, lwork: int,
    lwsav: Array, iwsav: Array, rwsav: Array, ifail: int,
) -> QpOutputs:  # fmt: skip
    """`e04mff` with its options in arrays from `e04wbf`. Returns iter, obj, ifail."""
    return perform(Call("E04MFA", locals()), solve, E04MF.refusal, QpOutputs, BLANKS)


def solve(call: Call) -> Ended:
    posed = pose(E04MF, call, "lda")
    return posed.finish(posed.solve(Linear(posed.data.cvec)))


def e04mhf(str: str) -> None:
    """Set one option of `e04mff` in this thread, as `e04uef` does."""
    change(Call("E04MHF", locals()), E04MF)


def e04mha(str: str, lwsav: Array, iwsav: Array, rwsav: Array, inform: object = 0) -> int:
    """Set one option of `e04mfa`, as `e04uea` does. Returns inform."""
    return change(Call("E04MHA", locals()), E04MF)


def e04mgf(ioptns: Unit, inform: object = 0) -> int:
    """Set options of `e04mff` in this thread from a file, as `e04udf` does. Returns inform."""
    return change(Call("E04MGF", locals()), E04MF)


def e04mga(ioptns: Unit, lwsav: Array, iwsav: Array, rwsav: Array, inform: object = 0) -> int:
    """Set options of `e04mfa` from a file, as `e04udf` does. Returns inform."""
    return change(Call("E04MGA", locals()), E04MF)
