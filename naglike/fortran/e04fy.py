"""E04FYF, E04GYF, E04GZF and E04FDF: least squares with no options; and E04YCF, its covariance."""

from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..routines.coercion import read_start, real_scalar
from ..routines.easy import fits
from ..routines.easy.fits import E04FD, E04FY, E04GY, E04GZ, WHOLE, Fitter
from ..routines.easy.search import refusal, sum_of_squares
from ..routines.errors import Exit
from ..routines.replies import Callback
from .call import Call
from .easy import EasySolver, Ended, Subroutine
from .failure import perform
from .program import Steps
from .storage import Array


class E04fyOutputs(NamedTuple):
    fsumsq: float
    ifail: int


def e04fyf(
    m: int, n: int, lsfun1: Callback, x: Array, fsumsq: object, w: Array, lw: int,
    iuser: Any, ruser: Any, ifail: int,
) -> E04fyOutputs:  # fmt: skip
    """Minimise the sum of the squares of m residuals, with no derivatives. Returns fsumsq, ifail.

        lsfun1(m, n, xc, fvec, iuser, ruser)

    lsfun1 fills fvec in place. lw is at least 7n + n**2 + 2mn + 3m + max(1, n(n - 1)/2). On exit
    the Jacobian's singular values, and then V by columns, follow the first
    6n + 2m + mn + max(1, n(n - 1)/2) elements of w. ifail on entry is as for `e04ucf`, and on exit
    has the values of `naglike.e04fy`.
    """
    return SOLVERS["E04FYF"].run(Call("E04FYF", locals()))


def e04fdf(
    m: int, n: int, x: Array, fsumsq: object, iw: Array, liw: int, w: Array, lw: int, ifail: int,
    lsfun1: Callback,
) -> E04fyOutputs:  # fmt: skip
    """The older form of `e04fyf`. Returns fsumsq, ifail.

        lsfun1(m, n, xc, fvec)

    Fortran's calls the subroutine named LSFUN1, which here is one more argument. liw is at least 1,
    though iw is not referenced.
    """
    return SOLVERS["E04FDF"].run(Call("E04FDF", locals()))


def e04gyf(
    m: int, n: int, lsfun2: Callback, x: Array, fsumsq: object, w: Array, lw: int,
    iuser: Any, ruser: Any, ifail: int,
) -> E04fyOutputs:  # fmt: skip
    """`e04fyf` with the Jacobian, fjac (ldfjac, n). Returns fsumsq, ifail.

        lsfun2(m, n, xc, fvec, fjac, ldfjac, iuser, ruser)

    lw is at least 8n + 2n**2 + 2mn + 3m, or 11 + 5m if n is 1. The singular values lie
    n + n(n + 1)/2 elements further on in w.
    """
    return SOLVERS["E04GYF"].run(Call("E04GYF", locals()))


def e04gzf(
    m: int, n: int, lsfun2: Callback, x: Array, fsumsq: object, w: Array, lw: int,
    iuser: Any, ruser: Any, ifail: int,
) -> E04fyOutputs:  # fmt: skip
    """In naglike, the same as `e04gyf`. Returns fsumsq, ifail."""
    return SOLVERS["E04GZF"].run(Call("E04GZF", locals()))


def e04ycf(
    job: int, m: int, n: int, fsumsq: float, s: ArrayLike, v: Array, ldv: int, cj: Array,
    work: object, ifail: int,
) -> int:  # fmt: skip
    """The covariance of a fit, as `naglike.e04yc` gives it. Returns ifail.

    s (n) and v (ldv, n) may be slices of the fit's w, with ldv = n. job -1 writes only v, and any
    other only cj (n). work is not referenced.
    """
    return perform(Call("E04YCF", locals()), covariance, refusal, int)


def fit(fitter: Fitter, call: Call) -> Steps[Ended]:
    sizes = fits.fit_sizes(call.integer("m"), call.integer("n"))
    if "liw" in call:
        call.at_least("liw", 1)
    w = call.vector("w", call.at_least("lw", fitter.least_lw(sizes)), "lw")
    x = call.vector("x", sizes.n, "n")
    search = fits.fit_search(fitter, sizes, read_start(x, sizes.n))
    found = yield from search.in_steps(Subroutine(call, sizes))
    x[:], ending = found.x, fits.decompose(found, *fits.decomposition_in(w, fitter, sizes))
    return ending, (sum_of_squares(found.values),)


def covariance(call: Call) -> tuple[Exit, tuple[()]]:
    n, _, _, m = fits.fit_sizes(call.integer("m"), call.integer("n"))
    job, fsumsq = call.integer("job"), real_scalar("fsumsq", call["fsumsq"])
    s = call.input_vector("s", n, "n")
    if job == WHOLE:
        v, cj = call.matrix("v", "ldv", n, n), np.empty(0)
    else:
        v, cj = call.input_matrix("v", "ldv", n, n), call.vector("cj", n, "n")
    return fits.covariance(job, m, fsumsq, s, v, cj), ()


SOLVERS = {
    name: EasySolver(partial(fit, fitter), E04fyOutputs)
    for name, fitter in {"E04FYF": E04FY, "E04FDF": E04FD, "E04GYF": E04GY, "E04GZF": E04GZ}.items()
}
