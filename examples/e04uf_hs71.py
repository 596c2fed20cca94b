"""Hock-Schittkowski problem 71 by reverse communication: e04uf asks, and this loop answers.

minimise    x1 x4 (x1 + x2 + x3) + x3
subject to  1 <= x <= 5,  sum(x) <= 20,  sum(x^2) <= 40,  prod(x) >= 25
"""

import numpy as np

from naglike import e04uf, e04wb

n, nclin, ncnln = 4, 1, 2
a = np.ones((nclin, n))
bl = np.array([1, 1, 1, 1, -np.inf, -np.inf, 25])
bu = np.array([5, 5, 5, 5, 20, 40, np.inf])
x = np.array([1.0, 5.0, 5.0, 1.0])

istate, clamda = np.zeros(n + nclin + ncnln, np.int64), np.zeros(n + nclin + ncnln)
c, cjac = np.zeros(ncnln), np.zeros((ncnln, n))
objf, objgrd, r = 0.0, np.zeros(n), np.zeros((n, n))
iwork, work = np.zeros(17, np.int64), np.zeros(192)
cwsav, lwsav, iwsav, rwsav, ifail = e04wb("e04uf")

irevcm = iters = 0
while True:
    (irevcm, iters, istate, c, cjac, clamda, objf, objgrd, r, x, needc,
     iwork, work, cwsav, lwsav, iwsav, rwsav, ifail) = e04uf(
        irevcm, a, bl, bu, iters, istate, c, cjac, clamda, objf, objgrd, r, x,
        iwork, work, cwsav, lwsav, iwsav, rwsav)  # fmt: skip
    if irevcm == 0:
        break
    x1, x2, x3, x4 = x
    if irevcm in (1, 3):
        objf = x1 * x4 * (x1 + x2 + x3) + x3
    if irevcm in (2, 3):
        objgrd[:] = x4 * (2 * x1 + x2 + x3), x1 * x4, x1 * x4 + 1, x1 * (x1 + x2 + x3)
    if irevcm in (4, 6):
        c[:] = x @ x, x.prod()
    if irevcm in (5, 6):
        cjac[:] = 2 * x, x.prod() / x

print(f"ifail {ifail} after {iters} major iterations")
print(f"objective {objf:.5f}")
print("x     " + "".join(f"{value:9.4f}" for value in x))
print("istate" + "".join(f"{value:9d}" for value in istate))
print("clamda" + "".join(f"{value:9.4f}" for value in clamda))
