"""e04naf and e04mbf, with the argument lists of the Foundation Toolbox."""

from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ..linalg import Integers, Reals
from ..qp.inertia.objectives import Linear
from ..routines.coercion import integer_scalar, numeric, real_scalar
from ..routines.errors import Exit, InputError, deliver
from ..routines.qp import older
from ..routines.qp.objectives import from_products
from ..routines.qp.plans import Plan
from ..routines.qp.solve import TOTAL, solve
from ..routines.replies import Callback
from .arguments import echoed, vector_in
from .qp_arguments import read_data, read_hx, require_function, shaped

Outputs = TypeVar("Outputs")


class E04nafOutputs(NamedTuple):
    x: Reals
    iter: int
    obj: float
    clamda: Reals
    istate: Integers
    ifail: int


class E04mbfOutputs(NamedTuple):
    x: Reals
    istate: Integers
    objlp: float
    clamda: Reals
    ifail: int


def e04naf(
    bl: ArrayLike, bu: ArrayLike, qphess: Callback | str | None, x: ArrayLike,
    cvec: ArrayLike = (), a: ArrayLike = (), hess: ArrayLike = 0, lp: ArrayLike = False,
    cold: ArrayLike = True, istate: ArrayLike = (), featol: ArrayLike = (), msglvl: ArrayLike = 0,
    itmax: ArrayLike = 0, bigbnd: ArrayLike = 1e20, orthog: ArrayLike = True, ifail: ArrayLike = 0,
) -> E04nafOutputs:  # fmt: skip
    """Minimise cvec @ x + x @ H @ x / 2 subject to bl <= (x, a @ x) <= bu: e04nf's forerunner.

        hx = qphess(n, nrowh, ncolh, jthcol, hess, x)

    gives H @ x, where x is unit vector number jthcol. Only qphess reads hess, and with lp it is not
    called. Unless cold, istate is the first working set. featol has a tolerance for each bound and
    row, or one for all. itmax limits each phase, and 0 means 50. A bound of bigbnd or more is
    infinite. msglvl 1 prints the answer, 5 the iterations and 10 both. orthog has no effect.

    Returns x, iter, obj, clamda, istate, ifail. ifail is 0 for success, 1 or 3 if the minimum is
    weak, 2 if unbounded, 6 if infeasible, 5 or 8 at itmax, 4 or 7 if rounding stops it, and 9 for
    bad input. On entry, 1 is silent and -1 makes each a NagWarning. 0 raises a NagError for 9.
    """
    on_entry = 0
    try:
        on_entry = integer_scalar("ifail", ifail)
        plan = older.e04naf_plan(
            *sizes(x, bl), integer_scalar("itmax", itmax), integer_scalar("msglvl", msglvl),
            real_scalar("bigbnd", bigbnd), bool(real_scalar("cold", cold)),
            bool(real_scalar("lp", lp)),
        )  # fmt: skip
        if (tolerances := numeric("featol", featol)).size:
            total = plan.n + plan.nclin
            each = np.full(total, tolerances.item()) if tolerances.size == 1 else tolerances
            plan = older.with_tolerances(plan, vector_in("featol", each, total, TOTAL))
        cost = cvec if numeric("cvec", cvec).size else np.zeros(plan.n)
        data = read_data(plan, numeric("a", a), bl, bu, cost, istate, x)
        objective = read_objective(plan, data.cvec, qphess, hess)
    except InputError as error:
        refusal = older.E04NAF.refusal(error)
        given = echoed(x, 0, 0.0, np.zeros(1), istate, refusal.ifail)
        return hand_back("e04naf", refusal, on_entry, E04nafOutputs._make(given))
    result = solve(plan, data, objective, "e04naf")
    ending, iterations = older.e04naf_ending(plan, result)
    outputs = E04nafOutputs(
        shaped(result.x, x), iterations, result.value, result.multipliers,
        shaped(result.sides, istate), ending.ifail,
    )  # fmt: skip
    return hand_back("e04naf", ending, on_entry, outputs)


def e04mbf(
    bl: ArrayLike, bu: ArrayLike, x: ArrayLike, cvec: ArrayLike = (), a: ArrayLike = (),
    msglvl: ArrayLike = 0, itmax: ArrayLike = 0, ifail: ArrayLike = 0,
) -> E04mbfOutputs:  # fmt: skip
    """Minimise cvec @ x subject to bl <= (x, a @ x) <= bu: e04mf's forerunner.

    With no cvec it only finds a feasible point. A bound of 1e20 or more is infinite. itmax limits
    the iterations, and 0 means 50. msglvl 1 prints the answer.

    Returns x, istate, objlp, clamda, ifail. ifail is 0 for success, 1 if infeasible, 2 if
    unbounded, 3 if rounding stops it, 4 at itmax and 5 for bad input. On entry it is as for
    `e04naf`.
    """
    on_entry = 0
    try:
        on_entry = integer_scalar("ifail", ifail)
        plan = older.e04mbf_plan(
            *sizes(x, bl), integer_scalar("itmax", itmax), integer_scalar("msglvl", msglvl),
            numeric("cvec", cvec).size > 0,
        )  # fmt: skip
        data = read_data(plan, numeric("a", a), bl, bu, cvec, None, x)
    except InputError as error:
        refusal = older.E04MBF.refusal(error)
        given = echoed(x, np.zeros(1, int), 0.0, np.zeros(1), refusal.ifail)
        return hand_back("e04mbf", refusal, on_entry, E04mbfOutputs._make(given))
    result = solve(plan, data, Linear(data.cvec), "e04mbf")
    ending = plan.exits[result.status]
    outputs = E04mbfOutputs(
        shaped(result.x, x), result.sides, result.value, result.multipliers, ending.ifail
    )
    return hand_back("e04mbf", ending, on_entry, outputs)


def sizes(x: Any, bl: Any) -> tuple[int, int]:
    """n and nclin. The bounds decide, since callers with no rows pass one of zeros."""
    n = numeric("x", x).size
    return n, max(0, numeric("bl", bl).size - n)


def read_objective(plan: Plan, cvec: Reals, qphess: Any, hess: Any) -> Linear:
    if plan.is_linear:
        return Linear(cvec)
    require_function(qphess)
    n, matrix = plan.n, np.atleast_2d(numeric("hess", hess)).astype(float)
    return from_products(
        plan, cvec, lambda j, x: read_hx(qphess(n, *matrix.shape, j, matrix, x.copy()), n)
    )


def hand_back(name: str, ending: Exit, on_entry: int, outputs: Outputs) -> Outputs:
    if on_entry == 1 or not ending.ifail:
        return outputs
    return deliver(name, ending._replace(is_warning=ending.is_warning or on_entry < 0), outputs, 4)
