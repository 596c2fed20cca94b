"""Measures the noise in the functions, when it may be what bars progress.

The functions are sampled at equal steps along a line. Two combinations of the samples, in each of
which any cubic cancels, then hold only noise (after More and Wild, 2011). Values that are rounded
may not change at all over short steps, so the steps grow until they do.

A function that curves sharply leaves something in the sums too, but far less on a shorter line.
So noise is declared only if it does not fade in that way along a second line.
"""

import math

import numpy as np

from ...buffers.table import RealArray
from ..kernels.points import clip_to_bounds
from ..layout import Part
from ..protocol import OBJECTIVE, VALUES, Mask, Outcome, Phase, Reals, Reason, Verdict
from ..scaling import factors, rescaling
from ..scaling.sizes import Scales
from ..state import State
from . import differences, nearby
from .differences import Differences
from .nearby import SECOND_LOOK

# The orthonormal polynomials of degrees 4 and 5 on 7 points.
CONTRASTS = np.array([[3, -7, 1, 6, 1, -7, 3], [-1, 4, -5, 0, 5, -4, 1]]) / np.sqrt([[154], [84]])
SAMPLES = CONTRASTS.shape[1]
LEAD = 30  # steps before the first sample, so that a kink at the iterate does not pass for noise
SHORTEST_LINE, LONGEST_LINE = 2e-5, 1.0  # the line's length, relative to 1 + |x|
SMOOTH = 20.0  # A smooth function leaves this many times more in the first sum than in the second.
BOUND = 3.0  # on the error, over its standard deviation
LEAST_RISE = 30.0  # a change in the precision that is worth starting again for
WILD_SLOPE = 100.0  # its change over a typical move, beside any that F has shown
MOST_NOISE = 1e-3  # More than this is a jump in a function, not noise.
FADED = 1e-8, 1e-2  # On the shorter line, curvature leaves 1e-6 of what it did, and noise all.
# A survey that finds nothing counts for this many more, so two such are enough.
MOST_SURVEYS, EMPTY_SURVEY_COST = 6, 2


class Noise(Part):
    surveys: int
    is_selective: bool  # The line moves only the variables that have changed nothing.
    is_surveyed: bool  # at this iterate
    is_new: bool  # It was found at this iterate.
    # The line being sampled, and the two combinations of its samples so far.
    length: float
    samples: int
    quartic = RealArray("functions")
    quintic = RealArray("functions")
    # What a second line must bear out. The level is zero on a first line.
    suspected_level: float
    noisiest_row: int
    first_change: float

    def leave_iterate(self) -> None:
        self.is_surveyed = self.is_new = False


def is_suspected(s: State, verdict: int) -> bool:
    """At a success, only if the differences look odd. Exact derivatives have no noise, so with
    them only a failed search can be put down to it."""
    if not differences.are_used(s) and (
        verdict or s.reason not in (Reason.NO_DESCENT, Reason.CONVERGED)
    ):
        return False
    if verdict == Verdict.OPTIMAL and not are_differences_odd(s):
        return False
    return s[Noise].surveys < MOST_SURVEYS and not s[Noise].is_surveyed


@np.errstate(all="ignore")
def are_differences_odd(s: State) -> bool:
    """Rounding shows as no slope at all, and noise as slopes far steeper than F has ever been.

    Estimated sizes would shrink to suit such slopes, so a move is taken to be 1 + |x|, here or
    at the start. Until a step has been taken, nothing at all bears the slopes out.
    """
    if not s.major or differences.has_zero_column(s):
        return True
    moves = 1 + np.maximum(np.abs(s.x), np.abs(s.x0))
    changes = np.maximum(np.abs(s.g), s[Scales].sensitivity) * moves
    seen = 1 / s.f_unit + abs(s.f) + s[Scales].largest_change
    return bool(changes.max() > WILD_SLOPE * seen)


def was_found(s: State) -> bool:
    return s.precision > s.settings.precision


def narrow(s: State) -> Outcome:
    """Narrower differences may show rounding that the last survey missed, so it does not count."""
    s[Noise].is_surveyed = False
    s[Noise].surveys = max(s[Noise].surveys - 1 - EMPTY_SURVEY_COST, 0)
    return differences.narrow(s)


def survey(s: State) -> Outcome:
    noise = s[Noise]
    noise.surveys, noise.is_surveyed, noise.is_selective = noise.surveys + 1, True, False
    return sample_line(s, SHORTEST_LINE)


def sample_line(s: State, length: float, suspected_level: float = 0.0) -> Outcome:
    held = np.count_nonzero(s.derivatives, axis=0) > 0 if s[Noise].is_selective else None
    nearby.scatter(s, length, s.trial_x, held)
    if s.units_are_measured:
        s.trial_x[:] = s.x + (s.trial_x - s.x) / math.sqrt(1 + np.abs(s.x).max())
    noise = s[Noise]
    noise.length, noise.samples, noise.suspected_level = length, 0, suspected_level
    noise.quartic[:] = noise.quintic[:] = 0
    return next_sample(s)


