"""Hock-Schittkowski problem 71 with e04wd, which calls the two functions below.

minimise    x1 x4 (x1 + x2 + x3) + x3
subject to  1 <= x <= 5,  sum(x) <= 20,  sum(x^2) <= 40,  prod(x) >= 25
"""

from typing import Any

import numpy as np

from naglike import e04wc, e04wd, e04wf


def objfun(mode: int, n: int, x: Any, grad: Any, nstate: int, user: Any) -> Any:
    x1, x2, x3, x4 = x
    grad[:] = x4 * (2 * x1 + x2 + x3), x1 * x4, x1 * x4 + 1, x1 * (x1 + x2 + x3)
    return mode, x1 * x4 * (x1 + x2 + x3) + x3, grad, user


def confun(
    mode: int, ncnln: int, n: int, ldcj: int, needc: Any, x: Any, cjac: Any, nstate: int, user: Any
) -> Any:
    cjac[:] = 2 * x, x.prod() / x
    return mode, [x @ x, x.prod()], cjac, user


a = np.ones((1, 4))
bl = [1, 1, 1, 1, -np.inf, -np.inf, 25]
bu = [5, 5, 5, 5, 20, 40, np.inf]
x = [1, 5, 5, 1]
istate, clamda = np.zeros(7, np.int64), np.zeros(7)
ccon, cjac, h = np.zeros(2), np.zeros((2, 4)), np.zeros((4, 4))

iw, rw, ifail = e04wc()
iw, rw, ifail = e04wf("Major Optimality Tolerance = 1e-8", iw, rw)
result = e04wd(a, bl, bu, confun, objfun, istate, ccon, cjac, clamda, h, x, iw, rw)

print(f"ifail {result.ifail}")
print(f"objective {result.objf:.5f}")
print("x     " + "".join(f"{value:9.4f}" for value in result.x))
print("istate" + "".join(f"{value:9d}" for value in result.istate))
print("clamda" + "".join(f"{value:9.4f}" for value in result.clamda))
