"""E04NCF and E04NCA: linear least squares and convex QP, and their option setters."""

from functools import partial

from numpy.typing import ArrayLike

from ..routines.coercion import INTEGER
from ..routines.qp.family import E04NC, QpRoutine
from ..routines.qp.solve import solve_and_factorize
from .call import Call
from .e04ue import Unit, change
from .failure import perform
from .problem import BLANKS, Ended
from .qp_problem import QpOutputs, pose
from .storage import Array


def e04ncf(
    m: int, n: int, nclin: int, ldc: int, lda: int, c: ArrayLike, bl: ArrayLike, bu: ArrayLike,
    cvec: ArrayLike, istate: Array, kx: Array, x: Array, a: Array, b: Array,
    iter: object, obj: object, clamda: Array,
    iwork: Array, liwork: int, work: Array, lwork: int, ifail: int,
) -> QpOutputs:  # fmt: skip
    """Minimise |b - a @ x|^2 / 2 subject to bl <= (x, c @ x) <= bu. Returns iter, obj, ifail.

    `e04nef` and `e04ndf` set this thread's options. c is (ldc, n), a (lda, n), b (m) and kx (n).
    The last three are overwritten, as `naglike.e04nc` says, and ifail has its values. The other
    arguments are those of `e04mff`.
    """
    call = Call("E04NCF", locals())
    return perform(call, partial(solve, E04NC), E04NC.refusal, QpOutputs, BLANKS)


def e04nca(
    m: int, n: int, nclin: int, ldc: int, lda: int, c: ArrayLike, bl: ArrayLike, bu: ArrayLike,
    cvec: ArrayLike, istate: Array, kx: Array, x: Array, a: Array, b: Array,
    iter: object, obj: object, clamda: Array, iwork: Array, liwork: int, work: Array, lwork: int,
    lwsav: Array, iwsav: Array, rwsav: Array, ifail: int,
) -> QpOutputs:  # fmt: skip
    """`e04ncf` with its options in arrays from `e04wbf`. Returns iter, obj, ifail."""
    call = Call("E04NCA", locals())
    return perform(call, partial(solve, E04NC), E04NC.refusal, QpOutputs, BLANKS)


def solve(routine: QpRoutine, call: Call) -> Ended:
    posed = pose(routine, call, "ldc")
    plan = posed.plan
    a = call.matrix("a", "lda", plan.rows, plan.n)
    b, kx = call.vector("b", plan.rows * plan.is_fit, "m"), call.vector("kx", plan.n, "n", INTEGER)
    return posed.finish(solve_and_factorize(plan, posed.data, a, b, kx, call.name, posed.provided))


def e04nef(str: str) -> None:
    """Set one option of `e04ncf` in this thread, as `e04uef` does."""
    change(Call("E04NEF", locals()), E04NC)


def e04nea(str: str, lwsav: Array, iwsav: Array, rwsav: Array, inform: object = 0) -> int:
    """Set one option of `e04nca`, as `e04uea` does. Returns inform."""
    return change(Call("E04NEA", locals()), E04NC)


def e04ndf(ioptns: Unit, inform: object = 0) -> int:
    """Set options of `e04ncf` in this thread from a file, as `e04udf` does. Returns inform."""
    return change(Call("E04NDF", locals()), E04NC)


def e04nda(ioptns: Unit, lwsav: Array, iwsav: Array, rwsav: Array, inform: object = 0) -> int:
    """Set options of `e04nca` from a file, as `e04udf` does. Returns inform."""
    return change(Call("E04NDA", locals()), E04NC)
