"""The made-up replies on which a copy of the engine runs ahead."""

import numpy as np

from ..linalg.matrices import times_vector
from ..sqp.curvature.factor import Factor, directions
from ..sqp.curvature.line import LOWEST, Line
from ..sqp.curvature.margins import VISIBLE
from ..sqp.engine import DIFFERENCING
from ..sqp.kernels.points import inner
from ..sqp.protocol import OBJECTIVE, UNKNOWN, Phase, Reals
from ..sqp.scaling.rescaling import per_function
from ..sqp.state import State
from ..sqp.step import hessian
from .questions import Answer, Question


def made_up(s: State, question: Question, last_derivatives: Reals | None) -> Answer:
    """The reply of smooth, well-scaled functions that agree with all that is known of them."""
    move, units = question.x / s.x_unit - s.x, per_function(s, s.unit, s.f_unit)
    size, reach = 1 + np.abs(s.values), 1 + np.abs(s.x)
    slopes = np.where(s.derivatives == UNKNOWN, np.outer(size, 1 / reach), s.derivatives)
    change = times_vector(slopes, move)
    supplied = slopes if last_derivatives is None else last_derivatives
    if s.phase == Phase.PROBED_COUPLING:
        change[:] = np.nan  # The engine takes this for no coupling.
    elif s.phase == Phase.PROBED_DIRECTION:
        if s.y is None:  # In a fit, straight terms give the curvature J'J.
            bend = s.settings.sense * gradient_change(s, move)
            change[0] += inner(bend, move) / 2
            slopes[0] += bend
        supplied = slopes * units[:, None] / s.x_unit
    elif s.phase in DIFFERENCING:
        change += size * np.sum((move / reach) ** 2) / 2
    elif s.y is None and s.settings.sense * change[0] < 0:
        change[s.rows(OBJECTIVE)] /= 2  # as it is at the lowest point of a parabola
    values = (s.values + change) * units
    return Answer(values[question.value_rows], supplied[question.derivative_rows])


def gradient_change(s: State, move: Reals) -> Reals:
    """Only in the variables that no earlier direction moves, so that it shows no coupling."""
    found, row = directions(s), s[Factor].row
    w = found.conjugate(s, row)
    own = np.where(found.Z[:row].any(axis=0), 0, w)
    own = own if own.any() else w
    bend: Reals = own * likely_curvature(s, w) * inner(move, w) / inner(w, w) / inner(own, w)
    return bend


def likely_curvature(s: State, w: Reals) -> float:
    """What the last try along w showed; or BFGS's, less if that has always been far too large."""
    line, factor = s[Line], s[Factor]
    if factor.repeats or (line.tries > 1 and abs(line.curvature) > VISIBLE * line.error):
        return line.curvature
    diagonal, earlier = hessian.diagonal(s), directions(s).Z[: factor.row]
    shares = np.abs(factor.curvatures[: factor.row]) / times_vector(earlier**2, diagonal)
    share = float(shares.max(initial=0))
    return inner(diagonal, w * w) * (share if 0 < share < LOWEST else 1.0)
