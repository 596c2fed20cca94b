"""The quadratic model that the Factor gives, and the steps that it proposes.

A move is U't, and the model's change is slopes't + t'St / 2.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...linalg.matrices import cholesky_factor, times_vector, vector_times
from ..kernels.points import inner
from ..protocol import Reals
from ..state import State
from ..step import subproblem
from .factor import PIVOT, UPHILL, Factor, directions
from .margins import reach
from .triangle import gain_along_pivots

DEFINITE = 1e-8  # of a diagonal element of S, that its pivot must keep
OVERSTEP = 1e-9  # of a step's length, by which it may pass a constraint
SHIFTS = 0.0, 1e-6, 1e-4, 1e-2, 1.0  # of the diagonal, that are tried to that end


class Step(NamedTuple):
    """A move, along which the model changes by t slope + t^2 curvature / 2."""

    move: Reals
    slope: float
    curvature: float

    def gain(self) -> float:
        return -self.slope - self.curvature / 2

    def times(self, t: float) -> "Step":
        return Step(t * self.move, t * self.slope, t * t * self.curvature)


def is_diagonal(s: State) -> bool:
    factor = s[Factor]
    return bool((factor.kinds[: factor.row][:-1] & (PIVOT | UPHILL)).all())


def couplings(s: State) -> Reals:
    """S without its diagonal."""
    factor, k = s[Factor], s[Factor].row
    below: Reals = np.tril(s.R[:k, :k], -1) * (factor.kinds[:k] & PIVOT == 0)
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


def is_convex_within(s: State, gain: float) -> bool:
    """A quick test that the model curves up every way, and has no more to give than this."""
    factor = s[Factor]
    most = gain_along_pivots(factor.row, factor.kinds, factor.curvatures, factor.slopes, UPHILL)
    return most <= gain and most < math.inf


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
        rows = np.array([frame.rates(move)[is_open] for move in moves]).T.copy()
        lower, upper = (s.lower - s.point).clip(max=0), (s.upper - s.point).clip(min=0)
        t = subproblem.over_rows(slopes / size, C, rows, lower[is_open], upper[is_open])
        # The QP's tolerance is relative to the free step, which may be far longer than the room.
        rates = times_vector(rows, t)
        excess = np.maximum(lower[is_open] - rates, rates - upper[is_open])
        if (excess > OVERSTEP * np.abs(rows).max(axis=1) * np.abs(t).max()).any():
            t *= min(1.0, frame.room(vector_times(t, moves), True)[0])
    Ct = times_vector(C, t)
    return Step(vector_times(t, moves), size * inner(slopes, t), size * size * inner(Ct, Ct))


@np.errstate(all="ignore")
def downward_steps(s: State, least: float) -> list[Step]:
    """Those that curve down by more than this as far as a probe may go, the best first."""
    frame, steps = directions(s).frame, []
    for step in () if is_convex_within(s, math.inf) else concave_steps(s):
        (ahead, behind), longest = frame.room(step.move, True), reach(s, step.move)[1]
        both = step.times(min(ahead, longest)), step.times(-min(behind, longest))
        steps.append(max(both, key=Step.gain))
    steps = [step for step in steps if min(step.gain(), -step.curvature) > least]
    return sorted(steps, key=Step.gain, reverse=True)


def concave_steps(s: State) -> Iterator[Step]:
    """Along a direction of U, or along a sum of two."""
    factor, k = s[Factor], s[Factor].row
    rest = np.flatnonzero(factor.lengths[:k])
    lengths = np.abs(factor.lengths[rest])
    S = (couplings(s) + np.diag(factor.curvatures[:k]))[np.ix_(rest, rest)]
    S *= np.outer(lengths, lengths)
    slopes, moves = factor.slopes[rest] * lengths, conjugates(s)[rest] * lengths[:, None]
    terms = S.diagonal()
    for i in np.flatnonzero(terms < 0):
        yield Step(moves[i], float(slopes[i]), float(terms[i]))
    for pair in np.argwhere(np.tril(1.01 * np.abs(np.outer(terms, terms)) < S * S, -1)):
        i, j = pair[np.argsort(terms[pair])]
        # The stiffer of the two follows the other: to its own minimum, or at most as far.
        t = -S[i, j] / max(terms[j], abs(S[i, j]))
        slope, curvature = slopes[i] + t * slopes[j], terms[i] + t * (2 * S[i, j] + t * terms[j])
        if curvature < 0:
            yield Step(moves[i] + t * moves[j], float(slope), float(curvature))
