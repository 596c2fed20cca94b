"""The approximation H = R'R to the Hessian of the Lagrangian."""

import math

import numpy as np

from .kernels.bfgs import secant_pair, update_factor
from .protocol import Event, Reals
from .state import State

# The curvature y's along a step is raised to at least this fraction of s'Hs.
LEAST_CURVATURE = 0.2
WORST_CONDITION = 1e10  # of R


def set_identity(R: Reals, scale: float = 1.0) -> None:
    R.fill(0.0)
    R.ravel()[:: len(R) + 1] = scale


def set_factor(s: State, factor: Reals) -> None:
    """Start from the caller's upper triangular factor, or from its diagonal if it is singular."""
    s.R[:] = factor
    diagonal = np.abs(factor.diagonal())
    if not diagonal.min() > np.abs(factor).max() / WORST_CONDITION**1.5:
        reset_to_diagonal(s)


def initialise(s: State) -> None:
    if s.settings.gauss_newton_start and not s.settings.warm_start:
        set_gauss_newton(s)


def reset(s: State) -> None:
    set_identity(s.R)
    s.updates = 0
    s.events |= Event.HESSIAN_RESET


@np.errstate(all="ignore")
def reset_to_diagonal(s: State) -> None:
    diagonal = np.sqrt(np.einsum("ij,ij->j", s.R, s.R))
    reset(s)
    if np.isfinite(diagonal).all() and diagonal.max() > 0:
        np.fill_diagonal(s.R, np.maximum(diagonal, diagonal.max() / math.sqrt(WORST_CONDITION)))


@np.errstate(all="ignore")
def set_gauss_newton(s: State) -> None:
    """H = J'J, plus a multiple of its diagonal."""
    J = s.derivatives[: s.sizes.terms]
    gram = J.T @ J
    lengths = np.sqrt(gram.diagonal())
    if not (np.isfinite(lengths).all() and lengths.max() > 0):
        set_identity(s.R)
        return
    ridge = np.where(lengths > 0, lengths * max(math.sqrt(s.damping), 1e-12), 1.0)
    R = np.linalg.qr(np.vstack([J, np.diag(ridge)]), mode="r")
    s.R[:] = R
    s.updates = 0


def update(s: State) -> None:
    """Learn the curvature along the step from the iterate to the trial point."""
    step, y = s.secant_s, s.query  # Nothing is being asked, so `query` is free.
    ys, sHs, yy = secant_pair(
        s.R, s.x, s.trial_x, s.g, s.trial_g, s.jacobian, s.trial_jacobian, s.mu, step, y
    )
    if not (0 < sHs < math.inf and yy < math.inf):
        s.events |= Event.SKIPPED_UPDATE
        return
    if ys < LEAST_CURVATURE * sHs:
        damp(s, step, y, ys, sHs)
    s.updates += 1
    if not update_factor(s.R, step, y) < WORST_CONDITION:
        reset_to_diagonal(s)


@np.errstate(all="ignore")
def damp(s: State, step: Reals, y: Reals, ys: float, sHs: float) -> None:
    """Powell's modification: move y towards Hs."""
    theta = (1 - LEAST_CURVATURE) * sHs / (sHs - ys)
    y[:] = theta * y + (1 - theta) * (s.R @ step @ s.R)
    s.events |= Event.DAMPED_UPDATE
