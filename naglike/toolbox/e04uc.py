"""e04uc: e04uf's method, with callbacks."""

from os import PathLike
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..evaluations.questions import aids_asked_for
from ..routines.catalogue import E04UC
from ..routines.coercion import numeric
from ..routines.errors import InputError, deliver
from ..routines.forward import solve
from ..routines.replies import Callback
from ..sqp.protocol import Integers, Reals
from .arguments import Matrix, echoed, logicals, read_optional, saved_arrays
from .common import Common
from .sizes import find_sizes


class E04ucOutputs(NamedTuple):
    iter: int
    istate: Integers
    c: Reals
    cjac: Reals
    clamda: Reals
    objf: float
    objgrd: Reals
    r: Reals
    x: Reals
    user: Any
    lwsav: np.ndarray
    iwsav: Integers
    rwsav: Reals
    ifail: int


def e04uc(
    a: ArrayLike,
    bl: ArrayLike,
    bu: ArrayLike,
    confun: Callback | str | None,
    objfun: Callback,
    istate: ArrayLike,
    cjac: ArrayLike,
    clamda: ArrayLike,
    r: ArrayLike,
    x: ArrayLike,
    lwsav: ArrayLike,
    iwsav: ArrayLike,
    rwsav: ArrayLike,
    *pairs: Any,
    n: ArrayLike | None = None,
    nclin: ArrayLike | None = None,
    ncnln: ArrayLike | None = None,
    user: Any = None,
    workers: Any = None,
    journal: str | PathLike[str] | None = None,
    progress: bool = False,
) -> E04ucOutputs:
    """Minimise F(x) subject to bl <= (x, a @ x, c(x)) <= bu.

    Call `e04wb('e04uc')` for lwsav, iwsav and rwsav, and `e04ue` to set options. The functions are

        mode, objf, objgrd, user = objfun(mode, n, x, objgrd, nstate, user)
        mode, c, cjac, user = confun(mode, ncnln, n, ldcj, needc, x, cjac, nstate, user)

    mode 0 asks for values, 1 for derivatives and 2 for both; return it negative to stop. nstate is
    1 on the first call. Derivatives left as they came are estimated. confun need only fill the
    rows with needc > 0, and is ignored when there are no nonlinear constraints.

    Sizes, with total = n + nclin + ncnln:
        a (nclin, n), cjac (ncnln, n), r (n, n), x (n); use [] for a matrix with no rows
        bl, bu, istate, clamda (total); a bound of 1e20 or more is infinite
    Only a, bl, bu and x need values, unless Warm Start is set. n, nclin and ncnln default to the
    length of x and the rows of a and cjac. They and user may also be 'name', value pairs.

    For an expensive model: `workers` take the differences in parallel, and may be a count of
    processes, -1 for all, a map-like function, an Executor or a Dask Client. They get a copy of
    user, and nstate 0. `journal` is a file that keeps every evaluation, so that the same call goes
    on after a crash. `progress` shows a line on a terminal. None of them changes the result.

    Returns iter, istate, c, cjac, clamda, objf, objgrd, r, x, user, lwsav, iwsav, rwsav, ifail.
    ifail is 0 for success. 1 (less accurate than asked), 2 and 3 (linear or nonlinear constraints
    infeasible), 4 (iteration limit), 6 (no progress) and a negative mode issue a NagWarning.
    7 (wrong derivatives) and 9 (bad input) raise a NagError, which carries the outputs.
    """
    optional = {"n": n, "nclin": nclin, "ncnln": ncnln, "user": user}
    try:
        if pairs:
            read_optional(pairs, optional)
        saved, new_iwsav, new_rwsav = saved_arrays(iwsav, rwsav, E04UC)
        new_lwsav = logicals(lwsav)
        matrix, jacobian = numeric("a", a), numeric("cjac", cjac)
        sizes = find_sizes(E04UC, optional, x, matrix, jacobian, bl, bu)
        factor = Matrix("r", numeric("r", r), sizes.n, sizes.n)
        c, objgrd = np.zeros(sizes.ncnln or 1), np.zeros(sizes.n)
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
            objgrd,
        )
        aids = aids_asked_for(workers, journal, progress)
        solution = solve(
            saved.configure(sizes), common.arrays, confun, objfun, optional["user"], aids=aids
        )
    except InputError as error:
        refusal = E04UC.refusal(error)
        first = echoed(0, istate, np.zeros(1), cjac, clamda, 0.0, np.zeros(1), r, x)
        last = echoed(lwsav, iwsav, rwsav, refusal.ifail)
        return deliver("e04uc", refusal, E04ucOutputs._make([*first, optional["user"], *last]))
    saved.note_departure(common.arrays.departure)
    outputs = E04ucOutputs(
        solution.iterations,
        common.istate,
        c,
        common.cjac.output(),
        common.clamda,
        solution.objf,
        objgrd,
        factor.output(),
        common.x,
        solution.user,
        new_lwsav,
        new_iwsav,
        new_rwsav,
        solution.ending.ifail,
    )
    return deliver("e04uc", solution.ending, outputs)
