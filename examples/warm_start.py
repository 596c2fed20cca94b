"""Follow a solution as its problem changes, starting each solve from all that the last one learnt.

The problem is to minimise Rosenbrock's function over a disc whose radius grows.
"""

from typing import Any

import numpy as np

from naglike import e04uc, e04ue, e04wb


def objfun(mode: int, n: int, x: Any, objgrd: Any, nstate: int, user: Any) -> Any:
    valley = x[1] - x[0] ** 2
    objgrd[:] = -400 * x[0] * valley - 2 * (1 - x[0]), 200 * valley
    return mode, 100 * valley**2 + (1 - x[0]) ** 2, objgrd, user


def confun(
    mode: int, ncnln: int, n: int, ldcj: int, needc: Any, x: Any, cjac: Any, nstate: int, user: Any
) -> Any:
    return mode, x @ x, 2 * x, user


x, r, cjac = np.array([-1.2, 1.0]), np.zeros((2, 2)), np.zeros((1, 2))
istate, clamda = np.zeros(3, np.int64), np.zeros(3)
cwsav, lwsav, iwsav, rwsav, ifail = e04wb("e04uc")
# A warm start needs r in the variables' own order.
lwsav, iwsav, rwsav, inform = e04ue("Hessian = Yes", lwsav, iwsav, rwsav)

for radius in (1.0, 1.05, 1.1):
    bl, bu = [-np.inf] * 3, [np.inf, np.inf, radius**2]
    result = e04uc([], bl, bu, confun, objfun, istate, cjac, clamda, r, x, lwsav, iwsav, rwsav)
    x, istate, clamda, r = result.x, result.istate, result.clamda, result.r
    print(f"radius {radius:.2f}: x = {x[0]:.4f} {x[1]:.4f} after {result.iter} major iterations")
    lwsav, iwsav, rwsav, inform = e04ue("Warm Start", lwsav, iwsav, rwsav)
