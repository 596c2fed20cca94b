"""E04NFF and E04NFA: quadratic programming, their option setters and their built-in qphess."""

from typing import Any

from numpy.typing import ArrayLike

from ..qp.inertia.objectives import Linear
from ..routines.coercion import numeric
from ..routines.qp import objectives
from ..routines.qp.family import E04NF
from ..routines.qp.plans import plan_for
from ..routines.replies import Callback
from .call import Call
from .e04ue import Unit, change
from .failure import perform
from .options import options_in_common
from .problem import BLANKS, Ended
from .qp_problem import Posed, QpOutputs, pose
from .storage import Array, matrix_view


def e04nff(
    n: int, nclin: int, a: ArrayLike, lda: int, bl: ArrayLike, bu: ArrayLike, cvec: ArrayLike,
    h: Any, ldh: int, qphess: Callback | None,
    istate: Array, x: Array, iter: object, obj: object, ax: Array, clamda: Array,
    iwork: Array, liwork: int, work: Array, lwork: int, ifail: int,
) -> QpOutputs:  # fmt: skip
    """Minimise cvec @ x + x @ H @ x / 2 subject to bl <= (x, a @ x) <= bu.

    Returns iter, obj, ifail. `e04nhf` and `e04ngf` set this thread's options. With `e04nfu` for
    qphess, the upper triangle of h (ldh, n) is that of H. Otherwise only qphess reads h, and it
    puts H @ x in hx, where x is unit vector number jthcol:

        qphess(n, jthcol, h, ldh, x, hx)

    The other arguments are those of `e04mff`. ifail has the values of `naglike.e04nf`.
    """
    return perform(Call("E04NFF", locals()), solve, E04NF.refusal, QpOutputs, BLANKS)


def e04nfa(
    n: int, nclin: int, a: ArrayLike, lda: int, bl: ArrayLike, bu: ArrayLike, cvec: ArrayLike,
    h: Any, ldh: int, qphess: Callback | None,
    istate: Array, x: Array, iter: object, obj: object, ax: Array, clamda: Array,
    iwork: Array, liwork: int, work: Array, lwork: int, iuser: Any, ruser: Any,
    lwsav: Array, iwsav: Array, rwsav: Array, ifail: int,
) -> QpOutputs:  # fmt: skip
    """`e04nff` with its options in arrays from `e04wbf`. Returns iter, obj, ifail.

        qphess(n, jthcol, h, ldh, x, hx, iuser, ruser, iwsav)

    The built-in one is `e54nfu`. A negative iwsav[364] stops the call, and becomes ifail.
    """
    return perform(Call("E04NFA", locals()), solve, E04NF.refusal, QpOutputs, BLANKS)


def solve(call: Call) -> Ended:
    posed = pose(E04NF, call, "lda")
    return posed.finish(posed.solve(read_objective(call, posed)))


def read_objective(call: Call, posed: Posed) -> Linear:
    plan, cvec, ldh = posed.plan, posed.data.cvec, call.at_least("ldh", 1)
    if not plan.rows:
        return Linear(cvec)
    # A compiled program's built-in qphess arrives as a null pointer, where that can be arranged.
    is_null = call.is_compiled and not callable(call["qphess"])
    if is_null or call["qphess"] in (None, e04nfu, e54nfu):
        return objectives.from_matrix(
            plan, cvec, "h", call.input_matrix("h", "ldh", plan.rows, plan.columns)
        )
    if "iwsav" not in call:
        return posed.from_qphess(lambda j, x, hx: (plan.n, j, call["h"], ldh, x, hx))
    lent = objectives.for_qphess(plan, call["iwsav"])
    user = call["iuser"], call["ruser"], lent
    return posed.from_qphess(lambda j, x, hx: (plan.n, j, call["h"], ldh, x, hx, *user), lent)


def e04nfu(n: int, jthcol: int, h: ArrayLike, ldh: int, x: ArrayLike, hx: Array) -> None:
    """The qphess of `e04nff` for an h that holds the Hessian's upper triangle, or its factor."""
    multiply(Call("E04NFU", locals()))


def e54nfu(
    n: int, jthcol: int, h: ArrayLike, ldh: int, x: ArrayLike, hx: Array,
    iuser: Any, ruser: Any, iwsav: Array,
) -> None:  # fmt: skip
    """`e04nfu` for `e04nfa`."""
    multiply(Call("E54NFU", locals()))


def multiply(call: Call) -> None:
    """An hx that cannot be computed is NaN, which the solver that asked for it refuses."""
    with call:
        n = call.at_least("n", 1)
        hx = call.vector("hx", n, "n")
        hx.fill(float("nan"))
        if "iwsav" in call:
            rows, is_factor = objectives.lent_form(call["iwsav"])
        else:
            plan = plan_for(E04NF, options_in_common(E04NF), n, 0)
            rows, is_factor = plan.rows, plan.is_trapezoidal
        rows = rows or n
        ldh = call.at_least("ldh", rows)
        h = matrix_view("h", numeric("h", call["h"]), rows, n if is_factor else rows, ldh)
        x = call.input_vector("x", n, "n")
        hx[:] = objectives.built_in_product(h, rows, is_factor, call.integer("jthcol"), x)


def e04nhf(str: str) -> None:
    """Set one option of `e04nff` in this thread, as `e04uef` does."""
    change(Call("E04NHF", locals()), E04NF)


def e04nha(str: str, lwsav: Array, iwsav: Array, rwsav: Array, inform: object = 0) -> int:
    """Set one option of `e04nfa`, as `e04uea` does. Returns inform."""
    return change(Call("E04NHA", locals()), E04NF)


def e04ngf(ioptns: Unit, inform: object = 0) -> int:
    """Set options of `e04nff` in this thread from a file, as `e04udf` does. Returns inform."""
    return change(Call("E04NGF", locals()), E04NF)


def e04nga(ioptns: Unit, lwsav: Array, iwsav: Array, rwsav: Array, inform: object = 0) -> int:
    """Set options of `e04nfa` from a file, as `e04udf` does. Returns inform."""
    return change(Call("E04NGA", locals()), E04NF)
