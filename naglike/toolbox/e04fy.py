"""e04fy, e04gy and e04gz: least squares with no options; and e04yc, its covariance."""

from os import PathLike
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..evaluations.questions import Aids, aids_asked_for
from ..routines.coercion import integer_scalar, numeric, read_start, real_scalar
from ..routines.easy import fits
from ..routines.easy.fits import E04FY, E04GY, E04GZ, Fitter
from ..routines.easy.search import refusal, sum_of_squares
from ..routines.errors import InputError, deliver
from ..routines.replies import Callback
from ..sqp.protocol import Reals
from .arguments import Matrix, count, echoed, filled, read_optional, vector_in
from .easy import Function


class FitTuple(NamedTuple):
    x: Reals
    fsumsq: float
    user: Any
    ifail: int


class E04fyOutputs(FitTuple):
    """It unpacks as the Toolbox's four outputs. The rest are only attributes."""

    w: Reals
    s: Reals
    v: Reals


class E04ycOutputs(NamedTuple):
    v: Reals
    cj: Reals
    ifail: int


def e04fy(
    m: ArrayLike,
    lsfun1: Callback,
    x: ArrayLike,
    *pairs: Any,
    n: ArrayLike | None = None,
    user: Any = None,
    workers: Any = None,
    journal: str | PathLike[str] | None = None,
    progress: bool = False,
) -> E04fyOutputs:
    """Minimise the sum of the squares of m residuals, starting from x, with no derivatives.

        fvec, user = lsfun1(m, n, xc, user)

    n defaults to the length of x. It and user may also be 'name', value pairs. workers, journal and
    progress are those of `e04uc`.

    Returns x, fsumsq, user, ifail. For `e04yc`, the result also has the Jacobian's singular values
    as `.s` and its right singular vectors as `.v`; `.w` holds both where NAG's workspace does.

    ifail is 0 for success. 3 (no progress) and 5 to 8 (doubt about the minimum) issue a NagWarning.
    1 (bad input), 2 (400 n calls) and 4 (undefined residuals) raise a NagError, which carries the
    outputs.
    """
    aids = aids_asked_for(workers, journal, progress)
    return fit(E04FY, m, lsfun1, x, pairs, {"n": n, "user": user}, aids)


def e04gy(
    m: ArrayLike,
    lsfun2: Callback,
    x: ArrayLike,
    *pairs: Any,
    n: ArrayLike | None = None,
    user: Any = None,
    workers: Any = None,
    journal: str | PathLike[str] | None = None,
    progress: bool = False,
) -> E04fyOutputs:
    """`e04fy` with the Jacobian, fjac (m, n). Returns x, fsumsq, user, ifail.

        fvec, fjac, user = lsfun2(m, n, xc, ldfjac, user)

    The limit is 50 n calls. A Jacobian that is wrong at the start raises a NagError with ifail 9.
    """
    aids = aids_asked_for(workers, journal, progress)
    return fit(E04GY, m, lsfun2, x, pairs, {"n": n, "user": user}, aids)


def e04gz(
    m: ArrayLike,
    lsfun2: Callback,
    x: ArrayLike,
    *pairs: Any,
    n: ArrayLike | None = None,
    user: Any = None,
    workers: Any = None,
    journal: str | PathLike[str] | None = None,
    progress: bool = False,
) -> E04fyOutputs:
    """In naglike, the same as `e04gy`. Returns x, fsumsq, user, ifail."""
    aids = aids_asked_for(workers, journal, progress)
    return fit(E04GZ, m, lsfun2, x, pairs, {"n": n, "user": user}, aids)


def fit(
    fitter: Fitter, m: Any, lsfun: Any, x: Any, pairs: tuple[Any, ...], optional: dict[str, Any],
    aids: Aids | None,
) -> E04fyOutputs:  # fmt: skip
    name = fitter.routine.name
    try:
        read_optional(pairs, optional)
        start = read_start(x, optional["n"])
        sizes = fits.fit_sizes(integer_scalar("m", m), start.size)
        search = fits.fit_search(fitter, sizes, start)
        found = search.run(Function(name, lsfun, sizes), optional["user"], aids)
    except InputError as error:
        ending, w, s, v = refusal(error), np.zeros(1), np.zeros(1), np.zeros((1, 1))
        outputs = E04fyOutputs(echoed(x)[0], 0.0, optional["user"], ending.ifail)
    else:
        s, v = fits.decomposition_in(w := np.zeros(fitter.least_lw(sizes)), fitter, sizes)
        ending, fsumsq = fits.decompose(found, s, v), sum_of_squares(found.values)
        outputs = E04fyOutputs(filled("x", x, found.x), fsumsq, found.user, ending.ifail)
    outputs.w, outputs.s, outputs.v = w, s, v
    return deliver(name, ending, outputs, stacklevel=4)


def e04yc(
    job: ArrayLike,
    m: ArrayLike,
    fsumsq: ArrayLike,
    s: ArrayLike,
    v: ArrayLike,
    *pairs: Any,
    n: ArrayLike | None = None,
) -> E04ycOutputs:
    """The covariance of a fit of m residuals, fsumsq / (m - n) V diag(1 / s**2) V'.

    s (n) and v (n, n) are those of `e04fy`'s result. v may also be flat, a column after another.
    job -1 returns the covariance in v, job 0 its diagonal in cj, and job 1 to n that column in cj.

    Returns v, cj, ifail. ifail is 0 for success. 2 + r issues a NagWarning that the rank r is below
    n. 1 (bad input) and 2 (rank 0) raise a NagError.
    """
    try:
        n = count("n", read_optional(pairs, {"n": n})["n"], numeric("s", s).size)
        sizes, vectors = fits.fit_sizes(integer_scalar("m", m), n), numeric("v", v)
        values = vector_in("s", s, n, "n")
        if vectors.size == n * n == max(vectors.shape, default=1):
            vectors = vectors.reshape(n, n).T
        matrix, cj = Matrix("v", vectors, n, n), np.zeros(n)
        scalars = integer_scalar("job", job), sizes.terms, real_scalar("fsumsq", fsumsq)
        ending = fits.covariance(*scalars, values, matrix.block, cj)
        outputs = E04ycOutputs(matrix.output(), cj, ending.ifail)
    except InputError as error:
        ending = refusal(error)
        outputs = E04ycOutputs._make(echoed(v, np.zeros(1), ending.ifail))
    return deliver("e04yc", ending, outputs)
