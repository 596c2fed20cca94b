"""The quadratic model that the Factor gives: its steps, and its metric.

A move is U't, and the model's change is slopes't + t'St / 2.
"""

import math
from typing import NamedTuple

import numpy as np

from ..kernels.points import inner
from ..protocol import Reals
from ..qp.matrices import cholesky_factor, qr_factor, times_vector, vector_times
from ..state import State
from ..step import subproblem
from .factor import FLAT, PIVOT, UPHILL, Factor, directions
from .margins import reach

DEFINITE = 1e-8  # of a diagonal element of S, that its pivot must keep
SHIFTS = 0.0, 1e-6, 1e-4, 1e-2, 1.0  # of the diagonal, that are tried to that end


class Step(NamedTuple):
    """A move, along which the model changes by t slope + t^2 curvature / 2."""

    move: Reals
    slope: float
    curvature: float

    def gain(self, t: float = 1.0) -> float:
        return -t * (self.slope + t * self.curvature / 2)


def is_diagonal(s: State) -> bool:
    factor = s[Factor]
    return np.count_nonzero(factor.kinds[: factor.row] & (PIVOT | UPHILL)) + 1 >= factor.row


def couplings(s: State) -> Reals:
    """S without its diagonal."""
    factor, k = s[Factor], s[Factor].row
    below = np.tril(s.R[:k, :k], -1) * (factor.kinds[:k] & PIVOT == 0)
    return below + below.T


def conjugates(s: State) -> Reals:
    found, k = directions(s), s[Factor].row
    if k:
        found.U[k - 1] = found.conjugate(s, k - 1)
    return found.U


@np.errstate(all="ignore")
def convex_factor(s: State) -> tuple[Reals, Reals]:
    """C and r, where S is r C'C r, or has been made so by raising its diagonal."""
    roots = np.sqrt(np.abs(s[Factor].curvatures[: s[Factor].row]))
    identity = np.eye(roots.size)
    if is_diagonal(s):
        return identity, roots
    scaled = couplings(s) / roots / roots[:, None]
    for shift in SHIFTS:
        if (C := cholesky_factor(scaled + (1 + shift) * identity, DEFINITE)) is not None:
            return C, roots
    return identity, roots


@np.errstate(all="ignore")
def most_gain(s: State) -> float:
    """A cheap bound on what `newton_step` gains."""
    factor, k = s[Factor], s[Factor].row
    slopes = factor.slopes[:k] * (factor.kinds[:k] != UPHILL)
    return inner(slopes, slopes / np.abs(factor.curvatures[:k])) / 2 if is_diagonal(s) else math.inf


@np.errstate(all="ignore")
def newton_step(s: State) -> Step:
    """Within the tangents of the constraints that do not hold the point."""
    frame, (C, roots) = directions(s).frame, convex_factor(s)
    slopes = s[Factor].slopes[: roots.size] / roots
    size = math.sqrt(inner(slopes, slopes))
    if not 0 < size < math.inf:
        return Step(np.zeros(s.sizes.n), 0.0, 0.0)
    moves, t = conjugates(s) * (size / roots[:, None]), -slopes / size
    if not is_diagonal(s) or frame.room(vector_times(t, moves), True)[0] < 1:
        is_open = ~frame.is_held & ((s.lower > -math.inf) | (s.upper < math.inf))
        rows = np.array([frame.rates(move)[is_open] for move in moves]).T
        lower, upper = (s.lower - s.point).clip(max=0), (s.upper - s.point).clip(min=0)
        t = subproblem.over_rows(slopes / size, C, rows, lower[is_open], upper[is_open])
    Ct = times_vector(C, t)
    return Step(vector_times(t, moves), size * inner(slopes, t), size * size * inner(Ct, Ct))


