"""E04NAF and E04MBF, the forerunners of E04NFF and E04MFF."""

from typing import Any, NamedTuple

from numpy.typing import ArrayLike

from ..qp.inertia.objectives import Linear
from ..routines.coercion import real_scalar
from ..routines.errors import Exit, InputError
from ..routines.qp import older
from ..routines.qp.plans import Plan
from ..routines.qp.solve import TOTAL
from ..routines.replies import Callback
from ..routines.workspace import check_lengths
from .call import Call
from .failure import perform
from .problem import BLANKS, Ended
from .qp_problem import Posed, QpOutputs, lengths
from .storage import Array


class E04mbfOutputs(NamedTuple):
    objlp: float
    ifail: int


def e04naf(
    itmax: int, msglvl: int, n: int, nclin: int, nctotl: int, nrowa: int, nrowh: int, ncolh: int,
    bigbnd: float, a: ArrayLike, bl: ArrayLike, bu: ArrayLike, cvec: ArrayLike, featol: ArrayLike,
    hess: Any, qphess: Callback | None, cold: bool, lp: bool, orthog: bool,
    x: Array, istate: Array, iter: object, obj: object, clamda: Array,
    iwork: Array, liwork: int, work: Array, lwork: int, ifail: int,
) -> QpOutputs:  # fmt: skip
    """`naglike.e04naf`, with nctotl = n + nclin and a (nrowa, n). Returns iter, obj, ifail.

    qphess(n, nrowh, ncolh, jthcol, hess, x, hx) puts H @ x in hx. On entry ifail is as for
    `e04ucf`.
    """
    return perform(Call("E04NAF", locals()), solve_qp, older.E04NAF.refusal, QpOutputs, BLANKS)


def e04nan(n: int, nrowh: int, ncolh: int, jthcol: int, hess: Any, x: Array, hx: Array) -> None:
    """The qphess of a Hessian that is zero."""
    hx[:n] = 0


def e04mbf(
    itmax: int, msglvl: int, n: int, nclin: int, nctotl: int, nrowa: int,
    a: ArrayLike, bl: ArrayLike, bu: ArrayLike, cvec: ArrayLike, linobj: bool,
    x: Array, istate: Array, objlp: object, clamda: Array,
    iwork: Array, liwork: int, work: Array, lwork: int, ifail: int,
) -> E04mbfOutputs:  # fmt: skip
    """`naglike.e04mbf`, with nctotl = n + nclin and a (nrowa, n). Returns objlp, ifail.

    Unless linobj, it only finds a feasible point. On entry ifail is as for `e04ucf`.
    """
    return perform(Call("E04MBF", locals()), solve_lp, older.E04MBF.refusal, E04mbfOutputs, (0.0,))


def solve_qp(call: Call) -> Ended:
    plan = older.e04naf_plan(
        *map(call.integer, ("n", "nclin", "itmax", "msglvl")),
        real_scalar("bigbnd", call["bigbnd"]), is_true(call, "cold"), is_true(call, "lp"),
    )  # fmt: skip
    check_sizes(call, plan, older.e04naf_workspace(plan, call.integer("nrowa")))
    plan = older.with_tolerances(plan, call.input_vector("featol", plan.n + plan.nclin, TOTAL))
    shape = call.at_least("nrowh", 1), call.at_least("ncolh", 1)
    posed = Posed(call, plan, "nrowa", lengths(call))
    result = posed.solve(
        Linear(posed.data.cvec)
        if plan.is_linear
        else posed.from_qphess(lambda j, x, hx: (plan.n, *shape, j, call["hess"], x, hx))
    )
    posed.finish(result)
    ending, iterations = older.e04naf_ending(plan, result)
    return ending, (iterations, result.value)


def solve_lp(call: Call) -> tuple[Exit, tuple[float]]:
    integers = map(call.integer, ("n", "nclin", "itmax", "msglvl"))
    plan = older.e04mbf_plan(*integers, is_true(call, "linobj"))
    check_sizes(call, plan, older.e04mbf_workspace(plan, call.integer("nrowa")))
    posed = Posed(call, plan, "nrowa", lengths(call))
    ending, (_, objlp) = posed.finish(posed.solve(Linear(posed.data.cvec)))
    return ending, (objlp,)


def is_true(call: Call, name: str) -> bool:
    return call.integer(name) != 0


def check_sizes(call: Call, plan: Plan, workspace: tuple[int, int]) -> None:
    if (nctotl := call.integer("nctotl")) < plan.n + plan.nclin:
        raise InputError(f"nctotl = {nctotl}, but must be {TOTAL} = {plan.n + plan.nclin}")
    check_lengths(lengths(call), workspace)
