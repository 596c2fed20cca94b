"""e04nc: linear least squares and convex quadratic programming, and its option setters."""

import os
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..linalg import Integers, Reals
from ..routines.coercion import INTEGER, numeric
from ..routines.errors import InputError, deliver
from ..routines.option_setters import set_file, set_string
from ..routines.qp.family import E04NC
from ..routines.qp.solve import solve_and_factorize
from .arguments import Matrix, count, echoed, read_optional, vector
from .e04ue import E04ueOutputs, change
from .qp_arguments import read_problem, read_saved, shaped


class E04ncOutputs(NamedTuple):
    istate: Integers
    kx: Integers
    x: Reals
    a: Reals
    b: Reals
    iter: int
    obj: float
    clamda: Reals
    lwsav: np.ndarray
    iwsav: Integers
    rwsav: Reals
    ifail: int


def e04nc(
    c: ArrayLike, bl: ArrayLike, bu: ArrayLike, cvec: ArrayLike, istate: ArrayLike, kx: ArrayLike,
    x: ArrayLike, a: ArrayLike, b: ArrayLike, lwsav: ArrayLike, iwsav: ArrayLike, rwsav: ArrayLike,
    *pairs: Any,
    m: ArrayLike | None = None, n: ArrayLike | None = None, nclin: ArrayLike | None = None,
) -> E04ncOutputs:  # fmt: skip
    """Minimise |b - a @ x|^2 / 2 subject to bl <= (x, c @ x) <= bu.

    Call `e04wb('e04nc')` for lwsav, iwsav and rwsav, and `e04ne` to set options. Another Problem
    Type adds cvec @ x, or takes a for a symmetric Hessian or a trapezoidal factor.

    Sizes:
        a (m, n), b (m); c (nclin, n), or [] for no rows; cvec, kx, x (n)
        bl, bu, istate (n + nclin); a bound of 1e20 or more is infinite
    istate is read only for a Warm Start, and kx only with a trapezoidal a, whose column j belongs
    to variable kx[j], counted from 1. m, n and nclin default to the rows of a, the length of x and
    the rows of c, and may also be 'name', value pairs.

    Returns istate, kx, x, a, b, iter, obj, clamda, lwsav, iwsav, rwsav, ifail. a is then the
    Hessian's triangular factor, with its columns in the order kx, and b the rotated residual.
    ifail is 0 for success. 1 (not unique), 2 (unbounded), 3 (infeasible), 4 (iteration limit) and 5
    (stopped by rounding) issue a NagWarning. 6 (bad input) raises a NagError.
    """
    optional = {"m": m, "n": n, "nclin": nclin}
    try:
        if pairs:
            read_optional(pairs, optional)
        saved, copies = read_saved(E04NC, (lwsav, iwsav, rwsav))
        given, variables = numeric("a", a), count("n", optional["n"], numeric("x", x).size)
        height = len(given) if given.ndim == 2 or (given.ndim and variables == 1) else 1
        rows = count("m", optional["m"], height)
        plan, data = read_problem(E04NC, saved, optional, c, bl, bu, cvec, istate, x, rows)
        matrix = Matrix("a", given, plan.rows, plan.n)
        new_b, target = vector("b", b, plan.rows * plan.is_fit, "m")
        order = np.arange(1, plan.n + 1)
        if plan.is_trapezoidal:
            order = vector("kx", kx, plan.n, "n", INTEGER)[1]
        result = solve_and_factorize(plan, data, matrix.block, target, order, "e04nc")
    except InputError as error:
        refusal = E04NC.refusal(error)
        inputs = echoed(istate, kx, x, a, b, 0, 0.0, np.zeros(1), lwsav, iwsav, rwsav)
        return deliver("e04nc", refusal, E04ncOutputs._make([*inputs, refusal.ifail]))
    ending = plan.exits[result.status]
    outputs = E04ncOutputs._make((
        shaped(result.sides, istate), shaped(order, kx), shaped(result.x, x), matrix.output(),
        new_b, result.iterations, result.value, result.multipliers, *copies, ending.ifail,
    ))  # fmt: skip
    return deliver("e04nc", ending, outputs)


def e04ne(str: str, lwsav: ArrayLike, iwsav: ArrayLike, rwsav: ArrayLike) -> E04ueOutputs:
    """Set one option of e04nc, as `e04ue` does. Returns lwsav, iwsav, rwsav, inform."""
    return change("e04ne", lambda s: set_string(s, str, "e04ne"), lwsav, iwsav, rwsav, E04NC)


def e04nd(
    unit: int | str | os.PathLike[str], lwsav: ArrayLike, iwsav: ArrayLike, rwsav: ArrayLike
) -> E04ueOutputs:
    """Set options of e04nc from a file, as `e04ud` does. Returns lwsav, iwsav, rwsav, inform."""
    return change("e04nd", lambda s: set_file(s, unit), lwsav, iwsav, rwsav, E04NC)
