"""Where a solve's memory lies in the caller's arrays.

The State and each Part declare their own fields. Every integer has a counter to itself, in the
order of declaration. Room for reals is short, so those joined by "/" share a place. They are never
in use together: they belong to the two sets of rules, to a difference and a survey of the noise, to
a search with slopes and one without, or to the iterations and a check.

The FIXED fields and the ARRAYS never move. From those, a release with another layout goes on with a
paused solve as a warm start.
"""

from functools import lru_cache
from typing import NamedTuple

from ..buffers import fields
from ..buffers.table import Table
from ..qp.kept import kept_length

COUNTERS, SCALARS = 100, 40
FIXED_COUNTERS = "State.mark State.pending State.has_values State.is_rescaled State.major"
FIXED_SCALARS = "State.f State.f_unit"
SHARED_SCALARS = """
Elastic.gamma/Signs.first_violation
Progress.first_violation/Step.length
Progress.funnel/Interval.psi_low
Model.damping/Interval.low
Bracket.most/Interval.most/Line.h/Check.worst_error
Bracket.least/Interval.least/Line.too_short/Check.earlier_h
Bracket.best/Interval.x/Line.too_long
Bracket.best_value/Interval.psi_x/Line.slope/Trial.slope
Bracket.best_slope/Interval.slope_x/Interval.v/Line.error
Bracket.far/Interval.w/Line.curvature/Trial.curvature
Bracket.far_value/Interval.psi_w/Gradients.gain
Bracket.far_slope/Interval.slope_w/Interval.psi_v/Line.cancelled
Probe.h/Noise.length/Gradients.expected
Probe.first_offset/Noise.suspected_level/Survey.doubted_precision
Probe.second_offset/Noise.first_change
"""
# The arrays follow each other in this order, the integer ones in `iwork` and the rest in `work`.
ARRAYS = """
State.point State.multipliers State.side State.g State.values State.derivatives State.lower
State.upper State.trial_x Incumbent.x State.trial_values State.trial_derivatives/Factor.couplings
State.query State.wanted State.reply State.move/Factor.slopes/Gradients.step Merit.lam Merit.rho
Merit.slack Merit.slack_step Separable.diagonal/Order.rank/Factor.lengths/Gradients.residual
Intervals.constant/Factor.kinds State.x0 Intervals.forward/Factor.curvatures/Gradients.direction
Probe.slope/Noise.quartic Probe.curvature/Noise.quintic Check.earlier_slope Check.earlier_error
State.unit Scales.sensitivity Kept.factors
"""
TABLE = Table(FIXED_COUNTERS, FIXED_SCALARS + SHARED_SCALARS, ARRAYS)
lay_out = lru_cache(maxsize=64)(TABLE.lay_out)


class Part(fields.Part):
    """What one job remembers: `s[Merit]` is the Merit of the solve s. Only that job writes it."""

    def __init_subclass__(cls) -> None:
        TABLE.place(cls)


class Sizes(NamedTuple):
    n: int
    nclin: int
    ncnln: int
    terms: int = 1
    """Functions in the objective: one, or the terms of a sum of squares."""

    @property
    def linear(self) -> int:
        return self.n + self.nclin

    @property
    def total(self) -> int:
        return self.n + self.nclin + self.ncnln

    @property
    def functions(self) -> int:
        return self.terms + self.ncnln

    @property
    def kept(self) -> int:
        return kept_length(self.n, self.nclin + self.ncnln)
