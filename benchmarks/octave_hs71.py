"""The Python twin of octave_hs71.m. It imports only naglike, so that any release can run it."""

import sys
import timeit
from functools import partial
from typing import Any

import numpy as np

from naglike import e04uc, e04ue, e04uf, e04wb

A, X = np.ones((1, 4)), np.array([1.0, 5.0, 5.0, 1.0])
BL, BU = np.array([1, 1, 1, 1, -np.inf, -np.inf, 25]), np.array([5, 5, 5, 5, 20, 40, np.inf])
ISTATE, CLAMDA, CJAC, R = np.zeros(7, np.int64), np.zeros(7), np.zeros((2, 4)), np.zeros((4, 4))


def objective(x: Any) -> tuple[float, Any]:
    x1, x2, x3, x4 = x
    total = x1 + x2 + x3
    return x1 * x4 * total + x3, np.array([x4 * (x1 + total), x1 * x4, x1 * x4 + 1, x1 * total])


def constraints(x: Any) -> tuple[Any, Any]:
    return np.array([x @ x, x.prod()]), np.array([2 * x, x.prod() / x])


def solve_with_e04uf(saved: Any) -> None:
    c, objf, objgrd, cjac = np.zeros(2), 0.0, np.zeros(4), CJAC
    irevcm, iters, istate, clamda, r, x = 0, 0, ISTATE, CLAMDA, R, X
    state = [np.zeros(17, np.int64), np.zeros(192), *saved]
    while True:
        irevcm, iters, istate, c, cjac, clamda, objf, objgrd, r, x, _, *state, _ = e04uf(
            irevcm, A, BL, BU, iters, istate, c, cjac, clamda, objf, objgrd, r, x, *state
        )
        if irevcm == 0:
            return
        if irevcm <= 3:
            objf, objgrd = objective(x)
        else:
            c, cjac = constraints(x)


def solve_with_e04uc(saved: Any) -> None:
    def confun(mode: int, *inputs: Any) -> Any:
        return mode, *constraints(inputs[4]), None

    def objfun(mode: int, *inputs: Any) -> Any:
        return mode, *objective(inputs[1]), None

    e04uc(A, BL, BU, confun, objfun, ISTATE, CJAC, CLAMDA, R, X, *saved[1:])


def call_back_often(saved: Any) -> None:
    def quartic(mode: int, n: int, x: Any, *_: Any) -> Any:
        return mode, x @ (x**3 + x), 4 * x**3 + 2 * x, None

    bounds, blanks = np.full(4, 9.0), (ISTATE[:4], CJAC[:0], CLAMDA[:4], R)
    e04uc(A[:0], -bounds, bounds, None, quartic, *blanks, np.arange(2.0, 6), *saved[1:])


def set_options(saved: Any) -> None:
    arrays = saved[1:]
    for limit in range(101, 116):
        *arrays, _ = e04ue(f"Major Iteration Limit = {limit}", *arrays)


if __name__ == "__main__":
    cwsav, *arrays, _ = e04wb("e04uc")
    for_e04uc = cwsav, *e04ue("Major Iteration Limit = 500", *arrays)[:3]
    tasks = [
        partial(call_back_often, for_e04uc),
        partial(solve_with_e04uc, for_e04uc),
        *[partial(set_options, for_e04uc)] * 2,  # New options are no different here.
        partial(solve_with_e04uf, e04wb("e04uf")[:4]),
    ]
    while digit := sys.stdin.read(1):
        print(timeit.timeit(tasks[int(digit)], number=1), flush=True)
