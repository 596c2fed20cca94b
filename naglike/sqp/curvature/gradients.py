"""Finds the Newton step by conjugate gradients, preconditioned by BFGS's H, under a budget.

Each step costs one probe. It shows y = Hd too, and by Cauchy and Schwarz variable j has a curvature
of at least y_j^2 / d'Hd. A variable whose slope could hide a gain even so is then probed by itself.
"""

import math

import numpy as np

from ...buffers.table import RealArray
from ..kernels.points import inner
from ..layout import Part
from ..protocol import Outcome, Phase, Reals, Side
from ..state import State
from ..step import hessian, subproblem
from . import line
from .frame import Frame
from .line import Line
from .margins import VISIBLE, negligible_gain
from .replies import gradient_change, less_forces

MOST_STEPS = 10
DISTRUST = 1e6  # The gain that BFGS expects from here on may be this many times too small.
LITTLE_LEFT = 1e-2  # of the gain found: so little is left that the step is known


class Gradients(Part):
    steps: int
    gain: float
    expected: float  # twice the gain that BFGS expects from the residual; inf along one variable
    step = RealArray("n")
    residual = RealArray("n")  # the Lagrangian's gradient after that step
    direction = RealArray("n")


def frame_of(s: State) -> Frame:
    if not isinstance(s.scratch, Frame):
        s.scratch = Frame(s)
    return s.scratch


def begin(s: State, frame: Frame) -> Outcome:
    cg, s.scratch = s[Gradients], frame
    cg.steps, cg.gain, cg.step[:] = 0, 0.0, 0
    cg.residual[:] = less_forces(s, s.g, s.multipliers * frame.is_held)
    cg.direction[:] = precondition(s, cg.residual)
    cg.expected = -inner(cg.residual, cg.direction)
    return probe(s)


@np.errstate(all="ignore")
def precondition(s: State, gradient: Reals) -> Reals:
    """The free move that BFGS would make. What holds the point is taken out of the gradient."""
    is_held, size = frame_of(s).is_held, float(np.abs(gradient / hessian.diagonal(s)).max())
    if not 1e-280 < size < math.inf:
        return np.zeros_like(gradient)
    lower = np.where(is_held | (s.point <= s.lower), 0, -math.inf)
    upper = np.where(is_held | (s.point >= s.upper), 0, math.inf)
    side = np.where(is_held & (s.side > Side.INACTIVE), Side.EQUALITY, Side.INACTIVE)
    move, multipliers = subproblem.within_cone(s, gradient / size, s.R, lower, upper, side)
    gradient[:] = less_forces(s, gradient, size * multipliers * is_held)
    move[: s.sizes.n] = move[: s.sizes.n].clip(lower[: s.sizes.n], upper[: s.sizes.n])
    return size * move[: s.sizes.n]


def probe(s: State) -> Outcome:
    cg = s[Gradients]
    if not 0 < -inner(cg.residual, cg.direction) < math.inf:
        return Phase.CURVATURE_KNOWN
    guess = hessian.times(s, cg.direction)[1]
    return (
        line.begin(s, frame_of(s), cg.direction, guess, Phase.PROBED_STEP) or Phase.CURVATURE_KNOWN
    )


@np.errstate(all="ignore")
def probed(s: State) -> Outcome:
    cg, found = s[Gradients], s[Line]
    if request := line.take_reply(s, frame_of(s), cg.direction, Phase.PROBED_STEP):
        return request
    if not found.h:
        return Phase.CURVATURE_KNOWN
    fall, curvature = -inner(cg.residual, cg.direction), abs(found.curvature)
    alpha = fall / max(curvature, 10 * found.error, 1e-300)
    cg.step += alpha * cg.direction
    cg.gain, cg.steps = cg.gain + alpha * fall / 2, cg.steps + 1
    if cg.steps == MOST_STEPS or not found.curvature > VISIBLE * found.error:
        return Phase.CURVATURE_KNOWN
    before = cg.residual.copy()
    cg.residual += alpha / found.h * gradient_change(s)
    move = precondition(s, cg.residual)
    expected, negligible = -inner(cg.residual, move), negligible_gain(s)
    # What each variable could gain by itself, at the least curvature that this probe allows it.
    hidden = np.nan_to_num(alpha * fall / 2 * (cg.residual / (cg.residual - before)) ** 2)
    hidden[frame_of(s).is_held[: s.sizes.n]] = 0
    if cg.expected < math.inf and hidden.max() > max(negligible, cg.gain / LITTLE_LEFT):
        cg.direction[:], cg.expected = alone(s, int(hidden.argmax())), math.inf
    elif expected * DISTRUST > negligible and expected > LITTLE_LEFT * cg.gain:
        cg.direction[:], cg.expected = move + expected / cg.expected * cg.direction, expected
    else:
        return Phase.CURVATURE_KNOWN
    return probe(s)


def alone(s: State, j: int) -> Reals:
    """Downhill along one variable, with any others that must follow it."""
    frame, gradient = frame_of(s), np.zeros(s.sizes.n)
    gradient[j] = s[Gradients].residual[j]
    is_free = not frame.rates(gradient)[frame.is_held].any() and frame.room(gradient)[1] > 0
    return -gradient if is_free else precondition(s, gradient)
