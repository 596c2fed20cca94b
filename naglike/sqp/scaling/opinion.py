"""The second opinion: a pass of the adaptive rules in estimated units.

A solve begins in the caller's units. Estimated ones are only guesses, so they get a pass, which is
a run of the method from a restart, only when the caller's units are failing or to test a success.
Its last point is judged in the caller's units. `best.pyx` keeps the one that it must beat.
"""

import math

import numpy as np

from ..derivatives import differences, nearby
from ..layout import Part
from ..protocol import Reals
from ..state import State
from . import factors, rescaling
from .sizes import Scales

MOST_PASSES = 12
PATIENCE = 10  # iterations that may go badly before something is done
TINY_STEP = 1e-4  # a step length, or a relative move, that shows no progress
FAR = 100.0  # a move, over 1 + |x| at the start
RESTORATION_UNIT = 4.0**20  # of F, over its size, so that only the constraints count
COARSE = 1e-2  # a difference interval, over its variable's size


class Opinion(Part):
    passes: int  # the first included
    awaits_start: bool  # The next pass begins once the start has been evaluated again.
    is_sought: bool  # at this iterate

    def leave_iterate(self) -> None:
        self.is_sought = False


def begin(s: State) -> None:
    s[Opinion].passes = 1


def patience(s: State) -> int:
    """BFGS also needs an iteration for each variable."""
    return PATIENCE + s.sizes.n


def is_slow(s: State) -> bool:
    """True now and then, once a well scaled problem would probably have been solved; and after a
    step that the search had to cut to almost nothing."""
    if s.last_step < TINY_STEP and s.last_step * np.abs(s.p).max() < TINY_STEP:
        return True
    return s.major % patience(s) == 0


def has_small_variable(s: State, interval: float) -> bool:
    """Whether there are differences, and some variable seems small beside this interval."""
    return differences.are_used(s) and interval > COARSE * factors.smallest_size(s)


def are_differences_coarse(s: State) -> bool:
    """Near zero a variable may only seem small, so its difference must also change a lot."""
    if not differences.are_used(s):
        return False
    interval, slopes = math.sqrt(s.precision), np.abs(s.derivatives).max(axis=1)
    is_steep = (interval * slopes > COARSE * (1 + np.abs(s.values))).any()
    return bool(is_steep) and has_small_variable(s, interval)


def seek(s: State) -> bool:
    """Change to estimated units, for a restart. False if they have had their say at this point.

    Coarse differences give a poor estimate, which may be made again from better ones.
    """
    is_coarse = are_differences_coarse(s)
    if s[Opinion].passes >= MOST_PASSES or not s.settings.allows_rescue:
        return False
    if s[Opinion].is_sought and not (is_coarse and s.is_rescaled):
        return False
    s[Opinion].passes, s[Opinion].is_sought = s[Opinion].passes + 1, True
    factors.fit_units(s, is_coarse)
    return True


def take_measured(s: State, size: Reals, change: float) -> None:
    """Change to units that a measured curvature gives: F changes so much over these sizes.

    That is a pass too, and outdates what the steps before it showed.
    """
    s[Opinion].passes = min(s[Opinion].passes + 1, MOST_PASSES)
    s[Scales].sensitivity[:], s[Scales].largest_change = change / size, 0
    s[Scales].start_misleads = True
    factors.take_sizes(s, size, change)
    s.units_are_measured = True


def prefers_start(s: State) -> bool:
    """Whether to seek the first opinion from the caller's start, which is then the trial point.

    Steps in unfit units may have thrown x far away, or uphill, into another basin.
    """
    opinion, moves = s[Opinion], np.abs(s.x - s.x0) / (1 + np.abs(s.x0))
    if opinion.passes > 1 or opinion.awaits_start or not s.major:
        return False
    if (s.f > s.first_f or moves.max() > FAR) and factors.is_badly_scaled(s):
        opinion.awaits_start = nearby.nearest_to(s, s.x0, s.trial_x)
    return bool(opinion.awaits_start)


def seek_at_start(s: State) -> bool:
    """True if the iterate is the start that `prefers_start` asked for."""
    if not s[Opinion].awaits_start or s[Opinion].passes > 1:
        return False
    s[Scales].sensitivity[:] = 0
    s[Opinion].is_sought = False
    return seek(s)


def begin_restoration(s: State) -> bool:
    """Change to units in which F is nothing, so that the steps only restore the constraints.

    False if it is nothing already, or if its unit would soon overflow.
    """
    is_futile = abs(s.f) < 1 / math.sqrt(RESTORATION_UNIT) or s.f_unit > 1 / factors.LEAST_UNIT
    if is_futile or not s.settings.allows_rescue:
        return False
    factors.fit_units(s, is_coarse=False)
    rescaling.change(s, np.ones(s.sizes.total), RESTORATION_UNIT)
    return True


def close(s: State) -> None:
    """Return to the caller's units."""
    if s.is_rescaled:
        s[Opinion].is_sought = True
        rescaling.restore(s)


def give_up(s: State) -> None:
    """The pass has failed. The caller's units may yet need one more, but not many."""
    s[Opinion].passes = max(s[Opinion].passes, MOST_PASSES - 1)
    close(s)
