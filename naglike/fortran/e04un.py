"""E04UNF and E04UPF, the forerunners of E04USF."""

from typing import Any

from numpy.typing import ArrayLike

from ..routines.replies import Callback
from .call import Call
from .e04us import SOLVER
from .problem import Outputs
from .storage import Array


def e04unf(
    m: int, n: int, nclin: int, ncnln: int, lda: int, ldcj: int, ldfj: int, ldr: int,
    a: ArrayLike, bl: ArrayLike, bu: ArrayLike, y: ArrayLike,
    confun: Callback | None, objfun: Callback,
    iter: object, istate: Array, c: Array, cjac: Array, f: Array, fjac: Array, clamda: Array,
    objf: object, r: Array, x: Array, iwork: Array, liwork: int, work: Array, lwork: int,
    iuser: Any, ruser: Any, ifail: int,
) -> Outputs:  # fmt: skip
    """`e04usf`, and its options, with an objfun that has no needfi. Returns iter, objf, ifail.

    mode = objfun(mode, m, n, ldfj, x, f, fjac, nstate, iuser, ruser)
    """
    return SOLVER.run(Call("E04UNF", locals() | {"objfun": without_needfi(objfun)}))


def e04upf(
    m: int, n: int, nclin: int, ncnln: int, lda: int, ldcj: int, ldfj: int, ldr: int,
    a: ArrayLike, bl: ArrayLike, bu: ArrayLike, confun: Callback | None, objfun: Callback,
    iter: object, istate: Array, c: Array, cjac: Array, f: Array, fjac: Array, clamda: Array,
    objf: object, r: Array, x: Array, iwork: Array, liwork: int, work: Array, lwork: int,
    iuser: Any, ruser: Any, ifail: int,
) -> Outputs:  # fmt: skip
    """`e04unf` with no y, so that objfun fills f with residuals. Returns iter, objf, ifail."""
    return SOLVER.run(Call("E04UPF", locals() | {"objfun": without_needfi(objfun)}))


def without_needfi(objfun: Callback) -> Callback:
    if not callable(objfun):
        return objfun
    return lambda mode, m, n, ldfj, needfi, *rest: objfun(mode, m, n, ldfj, *rest)
