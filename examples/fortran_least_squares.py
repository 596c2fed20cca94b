"""Fit a decay curve with E04USF: problem 57 of Hock and Schittkowski.

The model is x1 + (0.49 - x1) exp(-x2 (t - 8)). The times reach objfun through ruser.
"""

from typing import Any

import numpy as np

from naglike import fortran

TIMES = np.repeat(np.arange(8.0, 44.0, 2.0), [2, 4, 4, 3, 3, 2, 3, 3, 3, 3, 2, 3, 2, 1, 2, 2, 1, 1])
OBSERVED = np.array([
    49, 49, 48, 47, 48, 47, 46, 46, 45, 43, 45, 43, 43, 44, 43, 43, 46, 45, 42, 42, 43, 41,
    41, 40, 42, 40, 40, 41, 40, 41, 41, 40, 40, 40, 38, 41, 40, 40, 41, 38, 40, 40, 39, 39,
]) / 100  # fmt: skip


def objfun(
    mode: int, m: int, n: int, ldfj: int, needfi: int, x: Any, f: Any, fjac: Any,
    nstate: int, iuser: Any, ruser: Any,
) -> int:  # fmt: skip
    elapsed = ruser - 8
    decay = np.exp(-x[1] * elapsed)
    f[:] = x[0] + (0.49 - x[0]) * decay
    if mode > 0:
        fjac[:m, 0] = 1 - decay
        fjac[:m, 1] = (x[0] - 0.49) * elapsed * decay
    return mode


def confun(
    mode: int, ncnln: int, n: int, ldcj: int, needc: Any, x: Any, c: Any, cjac: Any,
    nstate: int, iuser: Any, ruser: Any,
) -> int:  # fmt: skip
    c[0] = (0.49 - x[0]) * x[1] - 0.09
    cjac[0] = -x[1], 0.49 - x[0]
    return mode


m, n, nclin, ncnln = len(OBSERVED), 2, 1, 1
a, bl, bu = [[1.0, 1.0]], [0.4, -4.0, 1.0, 0.0], [np.inf] * 4
x = np.array([0.4, 0.0])
istate, clamda = np.zeros(4, np.int32), np.zeros(4)
c, cjac, f, fjac = np.zeros(ncnln), np.zeros((ncnln, n)), np.zeros(m), np.zeros((m, n))
r = np.zeros((n, n))


def solve(iwork: Any, work: Any, ifail: int) -> tuple[int, float, int]:
    return fortran.e04usf(
        m, n, nclin, ncnln, nclin, ncnln, m, n, a, bl, bu, OBSERVED, confun, objfun, 0, istate,
        c, cjac, f, fjac, clamda, 0.0, r, x, iwork, len(iwork), work, len(work), None, TIMES, ifail,
    )  # fmt: skip


# With one element each, the workspace arrays are given the lengths that they need.
liwork, lwork = np.zeros(1, np.int32), np.zeros(1)
solve(liwork, lwork, ifail=1)
iterations, objf, ifail = solve(np.zeros(liwork[0], np.int32), np.zeros(int(lwork[0])), ifail=0)
print(f"\nx = {x.round(5)} after {iterations} iterations")
