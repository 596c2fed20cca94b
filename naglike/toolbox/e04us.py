"""e04us: constrained nonlinear least squares."""

from os import PathLike
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..evaluations.questions import aids_asked_for
from ..routines.catalogue import E04US
from ..routines.coercion import numeric
from ..routines.errors import InputError, deliver
from ..routines.forward import solve
from ..routines.replies import Callback
from ..sqp.protocol import Integers, Reals
from .arguments import Matrix, count, echoed, logicals, read_optional, saved_arrays, vector_in
from .common import Common
from .sizes import find_sizes


class E04usOutputs(NamedTuple):
    iter: int
    istate: Integers
    c: Reals
    cjac: Reals
    f: Reals
    fjac: Reals
    clamda: Reals
    objf: float
    r: Reals
    x: Reals
    user: Any
    lwsav: np.ndarray
    iwsav: Integers
    rwsav: Reals
    ifail: int


def e04us(
    a: ArrayLike,
    bl: ArrayLike,
    bu: ArrayLike,
    y: ArrayLike,
    confun: Callback | str | None,
    objfun: Callback,
    istate: ArrayLike,
    cjac: ArrayLike,
    fjac: ArrayLike,
    clamda: ArrayLike,
    r: ArrayLike,
    x: ArrayLike,
    lwsav: ArrayLike,
    iwsav: ArrayLike,
    rwsav: ArrayLike,
    *pairs: Any,
    m: ArrayLike | None = None,
    n: ArrayLike | None = None,
    nclin: ArrayLike | None = None,
    ncnln: ArrayLike | None = None,
    user: Any = None,
    workers: Any = None,
    journal: str | PathLike[str] | None = None,
    progress: bool = False,
) -> E04usOutputs:
    """Minimise sum((y - f(x))**2) / 2 subject to bl <= (x, a @ x, c(x)) <= bu.

    Call `e04wb('e04us')` for lwsav, iwsav and rwsav, and `e04ur` to set options. The functions are

        mode, f, fjac, user = objfun(mode, m, n, ldfj, needfi, x, fjac, nstate, user)
        mode, c, cjac, user = confun(mode, ncnln, n, ldcj, needc, x, cjac, nstate, user)

    f holds the model's m values, not residuals, and fjac (m, n) their Jacobian. If needfi > 0, only
    f[needfi - 1] is needed. m defaults to the length of y. The modes, the other arguments and
    ifail are those of `e04uc`.

    Returns iter, istate, c, cjac, f, fjac, clamda, objf, r, x, user, lwsav, iwsav, rwsav, ifail.
    """
    optional = {"m": m, "n": n, "nclin": nclin, "ncnln": ncnln, "user": user}
    try:
        read_optional(pairs, optional)
        saved, new_iwsav, new_rwsav = saved_arrays(iwsav, rwsav, E04US)
        new_lwsav = logicals(lwsav)
        matrix, jacobian = numeric("a", a), numeric("cjac", cjac)
        terms = count("m", optional["m"], numeric("y", y).size)
        sizes = find_sizes(E04US, optional, x, matrix, jacobian, bl, bu, terms)
        factor = Matrix("r", numeric("r", r), sizes.n, sizes.n)
        model = Matrix("fjac", numeric("fjac", fjac), terms, sizes.n)
        c, f = np.zeros(sizes.ncnln or 1), np.zeros(terms)
        common = Common(
            sizes,
            matrix,
            bl,
            bu,
            istate,
            c[: sizes.ncnln],
            jacobian,
            clamda,
            factor.block,
            x,
            model.block,
        )
        common.arrays.y, common.arrays.f = vector_in("y", y, terms, "m"), f
        aids = aids_asked_for(workers, journal, progress)
        solution = solve(
            saved.configure(sizes), common.arrays, confun, objfun, optional["user"], aids=aids
        )
    except InputError as error:
        refusal = E04US.refusal(error)
        first = echoed(0, istate, np.zeros(1), cjac, np.zeros(1), fjac, clamda, 0.0, r, x)
        last = echoed(lwsav, iwsav, rwsav, refusal.ifail)
        return deliver("e04us", refusal, E04usOutputs._make([*first, optional["user"], *last]))
    saved.note_departure(common.arrays.departure)
    outputs = E04usOutputs(
        solution.iterations,
        common.istate,
        c,
        common.cjac.output(),
        f,
        model.output(),
        common.clamda,
        solution.objf,
        factor.output(),
        common.x,
        solution.user,
        new_lwsav,
        new_iwsav,
        new_rwsav,
        solution.ending.ifail,
    )
    return deliver("e04us", solution.ending, outputs)
