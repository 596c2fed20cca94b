"""The largest hexagon of diameter 1, with e04uc. Every derivative is left to differences.

The objective is minus twice the area. Each constraint keeps two corners within 1 of each other.
"""

from typing import Any

import numpy as np

from naglike import e04uc, e04ue, e04wb

FIRST = [0, 1, 2, 0, 0, 1, 2, 3, 1, 3, 4, 3, 3, 4]
SECOND = [5, 0, 0, 3, 4, 5, 1, 1, 4, 2, 2, 5, 4, 5]


def objfun(mode: int, n: int, x: Any, objgrd: Any, nstate: int, user: Any) -> Any:
    x1, x2, x3, x4, x5, x6, x7, x8, x9 = x
    return mode, -x2 * x6 + x1 * x7 - x3 * x7 - x5 * x8 + x4 * x9 + x3 * x8, objgrd, user


def confun(
    mode: int, ncnln: int, n: int, ldcj: int, needc: Any, x: Any, cjac: Any, nstate: int, user: Any
) -> Any:
    across = np.array([x[0], x[1], x[2], x[3], x[4], 0])
    up = np.array([x[5], x[6], 0, x[7], x[8], 0])
    c = (across[FIRST] - across[SECOND]) ** 2 + (up[FIRST] - up[SECOND]) ** 2
    return mode, c, cjac, user


n, nclin, ncnln, inf = 9, 4, 14, np.inf
a = np.zeros((nclin, n))
a[:, :5] = [[-1, 1, 0, 0, 0], [0, -1, 1, 0, 0], [0, 0, 1, -1, 0], [0, 0, 0, 1, -1]]
bl = [0, -inf, -1, -inf, 0, 0, 0, -inf, -inf] + [0] * nclin + [-inf] * ncnln
bu = [inf, inf, 1, inf, inf, inf, inf, 0, 0] + [inf] * nclin + [1] * ncnln
x = [0.1, 0.125, 0.666666, 0.142857, 0.111111, 0.2, 0.25, -0.2, -0.25]
istate, clamda = np.zeros(len(bl), np.int64), np.zeros(len(bl))
cjac, r = np.zeros((ncnln, n)), np.zeros((n, n))

cwsav, lwsav, iwsav, rwsav, ifail = e04wb("e04uc")
lwsav, iwsav, rwsav, inform = e04ue("Derivative Level = 0", lwsav, iwsav, rwsav)
result = e04uc(a, bl, bu, confun, objfun, istate, cjac, clamda, r, x, lwsav, iwsav, rwsav)

print(f"ifail {result.ifail}")
print(f"objective {result.objf:.5f}")
print(f"area {-result.objf / 2:.4f}")
print(f"diameter {np.sqrt(result.c.max()):.4f}")
