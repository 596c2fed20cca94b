"""E04UCF and E04UCA: nonlinear programming with callbacks."""

from functools import partial
from typing import Any

from numpy.typing import ArrayLike

from ..routines.catalogue import E04UC
from ..routines.replies import Callback
from .call import Call
from .problem import Outputs, Solver, pose_e04u
from .storage import Array

SOLVER = Solver(partial(pose_e04u, E04UC), E04UC.refusal, Outputs)


def e04ucf(
    n: int, nclin: int, ncnln: int, lda: int, ldcj: int, ldr: int,
    a: ArrayLike, bl: ArrayLike, bu: ArrayLike, confun: Callback | None, objfun: Callback,
    iter: object, istate: Array, c: Array, cjac: Array, clamda: Array, objf: object,
    objgrd: Array, r: Array, x: Array, iwork: Array, liwork: int, work: Array, lwork: int,
    iuser: Any, ruser: Any, ifail: int,
) -> Outputs:  # fmt: skip
    """Minimise F(x) subject to bl <= (x, a @ x, c(x)) <= bu. Returns iter, objf, ifail.

    `e04uef` and `e04udf` set this thread's options. The functions fill their arrays in place:

        mode, objf = objfun(mode, n, x, objf, objgrd, nstate, iuser, ruser)
        mode = confun(mode, ncnln, n, ldcj, needc, x, c, cjac, nstate, iuser, ruser)

    mode 0 asks for values, 1 for derivatives and 2 for both; return it negative to stop.

    Sizes, with total = n + nclin + ncnln:
        a (lda, n), cjac (ldcj, n), r (ldr, n); c (ncnln); x, objgrd (n)
        bl, bu, istate, clamda (total); a bound of 1e20 or more is infinite
        iwork (liwork), work (lwork); liwork = lwork = 1 puts the lengths needed in their first
        elements, with ifail 9
    istate and iwork hold int32 or int64, and the other outputs float64.

    On entry ifail is 0 to raise a failure as a NagError, -1 to print it, or 1 for silence. On exit
    it has the values of `naglike.e04uc`.
    """
    return SOLVER.run(Call("E04UCF", locals()))


def e04uca(
    n: int, nclin: int, ncnln: int, lda: int, ldcj: int, ldr: int,
    a: ArrayLike, bl: ArrayLike, bu: ArrayLike, confun: Callback | None, objfun: Callback,
    iter: object, istate: Array, c: Array, cjac: Array, clamda: Array, objf: object,
    objgrd: Array, r: Array, x: Array, iwork: Array, liwork: int, work: Array, lwork: int,
    iuser: Any, ruser: Any, lwsav: Array, iwsav: Array, rwsav: Array, ifail: int,
) -> Outputs:  # fmt: skip
    """`e04ucf` with its options in arrays from `e04wbf`. Returns iter, objf, ifail.

    `e04uea` and `e04uda` set the options. It prints nothing by default.
    """
    return SOLVER.run(Call("E04UCA", locals()))
