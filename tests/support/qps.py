"""QPs for the kernels' tests."""

from ctypes import c_int
from dataclasses import dataclass

import daqp
import numpy as np
import pytest

from naglike.qp.solver import solve_qp
from naglike.sqp.protocol import Side

INF = np.inf
NOTHING_KEPT = np.empty(0)


@dataclass
class QP:
    """Minimise g'p + |R p|^2 / 2 with lower <= (p, rows @ p) <= upper."""

    g: np.ndarray
    R: np.ndarray
    rows: np.ndarray
    lower: np.ndarray
    upper: np.ndarray

    @property
    def normals(self):
        return np.vstack([np.eye(len(self.g)), self.rows])

    def solve(self, side=None, nclin=None, weight=INF, limit=10_000, kept=NOTHING_KEPT):
        total, nclin = len(self.lower), len(self.rows) // 2 if nclin is None else nclin
        side = np.zeros(total, np.int64) if side is None else side.copy()
        move, multipliers = np.zeros(total), np.zeros(total)
        summary = solve_qp(
            self.g, self.R, kept, self.rows[:nclin], self.rows[nclin:], self.lower, self.upper,
            np.zeros(total), side, move, multipliers, 1e-8, 1e-8, weight, limit, None,
        )  # fmt: skip
        return summary, move[: len(self.g)], multipliers, side

    def by_daqp(self):
        bounds = self.upper.clip(max=1e30), self.lower.clip(min=-1e30)
        sense = np.zeros(len(self.lower), c_int)
        p, _, flag, _ = daqp.solve(self.R.T @ self.R, self.g, self.rows, *bounds, sense)
        return p, flag


def factor(rng, n, condition=1e3):
    basis = np.linalg.qr(rng.standard_normal((n, n)))[0]
    root = np.geomspace(1, condition**-0.5, n)[:, None] * basis
    return np.ascontiguousarray(np.linalg.qr(root, mode="r"))


def assert_optimal(qp, p, multipliers, side):
    values = qp.normals @ p
    assert (values >= qp.lower - 1e-9).all() and (values <= qp.upper + 1e-9).all()
    assert multipliers @ qp.normals == pytest.approx(qp.g + qp.R.T @ (qp.R @ p), abs=1e-8)
    assert (multipliers[side == Side.AT_LOWER] >= 0).all()
    assert (multipliers[side == Side.AT_UPPER] <= 0).all()
    assert not multipliers[side == Side.INACTIVE].any()
    bound = np.where(side == Side.AT_UPPER, qp.upper, qp.lower)
    assert values[side > 0] == pytest.approx(bound[side > 0], abs=1e-9)
