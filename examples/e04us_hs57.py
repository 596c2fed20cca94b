"""Hock-Schittkowski problem 57 with e04us: fit a decay curve to 44 readings, under constraints.

model       x1 + (0.49 - x1) exp(-x2 (t - 8))
subject to  x1 >= 0.4,  x2 >= -4,  x1 + x2 >= 1,  0.49 x2 - x1 x2 - 0.09 >= 0
"""

from typing import Any

import numpy as np

from naglike import e04us, e04wb

# fmt: off
t = np.array([8, 8, 10, 10, 10, 10, 12, 12, 12, 12, 14, 14, 14, 16, 16, 16, 18, 18, 20, 20, 20, 22,
              22, 22, 24, 24, 24, 26, 26, 26, 28, 28, 30, 30, 30, 32, 32, 34, 36, 36, 38, 38, 40,
              42])
y = np.array([49, 49, 48, 47, 48, 47, 46, 46, 45, 43, 45, 43, 43, 44, 43, 43, 46, 45, 42, 42, 43,
              41, 41, 40, 42, 40, 40, 41, 40, 41, 41, 40, 40, 40, 38, 41, 40, 40, 41, 38, 40, 40,
              39, 39]) / 100
# fmt: on


def objfun(
    mode: int, m: int, n: int, ldfj: int, needfi: int, x: Any, fjac: Any, nstate: int, t: Any
) -> Any:
    decay = np.exp(-x[1] * (t - 8))
    fjac[:, 0] = 1 - decay
    fjac[:, 1] = (x[0] - 0.49) * (t - 8) * decay
    return mode, x[0] + (0.49 - x[0]) * decay, fjac, t


def confun(
    mode: int, ncnln: int, n: int, ldcj: int, needc: Any, x: Any, cjac: Any, nstate: int, t: Any
) -> Any:
    cjac[0] = -x[1], 0.49 - x[0]
    return mode, [(0.49 - x[0]) * x[1] - 0.09], cjac, t


a, bl, bu, x = [[1, 1]], [0.4, -4, 1, 0], [np.inf] * 4, [0.4, 0.0]
istate, clamda = np.zeros(4, np.int64), np.zeros(4)
cjac, fjac, r = np.zeros((1, 2)), np.zeros((44, 2)), np.zeros((2, 2))

cwsav, lwsav, iwsav, rwsav, ifail = e04wb("e04us")
result = e04us(
    a, bl, bu, y, confun, objfun, istate, cjac, fjac, clamda, r, x, lwsav, iwsav, rwsav, user=t
)

print(f"ifail {result.ifail} after {result.iter} major iterations")
print(f"objective {result.objf:.8f}")
print("x" + "".join(f"{value:9.5f}" for value in result.x))
print(f"largest residual {np.abs(y - result.f).max():.4f}")