@np.errstate(all="ignore")
def downward_step(s: State) -> Step | None:
    """A direction of U along which the model curves down, or else a sum of two, at about the
    length of their probes. Of those that are feasible, it is the one that gains most."""
    factor, k = s[Factor], s[Factor].row
    rest = np.flatnonzero((factor.kinds[:k] & PIVOT == 0) & (factor.lengths[:k] != 0))
    if not rest.size:
        return None
    lengths = np.abs(factor.lengths[rest])
    S = (couplings(s) + np.diag(factor.curvatures[:k]))[np.ix_(rest, rest)]
    S *= np.outer(lengths, lengths)
    slopes, moves = factor.slopes[rest] * lengths, conjugates(s)[rest] * lengths[:, None]
    terms, candidates = S.diagonal(), []
    for i in np.flatnonzero(terms < 0):
        candidates.append(Step(moves[i], slopes[i], terms[i]))
    for i, j in np.argwhere(np.tril(S * S > 1.01 * np.abs(np.outer(terms, terms)), -1)):
        a = (1 if terms[i] <= 0 else min(1, abs(S[i, j]) / terms[i])) * -np.sign(S[i, j])
        b = 1 if terms[j] <= 0 else min(1, abs(S[i, j]) / terms[j])
        a, b = (a, 1) if abs(a) <= b else (np.sign(a), b)
        curvature = a * a * terms[i] + 2 * a * b * S[i, j] + b * b * terms[j]
        candidates.append(Step(a * moves[i] + b * moves[j], a * slopes[i] + b * slopes[j], curvature))
    frame, steps = directions(s).frame, []
    for move, slope, curvature in candidates:
        for sign, room in zip((1, -1), frame.room(move, True), strict=True):
            t = min(room, reach(s, move)[1])
            if curvature < 0 < t:
                steps.append(Step(sign * t * move, float(sign * t * slope), float(t * t * curvature)))
    return max(steps, key=Step.gain, default=None)


@np.errstate(all="ignore")
def root(s: State) -> Reals:
    """A matrix with a row for each free direction, whose Gram matrix is H on the free moves."""
    found, factor, (C, roots) = directions(s), s[Factor], convex_factor(s)
    k, normals = roots.size, np.vstack([s.a, s.jacobian])
    coordinates = np.zeros((k, s.sizes.n))
    for row, z, i in zip(coordinates, found.Z, found.frame.coordinates, strict=True):
        row[:] = normals[i - s.sizes.n] if i >= s.sizes.n else np.arange(s.sizes.n) == i
        row /= inner(row, z)
    Lt = np.eye(k) + (np.tril(s.R[:k, :k], -1) * (factor.kinds[:k] & PIVOT)).T
    return product(product(C * roots, Lt), coordinates)


def product(left: Reals, right: Reals) -> Reals:
    return np.array([vector_times(row, right) for row in left]).reshape(-1, right.shape[1])


@np.errstate(all="ignore")
def sizes(s: State, change: float) -> Reals:
    """How far each variable goes along a free direction that changes the model by about this much.
    Zero for one that no such direction moves."""
    Z, factor, B = directions(s).Z, s[Factor], root(s)
    lengths = np.sqrt(change / np.square(product(Z, np.ascontiguousarray(B.T))).sum(axis=1))
    is_idle = np.zeros(len(Z), bool)
    for k in np.flatnonzero(factor.kinds[: len(Z)] & (FLAT | UPHILL)):
        by_slope, far = change / abs(factor.slopes[k]), 10 * reach(s, Z[k])[1]
        lengths[k], is_idle[k] = min(lengths[k], by_slope, far), not factor.slopes[k]
    moves = np.nan_to_num(np.abs(Z) * lengths[:, None], posinf=0)
    felt = moves[~is_idle].max(axis=0, initial=0)
    return np.where(felt > 0, felt, moves.max(axis=0, initial=0))


@np.errstate(all="ignore")
def completed(s: State, measured: Reals, diagonal: Reals) -> Reals:
    """The factor of a whole H. A move off what holds the point has this diagonal's curvature."""
    n, is_held = s.sizes.n, directions(s).frame.is_held
    rows = np.vstack([s.a, s.jacobian])[is_held[n:]]
    lengths = np.sqrt(times_vector(rows * rows, 1 / diagonal))
    rows = rows[lengths > 0] / lengths[lengths > 0, None]
    return qr_factor(np.vstack([measured, rows, np.diag(np.sqrt(diagonal))[is_held[:n]]]))
