"""E04USF and E04USA: constrained nonlinear least squares."""

from functools import partial
from typing import Any

from numpy.typing import ArrayLike

from ..routines.catalogue import E04US
from ..routines.replies import Callback
from .call import Call
from .problem import Outputs, Solver, pose_e04u
from .storage import Array

SOLVER = Solver(partial(pose_e04u, E04US), E04US.refusal, Outputs)


def e04usf(
    m: int, n: int, nclin: int, ncnln: int, lda: int, ldcj: int, ldfj: int, ldr: int,
    a: ArrayLike, bl: ArrayLike, bu: ArrayLike, y: ArrayLike,
    confun: Callback | None, objfun: Callback,
    iter: object, istate: Array, c: Array, cjac: Array, f: Array, fjac: Array, clamda: Array,
    objf: object, r: Array, x: Array, iwork: Array, liwork: int, work: Array, lwork: int,
    iuser: Any, ruser: Any, ifail: int,
) -> Outputs:  # fmt: skip
    """Minimise sum((y - f(x))**2) / 2 subject to bl <= (x, a @ x, c(x)) <= bu.

    Returns iter, objf, ifail. `e04urf` and `e04uqf` set this thread's options. y and f have m
    elements, and fjac is (ldfj, n). objfun fills f with the model's values, not residuals:

        mode = objfun(mode, m, n, ldfj, needfi, x, f, fjac, nstate, iuser, ruser)

    If needfi > 0, only f[needfi - 1] is needed. The other arguments are those of `e04ucf`.
    """
    return SOLVER.run(Call("E04USF", locals()))


def e04usa(
    m: int, n: int, nclin: int, ncnln: int, lda: int, ldcj: int, ldfj: int, ldr: int,
    a: ArrayLike, bl: ArrayLike, bu: ArrayLike, y: ArrayLike,
    confun: Callback | None, objfun: Callback,
    iter: object, istate: Array, c: Array, cjac: Array, f: Array, fjac: Array, clamda: Array,
    objf: object, r: Array, x: Array, iwork: Array, liwork: int, work: Array, lwork: int,
    iuser: Any, ruser: Any, lwsav: Array, iwsav: Array, rwsav: Array, ifail: int,
) -> Outputs:  # fmt: skip
    """`e04usf` with its options in arrays from `e04wbf`. Returns iter, objf, ifail.

    `e04ura` and `e04uqa` set the options. It prints nothing by default.
    """
    return SOLVER.run(Call("E04USA", locals()))
