"""Ask e04uf how much workspace a problem needs, by passing one element of each array."""

import warnings

import numpy as np

from naglike import NagWarning, e04uf, e04wb

n, nclin, ncnln = 10, 3, 5
total = n + nclin + ncnln
a, bl, bu = np.ones((nclin, n)), np.zeros(total), np.ones(total)
istate, clamda = np.zeros(total, np.int64), np.zeros(total)
c, cjac = np.zeros(ncnln), np.zeros((ncnln, n))
objgrd, r, x = np.zeros(n), np.zeros((n, n)), np.zeros(n)
cwsav, lwsav, iwsav, rwsav, ifail = e04wb("e04uf")

with warnings.catch_warnings(action="ignore", category=NagWarning):  # It repeats the two lengths.
    probe = e04uf(
        0, a, bl, bu, 0, istate, c, cjac, clamda, 0.0, objgrd, r, x,
        [0], [0.0], cwsav, lwsav, iwsav, rwsav,
    )  # fmt: skip

iwork, work = np.zeros(probe.iwork[0], np.int64), np.zeros(int(probe.work[0]))
print(f"ifail {probe.ifail}: allocated iwork({iwork.size}) and work({work.size})")
