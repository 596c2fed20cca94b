"""No success may be worse than the caller's own start, if that is feasible."""

import math

import numpy as np

from ...linalg.matrices import times_vector
from ..curvature.margins import negligible_gain
from ..kernels.points import inner
from ..layout import Part
from ..protocol import CurvatureCheck
from ..state import State
from ..step.trial import take_values
from . import incumbent, settling
from .feasibility import is_inside


class Baseline(Part):
    is_feasible: bool  # `first_f` is then its value.
    is_unseen: bool  # It may be feasible, but the first point was another.


def note(s: State) -> None:
    """At the first iterate, which the crash may have moved off the start."""
    start, is_moved = s[Baseline], s.x.tolist() != s.x0.tolist()
    may_evaluate = s.settings.curvature_check != CurvatureCheck.NO
    start.is_unseen = is_moved and may_evaluate and is_inside(s, s.x0)
    start.is_feasible = not is_moved and not incumbent.excess_violation(s)


def may_be_better(s: State) -> bool:
    rise = s.f - s.first_f / s.f_unit
    return s[Baseline].is_unseen or (s[Baseline].is_feasible and 0 < rise > negligible_gain(s))


@np.errstate(all="ignore")
def is_better(s: State) -> bool:
    """From the reply at the start. Either point may owe a little to the tolerances."""
    f, start, linear = take_values(s), s[Baseline], s.sizes.linear
    point = np.concatenate([s.trial_x, times_vector(s.a, s.trial_x), s.trial_c])
    violations = np.maximum(s.lower - point, point - s.upper).clip(0)
    is_within = (violations * s.unit)[linear:] <= s.settings.nonlinear_tolerance
    start.is_unseen, start.is_feasible = False, math.isfinite(f) and bool(is_within.all())
    if not start.is_feasible:
        return False
    s.first_f = f * s.f_unit
    slacks = np.minimum(s.point - s.lower, s.upper - s.point).clip(0)
    owed = 2 * inner(np.abs(s.multipliers), violations + np.where(s.multipliers != 0, slacks, 0))
    return s.f - f > owed + negligible_gain(s) and settling.is_apart(s, s.f - f)
