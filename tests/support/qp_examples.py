"""The published examples of the LP and QP routines, and a short way to call each routine."""

from typing import NamedTuple

import numpy as np

import naglike

NONE = 1e25


class Example(NamedTuple):
    a: np.ndarray
    bl: np.ndarray
    bu: np.ndarray
    cvec: np.ndarray
    x: np.ndarray
    matrix: np.ndarray
    b: np.ndarray


def example(a, bl, bu, cvec, x, matrix=0.0, b=0.0):
    return Example(*(np.array(part, float) for part in (a, bl, bu, cvec, x, matrix, b)))


H7 = np.diag([2.0, 2, 0, 0, 2, 0, 0])
H7[2:4, 2:4], H7[5:, 5:] = 2, -2
QP7 = LP7 = example(
    [
        [1, 1, 1, 1, 1, 1, 1],
        [0.15, 0.04, 0.02, 0.04, 0.02, 0.01, 0.03],
        [0.03, 0.05, 0.08, 0.02, 0.06, 0.01, 0],
        [0.02, 0.04, 0.01, 0.02, 0.02, 0, 0],
        [0.02, 0.03, 0, 0, 0.01, 0, 0],
        [0.70, 0.75, 0.80, 0.75, 0.80, 0.97, 0],
        [0.02, 0.06, 0.08, 0.12, 0.02, 0.01, 0.97],
    ],
    [-0.01, -0.1, -0.01, -0.04, -0.1, -0.01, -0.01, -0.13, *[-NONE] * 4, -0.0992, -0.003],
    [0.01, 0.15, 0.03, 0.02, 0.05, NONE, NONE, -0.13, -49e-4, -64e-4, -37e-4, -12e-4, NONE, 0.002],
    [-0.02, -0.2, -0.2, -0.2, -0.2, 0.04, 0.04],
    [-0.01, -0.03, 0, -0.01, -0.1, 0.02, 0.01],
    H7,
)  # fmt: skip
LP7_VALUE, QP7_VALUE = 0.02359648, 0.03703165
DIET = example(
    [[110, 205, 160, 160, 420, 260], [4, 32, 13, 8, 4, 14], [2, 12, 54, 285, 22, 80]],
    [0, 0, 0, 0, 0, 0, 2000, 55, 800],
    [4, 3, 2, 8, 2, 2, NONE, NONE, NONE],
    [3, 24, 13, 9, 20, 19],
    [0, 1, 0, 1, 0, 1],
)
LS9 = example(
    [[1, 1, 1, 1, 1, 1, 1, 1, 4], [1, 2, 3, 4, -2, 1, 1, 1, 1], [1, -1, 1, -1, 1, 1, 1, 1, 1]],
    [0, 0, -NONE, 0, 0, 0, 0, 0, 0, 2, -NONE, 1],
    [*[2] * 9, NONE, 2, 4],
    [0],
    [1, 0.5, 0.3333, 0.25, 0.2, 0.1667, 0.1428, 0.125, 0.1111],
    [
        [1, 1, 1, 1, 1, 1, 1, 1, 1],
        [1, 2, 1, 1, 1, 1, 2, 0, 0],
        [1, 1, 3, 1, 1, 1, -1, -1, -3],
        [1, 1, 1, 4, 1, 1, 1, 1, 1],
        [1, 1, 1, 3, 1, 1, 1, 1, 1],
        [1, 1, 2, 1, 1, 0, 0, 0, -1],
        [1, 1, 1, 1, 0, 1, 1, 1, 1],
        [1, 1, 1, 0, 1, 1, 1, 1, 1],
        [1, 1, 0, 1, 1, 1, 2, 2, 3],
        [1, 0, 1, 1, 1, 1, 0, 2, 2],
    ],
    np.ones(10),
)
LS9_VALUE, QP9_VALUE = 0.08134082, -8.067778
QP9 = example(
    LS9.a,
    [-2] * 12,
    [*[2] * 9, 1.5, 1.5, 4],
    [-4, -1, -1, -1, -1, -1, -1, -0.1, -0.3],
    np.zeros(9),
    np.pad(np.eye(5) + 1, (0, 4)),
)
SETTERS = {"e04mf": "e04mh", "e04nf": "e04nh", "e04nc": "e04ne"}


def saved(routine, *options):
    _, *arrays, _ = naglike.e04wb(routine)
    for option in options:
        *arrays, _ = getattr(naglike, SETTERS[routine])(option, *arrays)
    return arrays


def e04mf(p, *options, istate=(), **optional):
    return naglike.e04mf(
        p.a, p.bl, p.bu, p.cvec, istate, p.x, *saved("e04mf", *options), **optional
    )


def e04nf(p, *options, istate=(), qphess="e54nfu", **optional):
    arrays = saved("e04nf", *options)
    return naglike.e04nf(
        p.a, p.bl, p.bu, p.cvec, p.matrix, qphess, istate, p.x, *arrays, **optional
    )


def e04nc(p, *options, istate=(), kx=(), **optional):
    arrays = saved("e04nc", *options)
    return naglike.e04nc(
        p.a, p.bl, p.bu, p.cvec, istate, kx, p.x, p.matrix, p.b, *arrays, **optional
    )