def next_sample(s: State) -> Outcome:
    s.query[:] = s.x + (LEAD + s[Noise].samples + 1) / (LEAD + SAMPLES) * (s.trial_x - s.x)
    clip_to_bounds(s, s.query)
    s.wanted.fill(1)
    objective, constraints = VALUES if s.settings.sense else 0, VALUES if s.sizes.ncnln else 0
    return s.ask_for(objective, constraints, then=Phase.NOISE_SAMPLE)


@np.errstate(all="ignore")
def sampled(s: State) -> Outcome:
    noise, change = s[Noise], s.reply - s.values
    if not s.settings.sense:
        change[0] = 0
    if not np.isfinite(change).all():
        return Phase.END_PASS
    watches_objective = s.settings.sense and not s[Noise].is_selective
    is_still = not (change[s.rows(OBJECTIVE)] if watches_objective else change).any()
    if not noise.samples and noise.suspected_level:
        noise.first_change = change.item(noise.noisiest_row)
    elif not noise.samples and is_still:
        longer = SECOND_LOOK * noise.length
        return sample_line(s, longer) if longer < LONGEST_LINE else Phase.END_PASS
    noise.quartic += CONTRASTS[0, noise.samples] * change
    noise.quintic += CONTRASTS[1, noise.samples] * change
    noise.samples += 1
    if noise.samples < SAMPLES:
        return next_sample(s)
    return judge_second_line(s, change) if noise.suspected_level else judge_first_line(s)


def judge_first_line(s: State) -> Outcome:
    noise = s[Noise]
    is_smooth = (np.abs(noise.quartic) > SMOOTH * np.abs(noise.quintic)) & (noise.quintic != 0)
    levels = np.where(is_smooth | is_rounding_of_x(s), 0.0, relative_errors(s))
    found = max(float(levels.max()), s.settings.precision)
    if noise.length == SHORTEST_LINE and not is_smooth.any() and LEAST_RISE * found <= s.precision:
        s.precision, noise.is_new = found, True  # What was found before is not here.
        return Reason.NOISE
    if LEAST_RISE * s.precision <= found <= MOST_NOISE:
        noise.noisiest_row = int(levels.argmax())
        return sample_line(s, noise.length / SECOND_LOOK, found)
    if is_smooth.any() and noise.length == SHORTEST_LINE:  # So is noise, one time in thirty.
        return sample_line(s, SHORTEST_LINE / 3)
    may_lengthen = SECOND_LOOK * noise.length < LONGEST_LINE
    if may_lengthen and not was_found(s) and differences.has_zero_column(s):
        s[Noise].is_selective = True  # Over so long a line, the others would show their curvature.
        return sample_line(s, SECOND_LOOK * noise.length)
    return found_nothing(s)


def is_rounding_of_x(s: State) -> Mask:
    """Measured units can be so small beside x that the samples are visibly unevenly spaced."""
    move = np.abs(s.trial_x - s.x).max()
    unevenness = math.ulp(np.abs(s.x).max()) / move if s.units_are_measured and move else 0.0
    deviation = np.hypot(s[Noise].quartic, s[Noise].quintic)
    return deviation < BOUND * unevenness * np.abs(s.reply - s.values)


def judge_second_line(s: State, change: Reals) -> Outcome:
    """A function that is rounded, or has a term that is, may stay on one step all along it."""
    level, row = s[Noise].suspected_level, s[Noise].noisiest_row
    is_level = change[row] == s[Noise].first_change
    has_faded = FADED[0] * level < max(relative_errors(s)[row], s.precision) < FADED[1] * level
    if has_faded and not is_level:
        return found_nothing(s)
    if has_differenced_noise(s):
        factors.forget_steps(s)
        rescaling.restore(s)
    s.precision, s[Noise].is_new = level, True
    return Reason.NOISE


def found_nothing(s: State) -> Outcome:
    s[Noise].surveys += EMPTY_SURVEY_COST
    return Phase.END_PASS


def has_differenced_noise(s: State) -> bool:
    """Whether any noise has gone into differences, and so into the estimated sizes and units."""
    return bool(s[Differences].missing) and not was_found(s)


def relative_errors(s: State) -> Reals:
    """Of each function along the line, beside its value and its unit."""
    f_unit = min(s.f_unit, max(1.0, abs(s.f) * s.f_unit)) if has_differenced_noise(s) else s.f_unit
    units = rescaling.per_function(s, s.unit, f_unit) / rescaling.per_function(s, s.unit, s.f_unit)
    deviation = np.hypot(s[Noise].quartic, s[Noise].quintic) / math.sqrt(2)
    errors: Reals = BOUND * deviation / (np.fmax(np.abs(s.values), np.abs(s.reply)) + units)
    return errors
