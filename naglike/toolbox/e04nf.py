"""e04nf: quadratic programming, its option setters and its built-in qphess."""

import os
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..linalg import Integers, Reals
from ..qp.inertia.objectives import Linear
from ..routines.coercion import INTEGER, integer_scalar, numeric
from ..routines.errors import InputError, deliver
from ..routines.option_setters import set_file, set_string
from ..routines.qp import objectives
from ..routines.qp.family import E04NF
from ..routines.qp.plans import Plan
from ..routines.qp.solve import solve
from ..routines.replies import Callback
from .arguments import echoed, read_optional, vector, vector_in
from .e04ue import E04ueOutputs, change
from .qp_arguments import read_hx, read_problem, read_saved, require_function, shaped


class E04nfOutputs(NamedTuple):
    istate: Integers
    x: Reals
    iter: int
    obj: float
    ax: Reals
    clamda: Reals
    user: Any
    lwsav: np.ndarray
    iwsav: Integers
    rwsav: Reals
    ifail: int


def e04nf(
    a: ArrayLike, bl: ArrayLike, bu: ArrayLike, cvec: ArrayLike, h: ArrayLike,
    qphess: Callback | str | None, istate: ArrayLike, x: ArrayLike,
    lwsav: ArrayLike, iwsav: ArrayLike, rwsav: ArrayLike, *pairs: Any,
    n: ArrayLike | None = None, nclin: ArrayLike | None = None, user: Any = None,
) -> E04nfOutputs:  # fmt: skip
    """Minimise cvec @ x + x @ H @ x / 2 subject to bl <= (x, a @ x) <= bu.

    Call `e04wb('e04nf')` for lwsav, iwsav and rwsav, and `e04nh` to set options, such as another
    Problem Type. If H is indefinite, the answer is a local minimiser.

    With qphess 'e54nfu' or None, the upper triangle of h is that of H. Otherwise only qphess reads
    h, and it gives hx = H @ x, where x is unit vector number jthcol:

        hx, user, iwsav = qphess(n, jthcol, h, ldh, x, user, iwsav)

    The other arguments are those of `e04mf`. user may also be a 'name', value pair.

    Returns istate, x, iter, obj, ax, clamda, user, lwsav, iwsav, rwsav, ifail. ifail is 0 for
    success. 1 (a weak minimum or a dead point), 2 (unbounded), 3 (infeasible), 4 (iteration limit)
    and 5 (Maximum Degrees of Freedom) issue a NagWarning. 6 (bad input) raises a NagError.
    """
    optional = {"n": n, "nclin": nclin, "user": user}
    try:
        if pairs:
            read_optional(pairs, optional)
        saved, copies = read_saved(E04NF, (lwsav, iwsav, rwsav))
        plan, data = read_problem(E04NF, saved, optional, a, bl, bu, cvec, istate, x)
        objective = read_objective(plan, data.cvec, h, qphess, optional, saved.integers)
    except InputError as error:
        refusal = E04NF.refusal(error)
        first = echoed(istate, x, 0, 0.0, np.zeros(1), np.zeros(1))
        last = echoed(lwsav, iwsav, rwsav, refusal.ifail)
        return deliver("e04nf", refusal, E04nfOutputs._make([*first, optional["user"], *last]))
    result = solve(plan, data, objective, "e04nf")
    ending = plan.exits[result.status]
    outputs = E04nfOutputs._make((
        shaped(result.sides, istate), shaped(result.x, x), result.iterations, result.value,
        result.ax if plan.nclin else np.zeros(1), result.multipliers, optional["user"],
        *copies, ending.ifail,
    ))  # fmt: skip
    return deliver("e04nf", ending, outputs)


def read_objective(
    plan: Plan, cvec: Reals, h: Any, qphess: Any, optional: dict[str, Any], iwsav: Integers
) -> Linear:
    """Keeps `optional["user"]` as qphess leaves it."""
    if not plan.rows:
        return Linear(cvec)
    h = numeric("h", h)
    if qphess is None or qphess is e54nfu or (type(qphess) is str and qphess.lower() == "e54nfu"):
        return objectives.from_matrix(plan, cvec, "h", h)
    require_function(qphess)
    h, lent = h.astype(float), objectives.for_qphess(plan, iwsav)

    def product(jthcol: int, x: Reals) -> Reals:
        nonlocal lent
        reply = qphess(plan.n, jthcol, h, len(np.atleast_1d(h)), x.copy(), optional["user"], lent)
        if not isinstance(reply, tuple | list) or len(reply) != 3:
            raise InputError("qphess must return hx, user, iwsav")
        optional["user"], lent = reply[1], numeric("the iwsav from qphess", reply[2])
        objectives.heed_stop(lent)
        return read_hx(reply[0], plan.n)

    return objectives.from_products(plan, cvec, product)


def e54nfu(
    n: int, jthcol: int, h: ArrayLike, ldh: int, x: ArrayLike, user: Any, iwsav: ArrayLike
) -> tuple[Reals, Any, Any]:
    """The qphess for an h that holds the upper triangle of the Hessian, or its trapezoidal factor.

    Returns hx, user, iwsav. Outside a call of `e04nf`, h stands for a whole symmetric matrix.
    """
    try:
        hx = objectives.built_in_product(
            numeric("h", h),
            *objectives.lent_form(vector("iwsav", iwsav, 610, "", INTEGER)[1]),
            integer_scalar("jthcol", jthcol),
            vector_in("x", x, max(0, integer_scalar("n", n)), "n"),
        )
    except InputError as error:
        return deliver("e54nfu", E04NF.refusal(error), (np.zeros(1), user, iwsav))
    return hx, user, iwsav


def e04nh(str: str, lwsav: ArrayLike, iwsav: ArrayLike, rwsav: ArrayLike) -> E04ueOutputs:
    """Set one option of e04nf, as `e04ue` does. Returns lwsav, iwsav, rwsav, inform."""
    return change("e04nh", lambda s: set_string(s, str, "e04nh"), lwsav, iwsav, rwsav, E04NF)


def e04ng(
    unit: int | str | os.PathLike[str], lwsav: ArrayLike, iwsav: ArrayLike, rwsav: ArrayLike
) -> E04ueOutputs:
    """Set options of e04nf from a file, as `e04ud` does. Returns lwsav, iwsav, rwsav, inform."""
    return change("e04ng", lambda s: set_file(s, unit), lwsav, iwsav, rwsav, E04NF)
