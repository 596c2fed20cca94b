"""The approximation H = R'R to the Hessian of the Lagrangian, and its BFGS update.

BFGS learns one direction an iteration, and unlearns too much curvature slowly. So H is first made
diagonal if the Lagrangian looks separable, and rescaled if it is far off along the step.
"""

import math

import numpy as np

from .kernels.bfgs import damp, make_diagonal, secant_pair, update_factor
from .linesearch import ROUGH
from .protocol import Event, Reals
from .state import State

LEAST_CURVATURE = 0.1  # y's is raised to this fraction of s'Hs, by Powell's damping
RIGHT_SCALE = 0.75  # y's over s'Hs, or its inverse
MOST_SHRINKAGE, MOST_GROWTH = 0.01, 20.0
SEPARABLE = 0.8  # a diagonal replaces H when it predicts y with this fraction of H's error
MOST_SPREAD = 100.0  # of a first diagonal that is to be believed
WORST_CONDITION = 1e10  # of R


def set_identity(R: Reals) -> None:
    R.fill(0.0)
    R.ravel()[:: len(R) + 1] = 1.0


def set_factor(s: State, factor: Reals) -> None:
    """Start from the caller's upper triangular factor, or from its diagonal if it is singular."""
    s.R[:] = factor
    if not np.abs(factor.diagonal()).min() > np.abs(factor).max() / WORST_CONDITION**1.5:
        reset_to_diagonal(s)


def reset(s: State) -> None:
    set_identity(s.R)
    s.is_gauss_newton = False
    s.events |= Event.HESSIAN_RESET


@np.errstate(all="ignore")
def reset_to_diagonal(s: State) -> None:
    diagonal = np.sqrt(np.einsum("ij,ij->j", s.R, s.R))
    reset(s)
    if np.isfinite(diagonal).all() and diagonal.max() > 1e-100:
        np.fill_diagonal(s.R, np.maximum(diagonal, diagonal.max() / math.sqrt(WORST_CONDITION)))


def update(s: State) -> None:
    """Learn the curvature along the step from the iterate to the trial point."""
    R, step, y = s.R, s.p, s.query  # Neither p nor the query is needed any more.
    s.is_gauss_newton = False
    earlier = s.diagonal.copy()
    ys, sHs, error, diagonal_error = secant_pair(
        R, s.x, s.trial_x, s.g, s.trial_g, s.jacobian, s.trial_jacobian, s.mu, step, y, s.diagonal
    )
    if not (1e-280 < sHs < math.inf and error < math.inf):
        s.events |= Event.SKIPPED_UPDATE
        return
    # J'J has the right scale and structure already. And with accurate searches, plain BFGS finds
    # the Hessian of a quadratic exactly.
    if not s.settings.least_squares and s.settings.search_tolerance >= ROUGH:
        if s.major > 1:
            if diagonal_error < SEPARABLE * error:
                sHs = make_diagonal(R, earlier, s.diagonal, MOST_SHRINKAGE, step)
        elif diagonal_beats_identity(s, ys / sHs):
            sHs = make_diagonal(R, s.diagonal, s.diagonal, MOST_SHRINKAGE, step)
        if (factor := rescaling(s, ys / sHs)) != 1:
            R *= math.sqrt(factor)
            sHs *= factor
            s.events |= Event.SCALED_UPDATE
    if ys < LEAST_CURVATURE * sHs:
        damp(R, step, y, (1 - LEAST_CURVATURE) * sHs / (sHs - ys))
        s.events |= Event.DAMPED_UPDATE
    if not update_factor(R, step, y) < WORST_CONDITION:
        reset_to_diagonal(s)


def diagonal_beats_identity(s: State, ratio: float) -> bool:
    """After the first step: whether H had the wrong scale, and the diagonal looks sound."""
    if s.settings.warm_start or RIGHT_SCALE <= ratio <= 1 / RIGHT_SCALE:
        return False
    ordered = np.sort(s.diagonal)
    return bool(ordered[0] >= 0 and ordered[-1] < MOST_SPREAD * ordered[ordered.size // 2])


def rescaling(s: State, ratio: float) -> float:
    """What to multiply H by, given y's / s'Hs. The directions not yet explored may err alike."""
    # Scaling blurs what H has learnt, which is worth keeping unless the multipliers change it.
    is_fleeting = s.sizes.ncnln or s.major == 1
    if -1e-8 < ratio < (RIGHT_SCALE if is_fleeting else LEAST_CURVATURE):
        return math.sqrt(max(ratio, MOST_SHRINKAGE))
    if is_fleeting and s.alpha < 1 and ratio > 2:
        return math.pow(min(ratio, MOST_GROWTH), 0.9)
    return 1.0
