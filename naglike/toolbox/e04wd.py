"""e04wd: nonlinear programming with callbacks, elastic mode and scaled stopping tests."""

from os import PathLike
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..evaluations.questions import aids_asked_for
from ..routines.catalogue import E04WD
from ..routines.coercion import numeric
from ..routines.errors import InputError, deliver
from ..routines.forward import solve
from ..routines.problem import uses_h
from ..routines.replies import Callback
from ..sqp.protocol import Integers, Reals
from .arguments import Matrix, echoed, read_optional, saved_arrays, vector
from .common import Common
from .sizes import find_sizes


class E04wdOutputs(NamedTuple):
    majits: int
    istate: Integers
    ccon: Reals
    cjac: Reals
    clamda: Reals
    objf: float
    grad: Reals
    h: Reals
    x: Reals
    iw: Integers
    rw: Reals
    user: Any
    ifail: int


def e04wd(
    a: ArrayLike,
    bl: ArrayLike,
    bu: ArrayLike,
    confun: Callback | str | None,
    objfun: Callback,
    istate: ArrayLike,
    ccon: ArrayLike,
    cjac: ArrayLike,
    clamda: ArrayLike,
    h: ArrayLike,
    x: ArrayLike,
    iw: ArrayLike,
    rw: ArrayLike,
    *pairs: Any,
    n: ArrayLike | None = None,
    nclin: ArrayLike | None = None,
    ncnln: ArrayLike | None = None,
    user: Any = None,
    workers: Any = None,
    journal: str | PathLike[str] | None = None,
    progress: bool = False,
) -> E04wdOutputs:
    """Minimise, or maximise, F(x) subject to bl <= (x, a @ x, c(x)) <= bu.

    Call `e04wc()` for iw and rw, and `e04wf` to set options. The functions are

        mode, objf, grad, user = objfun(mode, n, x, grad, nstate, user)
        mode, ccon, cjac, user = confun(mode, ncnln, n, ldcj, needc, x, cjac, nstate, user)

    mode 0 asks for values, 1 for derivatives and 2 for both. Return -1 where a function is
    undefined, to shorten the step, and -2 or less to stop. ccon has ncnln elements. h (n, n) is the
    Hessian of the Lagrangian, read for a Warm Start and written on exit; it is not referenced
    under Hessian Limited Memory, the default for n > 75. The other arguments are those of `e04uc`.

    Returns majits, istate, ccon, cjac, clamda, objf, grad, h, x, iw, rw, user, ifail. ifail is 0
    for success. 3 (less accurate than asked), 4 (infeasible), 5 (unbounded), 6 (iteration limit),
    7 (no progress) and 10 (stopped) issue a NagWarning. 1 (not initialised), 2 (bad input),
    8 (wrong derivatives) and 9 (undefined) raise a NagError, which carries the outputs.
    """
    optional = {"n": n, "nclin": nclin, "ncnln": ncnln, "user": user}
    try:
        if pairs:
            read_optional(pairs, optional)
        saved, new_iw, new_rw = saved_arrays(iw, rw, E04WD)
        matrix, jacobian = numeric("a", a), numeric("cjac", cjac)
        sizes = find_sizes(E04WD, optional, x, matrix, jacobian, bl, bu)
        config = saved.configure(sizes)
        hessian = Matrix("h", numeric("h", h), sizes.n, sizes.n) if uses_h(config) else None
        factor = hessian.block if hessian else np.empty((sizes.n, sizes.n))
        new_ccon, c = vector("ccon", ccon, sizes.ncnln, "ncnln")
        grad = np.zeros(sizes.n)
        common = Common(sizes, matrix, bl, bu, istate, c, jacobian, clamda, factor, x, grad)
        aids = aids_asked_for(workers, journal, progress)
        solution = solve(config, common.arrays, confun, objfun, optional["user"], aids=aids)
    except InputError as error:
        refusal = E04WD.refusal(error)
        first = echoed(0, istate, ccon, cjac, clamda, 0.0, np.zeros(1), h, x, iw, rw)
        return deliver(
            "e04wd", refusal, E04wdOutputs._make([*first, optional["user"], refusal.ifail])
        )
    saved.remember(sizes)
    saved.note_departure(common.arrays.departure)
    saved.seal()
    outputs = E04wdOutputs(
        solution.iterations,
        common.istate,
        new_ccon,
        common.cjac.output(),
        common.clamda,
        solution.objf,
        grad,
        hessian.output() if hessian else echoed(h)[0],
        common.x,
        new_iw,
        new_rw,
        solution.user,
        solution.ending.ifail,
    )
    return deliver("e04wd", solution.ending, outputs)
