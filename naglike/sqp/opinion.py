"""The second opinion: a pass of the adaptive rules in estimated units.

A solve begins in the caller's units. The estimates of `scales.py` are only guesses, so they get a
pass only when the caller's units are failing, or to test a success. Every such pass ends by
returning to the caller's units, where `verdict.py` judges its point and `best.pyx` has kept the
one that it must beat.
"""

import math

import numpy as np

from ..buffers.fields import Integer, Part
from . import best, rescaling, scales
from .derivatives import differences
from .extents import extents
from .protocol import Inquiry
from .state import State

MOST_PASSES = 12
PATIENCE = 10  # iterations, and one more for each variable


class Opinion(Part):
    passes = Integer(39)  # the first included


def begin(s: State) -> None:
    s[Opinion].passes = 1


def is_slow(s: State) -> bool:
    """True now and then, once a well scaled problem would probably have been solved."""
    return (s.last_step < 1e-5 and s.last_step * np.abs(s.p).max() < 1e-5) or s.major % (PATIENCE + s.sizes.n) == 0


def are_differences_blind(s: State) -> bool:
    if not differences.are_stale(s):
        return False
    return extents(s, abs(s.f)).too_small * math.sqrt(s.precision) > 1e-2


def seek(s: State, verdict: int = 0, is_stuck: bool = True) -> bool:
    """Change to estimated units, for a restart. False if they have had their say.

    `verdict` is the success that is to be tested.
    """
    is_blind = are_differences_blind(s)
    if s[Opinion].passes >= MOST_PASSES or not (s.is_first(Inquiry.UNITS) or (is_blind and s.rescalings)):
        return False
    s[Opinion].passes += 1
    was_feasible = not best.excess_violation(s)
    if verdict:
        best.keep(s, verdict)
    scales.fit_units(s, is_stuck, is_blind)
    if was_feasible and best.excess_violation(s):  # The best point may be no more feasible.
        best.keep(s, verdict)
    return True


def close(s: State) -> None:
    if s.rescalings:
        s.is_first(Inquiry.UNITS)
        rescaling.restore(s)
