"""The BFGS update, with Powell's damping.

BFGS learns one direction an iteration, and unlearns too much curvature slowly. So H is first made
diagonal if the Lagrangian looks separable, and rescaled if it is far off along the step.
"""

import math

import numpy as np

from ...buffers.table import RealArray
from ..derivatives import differences
from ..kernels.secant import blend_diagonals, renew_diagonal, secant
from ..layout import Part
from ..protocol import Event, Reals
from ..state import State
from ..step import hessian
from ..step.hessian import LEAST_CURVATURE
from ..step.trial import adopt_trial
from . import gauss_newton
from .linesearch import ROUGH

RIGHT_SCALE = 0.75  # y's over s'Hs, or its inverse
MOST_SHRINKAGE, MOST_GROWTH = 0.01, 20.0  # of H, in one iteration
SEPARABLE = 0.8  # a diagonal replaces H when it predicts y with this fraction of H's error
MOST_SPREAD = 100.0  # of a first diagonal that is to be believed


class Separable(Part):
    diagonal = RealArray("n")  # the Hessian, were the Lagrangian separable


def begin(s: State) -> None:
    s[Separable].diagonal.fill(1.0)


def update(s: State) -> None:
    if s.settings.least_squares:
        gauss_newton.follow_step(s)
    learn_curvature(s)
    adopt_trial(s)
    if s.settings.least_squares:
        gauss_newton.renew(s)


def learn_curvature(s: State) -> None:
    (step, y, ys), diagonal = secant(s), s[Separable].diagonal
    (Hs, sHs), earlier = hessian.times(s, step), diagonal.copy()
    error, diagonal_error = renew_diagonal(step, y, Hs, diagonal)
    if not (1e-280 < sHs < math.inf and error < math.inf):
        s.events |= Event.SKIPPED_UPDATE
        return
    # Along a curve of equal optima, y is only the differences' error, and damping would shrink H.
    is_unseen = s.sizes.ncnln and sHs < s.settings.precision * abs(s.f)
    if is_unseen and ys < LEAST_CURVATURE * sHs and differences.are_used(s):
        s.events |= Event.SKIPPED_UPDATE
        return
    # J'J has the right scale and structure already. And with accurate searches, plain BFGS finds
    # the Hessian of a quadratic exactly.
    if not s.settings.least_squares and s.settings.search_tolerance >= ROUGH:
        if s.major > 1:
            if diagonal_error < SEPARABLE * error:
                sHs = make_diagonal(s, earlier, step)
        elif diagonal_beats_identity(s, ys / sHs):
            sHs = make_diagonal(s, diagonal, step)
        if (factor := rescaling(s, ys / sHs)) != 1:
            hessian.scale(s, factor)
            sHs *= factor
            s.events |= Event.SCALED_UPDATE
    if ys < LEAST_CURVATURE * sHs:
        share = (1 - LEAST_CURVATURE) * sHs / (sHs - ys)
        y, ys = share * y + (1 - share) * hessian.times(s, step)[0], LEAST_CURVATURE * sHs
        s.events |= Event.MODIFIED_UPDATE
    if not hessian.update(s, step, y, ys) < hessian.WORST_CONDITION:
        hessian.reset_to_diagonal(s)


def make_diagonal(s: State, earlier: Reals, step: Reals) -> float:
    """Returns s'Hs."""
    elements = hessian.diagonal(s)
    sHs = blend_diagonals(elements, earlier, s[Separable].diagonal, MOST_SHRINKAGE, step)
    hessian.set_diagonal(s, elements)
    return sHs


def diagonal_beats_identity(s: State, ratio: float) -> bool:
    """After the first step: whether H had the wrong scale, and the diagonal looks sound."""
    if s.settings.warm_start or RIGHT_SCALE <= ratio <= 1 / RIGHT_SCALE:
        return False
    ordered = np.sort(s[Separable].diagonal)
    return bool(ordered[0] >= 0 and ordered[-1] < MOST_SPREAD * ordered[ordered.size // 2])


def rescaling(s: State, ratio: float) -> float:
    """What to multiply H by, given y's / s'Hs. The directions not yet explored may err alike."""
    # Scaling blurs what H has learnt, which is worth keeping unless the multipliers change it.
    is_changing = s.sizes.ncnln or s.major == 1
    if -1e-8 < ratio < (RIGHT_SCALE if is_changing else LEAST_CURVATURE):
        return math.sqrt(max(ratio, MOST_SHRINKAGE))
    if is_changing and s.alpha < 1 and ratio > 2:
        return math.pow(min(ratio, MOST_GROWTH), 0.9)
    return 1.0
