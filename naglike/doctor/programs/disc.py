from typing import Any

import numpy as np

import naglike

TARGET, LOWER, UPPER = np.array([3, 4]), [-9, -9, -9], [9, 9, 1]


def objfun(mode: int, n: int, x: Any, objgrd: Any, nstate: int, user: Any) -> Any:
    return mode, np.sum((x - TARGET) ** 2), 2 * (x - TARGET), user


def confun(mode: int, ncnln: int, n: int, ldcj: int, needc: Any, x: Any, *rest: Any) -> Any:
    return mode, [x @ x], [2 * x], rest[-1]


arrays = np.zeros(3, int), np.zeros((1, 2)), np.zeros(3), np.zeros((2, 2)), np.zeros(2)
cwsav, lwsav, iwsav, rwsav, ifail = naglike.e04wb("e04uc")
print("x =", *naglike.e04uc([], LOWER, UPPER, confun, objfun, *arrays, lwsav, iwsav, rwsav).x)

disc = {"type": "ineq", "fun": lambda x: 1 - x @ x}
print("x =", *naglike.minimize(lambda x: np.sum((x - TARGET) ** 2), [0, 0], constraints=disc).x)
