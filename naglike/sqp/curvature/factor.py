"""Measures Z'HZ = L S L', a row at a time.

L is unit lower triangular, so the directions U = L^-1 Z are conjugate, and S is their curvatures.
A direction is a *pivot* if it curves upwards and can be taken both ways. Later ones are made
conjugate only to those, so S also holds their couplings to the rest. While this lasts, L and those
couplings lie below R's diagonal, for with bounds only e04uf has no other room.

A direction of Z is probed as it stands, so that the probes are independent. But if the earlier ones
account for nearly all its curvature, it runs across a narrow valley. It is then made conjugate to
them and probed again, and so the valley's floor is measured at its own scale.
"""

import math

import numpy as np

from ...buffers.table import IntegerArray, RealArray
from ...linalg.matrices import cholesky_factor, times_vector
from ..derivatives.differences import are_used
from ..kernels.points import inner
from ..layout import Part
from ..protocol import VALUES, CurvatureCheck, Outcome, Phase, Reals
from ..state import State
from ..step import hessian
from . import line, replies
from .frame import Frame
from .line import Line
from .margins import VISIBLE, negligible_gain, reach
from .triangle import absorb, along_probe, conjugated

# Of a direction's curvature: with less left, it is probed again.
LEFT_BY_GRADIENTS, LEFT_BY_VALUES, LEFT_IF_FULL = 1e-3, 1e-2, 0.1
MOST_REPEATS = 2
TINY = 1e-300
FIRM = 1e-4  # of F, that a valley's floor must rise by nearby
LEAST_PIVOT = 1e-8  # of a diagonal element, that its pivot must keep

# What a direction has turned out to be, as bits.
PIVOT, CONJUGATED, FLAT, UPHILL = 1, 2, 4, 8


class Factor(Part):
    row: int
    column: int  # of the coupling that is awaited
    repeats: int
    coupled: int  # Without derivatives, only the couplings to so many directions are measured.
    # Of each direction that is done. The length is its probe's, or 0 if it needs no couplings.
    # The rest are along U.
    kinds = IntegerArray("n")
    lengths = RealArray("n")
    slopes = RealArray("n")
    curvatures = RealArray("n")
    couplings = RealArray("n")  # of the present probe to those directions


class Directions:
    """Z and U, which are scratch: they follow from the iterate and the Factor."""

    def __init__(self, s: State, frame: Frame) -> None:
        frame.span()
        self.frame, self.Z, self.U, self.done = frame, frame.basis, frame.basis.copy(), 0

    def conjugate(self, s: State, k: int) -> Reals:
        """Row k of U, by L as it stands."""
        while self.done < k:
            self.U[self.done], self.done = self.combine(s, self.done), self.done + 1
        return self.combine(s, k)

    def combine(self, s: State, k: int) -> Reals:
        return conjugated(self.Z[k], s.R[k], s[Factor].kinds, self.U, k)


def directions(s: State, frame: Frame | None = None) -> Directions:
    if frame or not isinstance(s.scratch, Directions):
        s.scratch = Directions(s, frame or Frame(s))
    return s.scratch


def begin(s: State, coupled: int) -> Outcome:
    s[Factor].row, s[Factor].coupled = 0, coupled
    return next_row(s)


def clear(s: State) -> None:
    """Leave R triangular again."""
    for k in range(1, min(s[Factor].row + 1, s.sizes.n)):
        s.R[k, :k] = 0


@np.errstate(all="ignore")
def take(s: State, reduced: Reals) -> bool:
    """Take this matrix for Z'HZ, unless it is not clearly positive definite."""
    factor, count = s[Factor], len(reduced)
    if (R := cholesky_factor(reduced, LEAST_PIVOT)) is None:
        return False
    pivots = R.diagonal()
    s.R[:count, :count] += np.tril(R.T / pivots, -1)
    factor.row, factor.kinds[:count], factor.curvatures[:count] = count, PIVOT, pivots**2
    for k in range(count):
        factor.slopes[k] = inner(s.g, directions(s).conjugate(s, k))
    return True


@np.errstate(all="ignore")
def next_row(s: State) -> Outcome:
    factor, found = s[Factor], directions(s)
    if factor.row == len(found.Z):
        return Phase.CURVATURE_KNOWN
    z, factor.repeats = found.Z[factor.row], 0
    return begin_line(s, z, inner(hessian.diagonal(s), z * z))


def begin_line(s: State, w: Reals, guess: float) -> Outcome:
    return line.begin(s, directions(s).frame, w, guess, Phase.PROBED_DIRECTION) or couple(s, w)


@np.errstate(all="ignore")
def probed(s: State) -> Outcome:
    found = directions(s)
    w = found.conjugate(s, s[Factor].row)
    return line.take_reply(s, found.frame, w, Phase.PROBED_DIRECTION) or couple(s, w)


def couple(s: State, w: Reals) -> Outcome:
    """Find w'Hu for each earlier u. A gradient gives them all, and otherwise each costs a value."""
    factor, found, h = s[Factor], directions(s), s[Line].h
    k = factor.row
    if not h or is_uphill(s):
        return finish_row(s, np.zeros(k))
    if not are_used(s):
        return finish_row(s, times_vector(found.U[:k], replies.gradient_change(s)) / h)
    factor.couplings[:k], factor.column = 0, -1
    return next_coupling(s, w)


def is_blurred(s: State, left: float, explained: float) -> bool:
    """Whether the curvature that is left is too small a part of the probe's to be known well."""
    is_full = s.settings.curvature_check == CurvatureCheck.FULL
    share = LEFT_IF_FULL if is_full else LEFT_BY_VALUES if are_used(s) else LEFT_BY_GRADIENTS
    return abs(left) < max(share * explained, min(VISIBLE * s[Line].error, explained))


