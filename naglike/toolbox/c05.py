"""c05qb, c05nb and c05qc: n nonlinear equations in n unknowns."""

from os import PathLike
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..evaluations.questions import Aids, aids_asked_for
from ..routines.coercion import numeric, read_start
from ..routines.errors import Exit, InputError, deliver
from ..routines.replies import Callback
from ..routines.roots import C05NB, C05QB, C05QC, Finder, find_root, read_controls
from ..sqp.protocol import Reals
from .arguments import echoed, filled, read_optional


class C05qbOutputs(NamedTuple):
    x: Reals
    fvec: Reals
    user: Any
    ifail: int


class C05nbOutputs(NamedTuple):
    x: Reals
    fvec: Reals
    ifail: int


class C05qcOutputs(NamedTuple):
    x: Reals
    fvec: Reals
    diag: Reals
    nfev: int
    fjac: Reals
    r: Reals
    qtf: Reals
    user: Any
    ifail: int


def c05qb(
    fcn: Callback,
    x: ArrayLike,
    *pairs: Any,
    n: ArrayLike | None = None,
    xtol: ArrayLike | None = None,
    user: Any = None,
    workers: Any = None,
    journal: str | PathLike[str] | None = None,
    progress: bool = False,
) -> C05qbOutputs:
    """Solve f(x) = 0 by Powell's hybrid method, starting from x.

        fvec, user, iflag = fcn(n, x, user, iflag)

    Return iflag negative to stop. n defaults to the length of x, and xtol, the relative accuracy
    wanted in x, to sqrt(2**-53). They and user may also be 'name', value pairs. workers, journal
    and progress are those of `e04uc`.

    Returns x, fvec, user, ifail. ifail is 0 for success. 2 (too many evaluations), 3 (xtol too
    small), 4 (no progress) and 5 (stopped) issue a NagWarning. 11 (bad input) and 12 (bad xtol)
    raise a NagError, which carries the outputs.
    """
    aids = aids_asked_for(workers, journal, progress)
    ending, out = solve(C05QB, fcn, x, {}, pairs, {"n": n, "xtol": xtol, "user": user}, aids)
    return deliver("c05qb", ending, C05qbOutputs(out.x, out.fvec, out.user, out.ifail))


def c05nb(
    fcn: Callback,
    x: ArrayLike,
    *pairs: Any,
    n: ArrayLike | None = None,
    xtol: ArrayLike | None = None,
    workers: Any = None,
    journal: str | PathLike[str] | None = None,
    progress: bool = False,
) -> C05nbOutputs:
    """The older form of `c05qb`, which has no `user`. Returns x, fvec, ifail.

        fvec, iflag = fcn(n, x, iflag)

    A negative iflag stops it, and becomes ifail. Any bad input raises a NagError with ifail 1.
    """
    aids = aids_asked_for(workers, journal, progress)
    ending, out = solve(C05NB, fcn, x, {}, pairs, {"n": n, "xtol": xtol}, aids)
    return deliver("c05nb", ending, C05nbOutputs(out.x, out.fvec, out.ifail))


def c05qc(
    fcn: Callback,
    x: ArrayLike,
    ml: ArrayLike,
    mu: ArrayLike,
    mode: ArrayLike,
    diag: ArrayLike,
    nprint: ArrayLike,
    *pairs: Any,
    n: ArrayLike | None = None,
    xtol: ArrayLike | None = None,
    maxfev: ArrayLike | None = None,
    epsfcn: ArrayLike | None = None,
    factor: ArrayLike | None = None,
    user: Any = None,
    workers: Any = None,
    journal: str | PathLike[str] | None = None,
    progress: bool = False,
) -> C05qcOutputs:
    """`c05qb` with control of the band, the scales, the differences and the first step.

        fvec, user, iflag = fcn(n, x, fvec, user, iflag)

    The Jacobian has ml diagonals below its main one and mu above; give n - 1 if it is full. mode 2
    scales the variables by diag, and mode 1 by the Jacobian's columns. If nprint > 0, fcn is also
    called with iflag 0 every nprint iterations and at the end, only to look at x and fvec.

    maxfev (200 (n + 1)) limits the evaluations, epsfcn (0) is the relative error in fvec, and the
    first step is at most factor (100) times the scaled length of x.

    Returns x, fvec, diag, nfev, fjac, r, qtf, user, ifail. The last approximate Jacobian is Q R:
    fjac is Q, r holds R's upper triangle row by row, and qtf is Q'f. ifail 2 (too many
    evaluations), 3 (xtol too small), 4 and 5 (no progress) and 6 (stopped) issue a NagWarning.
    11 to 18 (bad input) raise a NagError, which carries the outputs.
    """
    compulsory = {"ml": ml, "mu": mu, "mode": mode, "diag": diag, "nprint": nprint}
    optional = {"n": n, "xtol": xtol, "maxfev": maxfev, "epsfcn": epsfcn, "factor": factor}
    optional["user"], aids = user, aids_asked_for(workers, journal, progress)
    return deliver("c05qc", *solve(C05QC, fcn, x, compulsory, pairs, optional, aids))


def solve(
    finder: Finder,
    fcn: Any,
    x: Any,
    compulsory: dict[str, Any],
    pairs: tuple[Any, ...],
    optional: dict[str, Any],
    aids: Aids | None,
) -> tuple[Exit, C05qcOutputs]:
    diag = compulsory.get("diag")
    try:
        read_optional(pairs, optional)
        start = read_start(x, optional["n"])
        n = start.size
        controls = read_controls(n, compulsory | optional)
        if controls.diag is None and numeric("diag", diag).size < n:
            diag = np.zeros(n)
        ending, search, user = find_root(finder, fcn, start, controls, optional.get("user"), aids)
    except InputError as error:
        refusal = finder.refusal(error)
        first = echoed(x, np.zeros(1), diag, 0, np.zeros((1, 1)), np.zeros(1), np.zeros(1))
        return refusal, C05qcOutputs._make([*first, optional.get("user"), refusal.ifail])
    outputs = C05qcOutputs(
        filled("x", x, search.iterate.x),
        search.iterate.f,
        filled("diag", diag, search.scales if controls.diag is None else controls.diag),
        search.evaluations,
        *search.factors,
        user,
        ending.ifail,
    )
    return ending, outputs
