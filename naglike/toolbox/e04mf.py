"""e04mf: linear programming, and its option setters."""

import os
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..linalg import Integers, Reals
from ..qp.inertia.objectives import Linear
from ..routines.errors import InputError, deliver
from ..routines.option_setters import set_file, set_string
from ..routines.qp.family import E04MF
from ..routines.qp.solve import solve
from .arguments import echoed, read_optional
from .e04ue import E04ueOutputs, change
from .qp_arguments import read_problem, read_saved, shaped


class E04mfOutputs(NamedTuple):
    istate: Integers
    x: Reals
    iter: int
    obj: float
    ax: Reals
    clamda: Reals
    lwsav: np.ndarray
    iwsav: Integers
    rwsav: Reals
    ifail: int


def e04mf(
    a: ArrayLike, bl: ArrayLike, bu: ArrayLike, cvec: ArrayLike, istate: ArrayLike, x: ArrayLike,
    lwsav: ArrayLike, iwsav: ArrayLike, rwsav: ArrayLike, *pairs: Any,
    n: ArrayLike | None = None, nclin: ArrayLike | None = None,
) -> E04mfOutputs:  # fmt: skip
    """Minimise cvec @ x subject to bl <= (x, a @ x) <= bu.

    Call `e04wb('e04mf')` for lwsav, iwsav and rwsav, and `e04mh` to set options.

    Sizes:
        a (nclin, n), or [] for no rows; cvec, x (n)
        bl, bu, istate (n + nclin); a bound of 1e20 or more is infinite
    istate is read only for a Warm Start. n and nclin default to the length of x and the rows of a,
    and may also be 'name', value pairs.

    Returns istate, x, iter, obj, ax, clamda, lwsav, iwsav, rwsav, ifail. If x is not feasible, obj
    is the sum of the violations. ifail is 0 for success. 1 (optimal, but not unique), 2
    (unbounded), 3 (infeasible) and 4 (iteration limit) issue a NagWarning. 6 (bad input) raises a
    NagError.
    """
    optional = {"n": n, "nclin": nclin}
    try:
        if pairs:
            read_optional(pairs, optional)
        saved, copies = read_saved(E04MF, (lwsav, iwsav, rwsav))
        plan, data = read_problem(E04MF, saved, optional, a, bl, bu, cvec, istate, x)
    except InputError as error:
        refusal = E04MF.refusal(error)
        given = echoed(istate, x, 0, 0.0, np.zeros(1), np.zeros(1), lwsav, iwsav, rwsav)
        return deliver("e04mf", refusal, E04mfOutputs._make([*given, refusal.ifail]))
    result = solve(plan, data, Linear(data.cvec), "e04mf")
    ending = plan.exits[result.status]
    outputs = E04mfOutputs._make((
        shaped(result.sides, istate), shaped(result.x, x), result.iterations, result.value,
        result.ax if plan.nclin else np.zeros(1), result.multipliers,
        *copies, ending.ifail,
    ))  # fmt: skip
    return deliver("e04mf", ending, outputs)


def e04mh(str: str, lwsav: ArrayLike, iwsav: ArrayLike, rwsav: ArrayLike) -> E04ueOutputs:
    """Set one option of e04mf, as `e04ue` does. Returns lwsav, iwsav, rwsav, inform."""
    return change("e04mh", lambda s: set_string(s, str, "e04mh"), lwsav, iwsav, rwsav, E04MF)


def e04mg(
    unit: int | str | os.PathLike[str], lwsav: ArrayLike, iwsav: ArrayLike, rwsav: ArrayLike
) -> E04ueOutputs:
    """Set options of e04mf from a file, as `e04ud` does. Returns lwsav, iwsav, rwsav, inform."""
    return change("e04mg", lambda s: set_file(s, unit), lwsav, iwsav, rwsav, E04MF)