def flat_curvature(s: State, u: Reals, slope: float, most: float, explained: float) -> float:
    """For a direction that showed none, though it may have up to `most`. Unless its slope is more
    than error, the model must not send x far that way for nothing."""
    if abs(slope) > max(s[Line].error, 1e-5 * explained) * abs(s[Line].h) > 0:
        return curvature_to_follow(s, u, slope)
    longest = reach(s, u)[1]
    faint = negligible_gain(s) / longest / longest
    return max(most, faint or s.precision * inner(hessian.diagonal(s), u * u), TINY)


def curvature_to_follow(s: State, u: Reals, slope: float) -> float:
    """One that has the Newton step follow a slope until a gain would show, however far that is."""
    return max(abs(slope) / max(reach(s, u)[1], VISIBLE * negligible_gain(s) / abs(slope)), TINY)


def is_outgrown(s: State, u: Reals, slope: float, curvature: float) -> bool:
    """Whether a Newton step along u gains nothing, and yet more than doubles a variable, away from
    a bound near zero. The curvature of x log x is huge there, and gone a step further on."""
    t, own = -slope / curvature, reach(s, u)[0]
    if not (abs(t) > own > 0 and abs(t * slope) <= 2 * negligible_gain(s)):
        return False
    is_plain = abs(slope) > VISIBLE * s[Line].error * abs(s[Line].h)
    return is_plain and directions(s).frame.room(u)[t > 0] <= 2 * own


def is_firm(s: State, u: Reals, curvature: float) -> bool:
    """Whether it may be a pivot. One that is nearly flat would swamp those made conjugate to it."""
    frame, (own, longest) = directions(s).frame, reach(s, u)
    extent, least = longest, negligible_gain(s)
    if s[Factor].repeats:
        extent, least = min(longest, own, *frame.room(u)), min(least / FIRM, FIRM * abs(s.f))
    is_curved = curvature * extent * extent > least
    return is_curved and line.is_two_sided(frame, u, s[Line].h)


def is_uphill(s: State) -> bool:
    """Whether a loose constraint has a clear price after all, and so holds the point."""
    probe, frame, k = s[Line], directions(s).frame, s[Factor].row
    if k < frame.inner or not probe.h > 0:
        return False
    is_clear = probe.slope > probe.h * (abs(probe.curvature) + VISIBLE * probe.error)
    return is_clear and probe.slope * frame.room(frame.basis[k], True)[1] <= negligible_gain(s)


def next_coupling(s: State, w: Reals) -> Outcome:
    factor, found = s[Factor], directions(s)
    for i in range(factor.column + 1, min(factor.row, factor.coupled)):
        if factor.lengths[i]:
            factor.column = i
            v = found.U[i] if factor.kinds[i] & CONJUGATED else found.Z[i]
            move = s[Line].h * w + factor.lengths[i] * v
            return replies.ask_along(s, move, 1.0, VALUES, Phase.PROBED_COUPLING)
    return finish_row(s, factor.couplings[: factor.row].copy())


@np.errstate(all="ignore")
def coupled(s: State) -> Outcome:
    """F was evaluated at the sum of the present probe and an earlier one."""
    factor, probe, i = s[Factor], s[Line], s[Factor].column
    w = directions(s).conjugate(s, factor.row)
    h, length = probe.h, factor.lengths.item(i)
    rest = factor.slopes, factor.curvatures, factor.couplings
    is_conjugated = factor.kinds.item(i) & CONJUGATED
    slope, curvature, known = along_probe(s.R, i, is_conjugated, factor.kinds, *rest)
    alone = h * (probe.slope + h * probe.curvature / 2) + length * (slope + length * curvature / 2)
    coupling = (replies.change(s) - alone) / h / length - known
    factor.couplings[i] = coupling if math.isfinite(coupling) else 0
    return next_coupling(s, w)


def finish_row(s: State, couplings: Reals) -> Outcome:
    factor, probe, found = s[Factor], s[Line], directions(s)
    k = factor.row
    explained, carried = absorb(couplings, s.R, factor.kinds, factor.curvatures, factor.slopes)
    if math.isinf(explained):  # Wild replies would make the direction overflow too.
        s.R[k, :k] = explained = carried = 0.0
    curvature, u = probe.curvature - explained, found.conjugate(s, k)
    if factor.repeats < MOST_REPEATS and is_blurred(s, curvature, explained):
        factor.repeats += 1
        return begin_line(s, u, max(abs(curvature), 1e-8 * explained))
    least = max(10 * probe.error, 1e-6 * explained, TINY)
    slope = probe.slope - carried
    kind, length = CONJUGATED if factor.repeats else 0, probe.h
    if is_uphill(s):
        kind, length, curvature = UPHILL, 0.0, max(abs(curvature), least)
    elif not abs(curvature) > least:
        slope *= not probe.h or abs(slope) > probe.error * abs(probe.h)
        kind, curvature = kind | FLAT, flat_curvature(s, u, slope, least, explained)
    elif curvature > 0 and is_outgrown(s, u, slope, curvature):
        kind, length, curvature = FLAT, 0.0, curvature_to_follow(s, u, slope)
    elif k < found.frame.inner and is_firm(s, u, curvature):
        kind |= PIVOT
    factor.kinds[k], factor.lengths[k], factor.slopes[k] = kind, length, slope
    factor.curvatures[k], factor.row = curvature, k + 1
    return Phase.NEXT_DIRECTION
