"""Find the point of the unit disc nearest to (1, 2) with E04UFA, which asks for each value."""

import numpy as np

from naglike import fortran

TARGET = np.array([1.0, 2.0])

cwsav, lwsav = [""] * 5, np.zeros(120, bool)
iwsav, rwsav = np.zeros(610, np.int32), np.zeros(475)
fortran.e04wbf("E04UFA", cwsav, 5, lwsav, 120, iwsav, 610, rwsav, 475, 0)
fortran.e04uea("Major Iteration Limit = 30", lwsav, iwsav, rwsav, 0)

n, nclin, ncnln = 2, 0, 1
bl, bu = [-np.inf] * 3, [np.inf, np.inf, 1.0]
x, objgrd, r = np.array([0.5, 0.0]), np.zeros(n), np.zeros((n, n))
c, cjac, needc = np.zeros(ncnln), np.zeros((ncnln, n)), np.zeros(ncnln, np.int32)
istate, clamda = np.zeros(3, np.int32), np.zeros(3)
iwork, work = np.zeros(20, np.int32), np.zeros(200)

irevcm, iterations, objf, ifail = 0, 0, 0.0, -1
while True:
    irevcm, iterations, objf, ifail = fortran.e04ufa(
        irevcm, n, nclin, ncnln, 1, ncnln, n, [], bl, bu, iterations, istate, c, cjac, clamda,
        objf, objgrd, r, x, needc, iwork, len(iwork), work, len(work),
        cwsav, lwsav, iwsav, rwsav, ifail,
    )  # fmt: skip
    if irevcm == 0:
        break
    if irevcm in (1, 3):
        objf = float((x - TARGET) @ (x - TARGET))
    if irevcm in (2, 3):
        objgrd[:] = 2 * (x - TARGET)
    if irevcm in (4, 6):
        c[0] = x @ x
    if irevcm in (5, 6):
        cjac[0] = 2 * x

print(f"ifail = {ifail}, x = {x.round(5)}, multiplier = {clamda[2]:.5f}")
