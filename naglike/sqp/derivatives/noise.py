"""Measures the noise in the functions, when it may be what bars progress.

The functions are sampled at equal steps along a line. Two combinations of the samples, in each of
which any cubic cancels, then hold only noise (after More and Wild, 2011). Values that are rounded
may not change at all over short steps, so the steps grow until they do.
"""

import math

import numpy as np

from ...buffers.fields import Count, Part
from .. import descent, rescaling, scales
from ..protocol import OBJECTIVE, VALUES, Inquiry, Outcome, Phase, Reals, Verdict
from ..state import State
from . import differences, nearby
from .differences import Differences
from .probe import Probe

# The orthonormal polynomials of degrees 4 and 5 on 7 points.
CONTRASTS = np.array([[3, -7, 1, 6, 1, -7, 3], [-1, 4, -5, 0, 5, -4, 1]]) / np.sqrt([[154], [84]])
SAMPLES = CONTRASTS.shape[1]
LEAD = 30  # steps before the first sample, so that a kink at the iterate does not pass for noise
SHORTEST, LONGEST, GROWTH = 2e-5, 1.0, 30.0  # the line's length, relative to 1 + |x|
SMOOTH = 20.0
BOUND = 3.0  # on the error, over its standard deviation
NEWS = 30.0  # a change in the precision that is worth starting again for
LOUDEST = 1e-3  # More than this is a jump in a function, not noise.
MOST_SURVEYS = 6


class Noise(Part):
    surveys = Count(36)


def is_suspected(s: State, verdict: int) -> bool:
    is_estimated = s[Differences].missing
    if verdict == Verdict.OPTIMAL and not (is_estimated and are_estimates_odd(s)):
        return False
    if not is_estimated and (verdict or s.fallback != Verdict.NO_PROGRESS):
        return False
    return s[Noise].surveys < MOST_SURVEYS and s.is_first(Inquiry.NOISE)


def are_estimates_odd(s: State) -> bool:
    """Rounding shows as no slope at all. Noise shows as wild slopes, which inflate F's size."""
    return differences.has_dead_column(s) or descent.rests_on_size(s)


def was_found(s: State) -> bool:
    return s.precision > s.settings.precision


def survey(s: State) -> Outcome:
    s[Noise].surveys += 1
    return sample_line(s, SHORTEST)


def sample_line(s: State, length: float, suspected: float = 0.0) -> Outcome:
    s[Probe].first_offset = suspected
    nearby.scatter(s, length, s.trial_x)
    s[Probe].begin_sums(length)
    return next_sample(s)


def next_sample(s: State) -> Outcome:
    s.query[:] = s.x + (LEAD + s[Probe].attempt + 1) / (LEAD + SAMPLES) * (s.trial_x - s.x)
    s.query.clip(s.lower[: s.sizes.n], s.upper[: s.sizes.n], out=s.query)
    s.wanted.fill(1)
    return s.ask_for(
        VALUES if s.settings.sense else 0, VALUES if s.sizes.ncnln else 0, Phase.NOISE_SAMPLE
    )


@np.errstate(all="ignore")
def sampled(s: State) -> Outcome:
    probe, change = s[Probe], s.reply - s.values
    if not s.settings.sense:
        change[0] = 0
    if not np.isfinite(change).all():
        return Phase.CONFIRM
    is_still = (not change[s.rows(OBJECTIVE)].any() and s.settings.sense) or not change.any()
    if is_still and not probe.attempt and not probe.first_offset:
        return sample_line(s, GROWTH * probe.h) if GROWTH * probe.h < LONGEST else Phase.CONFIRM
    if not probe.attempt:
        probe.second_offset = change.item(probe.column) if probe.first_offset else 0.0
    probe.add_to_sums(change, *CONTRASTS[:, probe.attempt])
    if probe.attempt < SAMPLES:
        return next_sample(s)
    # What is left of a smooth function is far larger in the first sum than in the second.
    is_smooth = (np.abs(probe.slope) > SMOOTH * np.abs(probe.curvature)) & (probe.curvature != 0)
    is_smooth &= not probe.first_offset
    deviation = np.where(is_smooth, 0.0, np.hypot(probe.slope, probe.curvature) / math.sqrt(2))
    deviation *= rescaling.per_function(s, s.unit, s.f_unit)
    is_new = s[Differences].missing and not was_found(s)
    levels = levels_of(s, deviation, 1.0 if not is_new else modest_unit(s))
    if probe.first_offset:
        is_level = change.item(probe.column) == probe.second_offset
        return second_look(s, math.inf if is_level else float(levels[probe.column]), is_new)
    found = max(float(levels.max()), s.settings.precision)
    if probe.h > SHORTEST or is_smooth.any():  # Neither is a sign of less noise.
        found = max(found, s.precision)
    if found > LOUDEST or 1 / NEWS < found / s.precision < NEWS:
        if is_smooth.any() and probe.h == SHORTEST:  # Noise too looks smooth, one time in thirty.
            return sample_line(s, SHORTEST / 3)
        if not was_found(s) and differences.has_dead_column(s) and GROWTH * probe.h < LONGEST:
            return sample_line(s, GROWTH * probe.h)
        s[Noise].surveys += 2  # Two surveys with no news are enough.
        return Phase.CONFIRM
    if found < s.precision:
        return declare(s, found, False)
    probe.column = int(levels.argmax())
    return sample_line(s, probe.h / GROWTH, found)


def second_look(s: State, level: float, is_new: bool) -> Outcome:
    found = s[Probe].first_offset
    if level > found / 100:
        return declare(s, found, is_new)
    s[Noise].surveys += 2
    return Phase.CONFIRM


def declare(s: State, precision: float, is_new: bool) -> Outcome:
    if is_new:
        scales.forget_steps(s)
        rescaling.restore(s)
    s.precision = precision
    return Phase.NOISE_FOUND


def modest_unit(s: State) -> float:
    """F's unit, cut to what its value alone would justify, over the present one."""
    return min(1.0, max(1 / s.f_unit, abs(s.f)))


def levels_of(s: State, deviation: Reals, f_ratio: float = 1.0) -> Reals:
    """`deviation` is in the caller's units. F's unit is taken to be `f_ratio` times what it is."""
    values = np.fmax(np.abs(s.values), np.abs(s.reply)) * rescaling.per_function(s, s.unit, s.f_unit)
    sizes = values + rescaling.per_function(s, s.unit, s.f_unit * f_ratio)
    return BOUND * deviation / sizes
