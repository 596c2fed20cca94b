"""The covariance of an estimate, from the outputs of a Toolbox solver."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..routines.catalogue import ROUTINES
from ..routines.coercion import INTEGER, REAL, numeric
from ..routines.covariance import covariance_from
from ..routines.errors import InputError
from ..routines.problem import factor_of
from ..routines.saved import Saved
from ..sqp.layout import Sizes
from ..sqp.protocol import SUCCESSES, CurvatureCheck, Reals


def covariance(outputs: Any, a: ArrayLike) -> Reals:
    """The inverse of the Hessian that `Curvature Check = Full` measured, on the free directions.

    `outputs` is what e04uc, e04uf, e04us or e04wd returned on a success, and `a` is the matrix that
    it was given. For minus a log-likelihood, this is the covariance of x. For half a sum of
    squares, multiply it by the data's variance. A variable on a bound has zeros in its row.
    """
    try:
        return read_covariance(outputs, numeric("a", a))
    except InputError as error:
        raise ValueError(str(error)) from None


def read_covariance(outputs: Any, a: np.ndarray) -> Reals:
    fields = outputs._asdict() if hasattr(outputs, "_asdict") else {}
    integers, reals = (fields.get(f"{kind}wsav", fields.get(f"{kind}w")) for kind in "ir")
    if integers is None or reals is None or "istate" not in fields:
        raise InputError("outputs must be all that e04uc, e04uf, e04us or e04wd returned")
    saved = Saved(np.ravel(integers).astype(INTEGER), np.ravel(reals), *ROUTINES.values())
    routine, istate, n = ROUTINES[saved.routine.code], np.ravel(outputs.istate), np.size(outputs.x)
    if a.size % n or (a.ndim == 2 and a.size and a.shape[1] != n):
        raise InputError(f"a has shape {a.shape}, but must have n = {n} columns")
    sizes = Sizes(n, a.size // n, istate.size - n - a.size // n)
    constraints = np.size(fields[routine.function_names[0]])
    if sizes.ncnln < 0 or max(sizes.ncnln, 1) != max(constraints, 1):
        raise InputError(f"a has {sizes.nclin} rows, so it is not the one that was solved with")
    config = saved.configure(sizes)
    if config.settings.curvature_check != CurvatureCheck.FULL or not config.settings.sense:
        raise InputError("no Hessian was measured: solve with Curvature Check = Full")
    if (form := config.values["Hessian"]) not in ("Hessian Yes", "Hessian Full Memory"):
        raise InputError(f"the measured Hessian is not returned under {form}")
    if fields.get("irevcm") or outputs.ifail not in (routine.exits[v].ifail for v in SUCCESSES):
        raise InputError("the solve has not ended in a success, so no Hessian was measured")
    matrix = np.array(outputs.r if routine.takes_factor else outputs.h, REAL, ndmin=2)[:n, :n]
    cjac = np.reshape(outputs.cjac, (-1, n))[: sizes.ncnln] if sizes.ncnln else np.empty((0, n))
    try:
        factor = matrix if routine.takes_factor else factor_of(matrix)
    except InputError:
        raise InputError("h is singular or has overflowed, so it has no inverse") from None
    return covariance_from(factor, istate, np.vstack([a.reshape(-1, n), cjac]))
