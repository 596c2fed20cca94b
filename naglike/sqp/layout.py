"""Where a solve's memory lies in the caller's arrays. This is a file format: add, never move.

The State and each Part declare their own fields, and these tables place them. Fields joined by "/"
are never in use together: they belong to the two sets of rules, to a difference and a survey of the
noise, to a search with slopes and one without, or to the iterations and the check of a claim.
"""

from functools import lru_cache
from typing import NamedTuple

from ..buffers import fields
from ..buffers.table import Table
from ..qp.kept import kept_length

# A slot has an integer counter, which needs so many bits with its sign, and a real scalar.
SLOTS = """
slot | bits | counter                            | scalar
   0 |    7 | State.phase                        | State.f
   1 |    7 | State.objective_need               | State.trial_f
   2 |    7 | State.constraint_need              | State.last_step
   3 |   32 | State.major                        | Merit.penalty_floor
   4 |   32 | State.minors                       | Elastic.gamma/Signs.first_violation
   5 |   32 | State.evaluations                  | Merit.elastic_term
   6 |   13 | State.events                       | Merit.elastic_slope
   7 |    7 | State.has_values                   | Progress.first_violation/Step.length
   8 |    7 | State.has_feasible_point           | State.alpha
   9 |    7 | Progress.idle_iterations           | Bracket.most/Interval.most
  10 |   18 | Signs.poor_steps                   | Bracket.least/Interval.least
  11 |    7 | Start.retries                      | Merit.value
  12 |    7 | State.fallback                     | Merit.slope
  13 |    7 | Elastic.increases                  | Bracket.best/Interval.x
  14 |    7 | Bracket.trials/Interval.trials     | Bracket.best_value/Interval.psi_x
  15 |    7 | Recovery.escapes                   | Bracket.best_slope/Interval.slope_x/Interval.v
  16 |    7 | Differences.missing                | Bracket.far/Interval.w
  17 |    7 | Differences.central                | Bracket.far_value/Interval.psi_w
  18 |    7 | State.refreshing                   | Bracket.far_slope/Interval.slope_w/Interval.psi_v
  19 |    7 | Check.is_done                      | Model.damping/Interval.low
  20 |   32 | Check.wrong_row                    | Check.worst_error
  21 |    7 | Check.group                        | Probe.h/Noise.length
  22 |   16 | Probe.column/Noise.noisiest_row    | Probe.first_offset/Noise.suspected_level
  23 |    7 | Probe.attempt/Noise.samples        | Probe.second_offset/Noise.first_change
  24 |    7 | Probe.after_probe                  | Check.earlier_h
  25 |    7 | Probe.undefined_side               | Progress.funnel/Interval.psi_low
  26 |   32 | Check.checked_count                | Progress.least_residual/Interval.high
  27 |   32 | Check.correct_count                | State.precision
  28 |   32 | Check.worst_row                    | State.f_unit
  29 |   16 | Check.worst_column                 | Retreat.trapped/Signs.least_residual
  30 |    7 | Differences.narrowed               | Assumptions.groups
  31 |    7 | State.pending                      | State.first_f
  32 |   16 | Check.wrong_column                 | Best.violation
  33 |   32 | State.subproblems                  | Best.f
  34 |    7 | Model.is_fresh/Signs.slow_periods  |
  35 |    7 | Model.refusals/Interval.on_values  |
  36 |    7 | State.method                       |
  37 |    7 | Check.test                         | Scales.largest_change
  38 |    7 | State.is_rescaled                  | Check.suspected
  39 |    7 | Opinion.passes                     | Recovery.takeover/Step.curvature
"""
# While a claim is checked nothing searches or differences, so the check has their slots.
SLOTS += """\
   9 |      |                                    | Line.h
  10 |      |                                    | Line.too_short
  13 |      |                                    | Line.too_long
  14 |      | Line.tries                         | Line.slope/Trial.slope
  15 |      |                                    | Line.error
  16 |      |                                    | Line.curvature/Trial.curvature
  17 |      |                                    | Factor.coupled/Gradients.gain
  18 |      |                                    | Line.cancelled
  21 |      |                                    | Factor.column/Gradients.expected
  22 |      | Factor.row                         | Survey.doubted_precision
  23 |      | Factor.repeats/Gradients.steps     |
"""
# The counters are all taken, so small integers share the scalars that are left.
PACKED = """
slot | first bit | bits | field
  34 |         0 |    1 | Assumptions.are_tested
  34 |         1 |    1 | Noise.is_surveyed
  34 |         2 |    1 | Claim.is_refuted
  34 |         3 |    1 | Opinion.is_sought
  34 |         7 |    1 | Noise.is_new
  34 |         8 |    1 | Claim.doubts_multipliers
  34 |         9 |    1 | Retreat.is_made
  34 |        11 |    1 | Best.has_restarted
  35 |         0 |    8 | Claim.verdict
  35 |         8 |    8 | Ending.verdict
  35 |        16 |    8 | Best.verdict
  35 |        40 |    8 | Opinion.awaits_start
  36 |         0 |    8 | Noise.surveys
  36 |         8 |    8 | Noise.is_selective
  36 |        16 |    8 | Differences.absent
  36 |        24 |    4 | Claim.refutations
  36 |        28 |    1 | Claim.has_lead
  36 |        29 |    1 | Claim.is_measured
  36 |        30 |    1 | Baseline.is_feasible
  36 |        31 |    1 | Baseline.is_unseen
  36 |        32 |    1 | State.units_are_measured
  36 |        33 |    1 | Line.awaits_second
  36 |        34 |    1 | Survey.has_factor
  36 |        35 |    2 | Trial.aim
  36 |        37 |    4 | Trial.count
  36 |        41 |    1 | Scales.start_misleads
  36 |        42 |    2 | Survey.hairs
  36 |        44 |    2 | Trial.saddles
"""
# The arrays follow each other in this order, the integer ones in `iwork` and the rest in `work`.
ARRAYS = """
State.point State.multipliers State.side State.g State.values State.derivatives State.lower
State.upper State.trial_x Best.x State.trial_values State.trial_derivatives/Factor.couplings
State.query State.wanted State.reply State.move/Factor.slopes/Gradients.step Merit.lam Merit.rho
Merit.slack Merit.slack_step Separable.diagonal/Factor.lengths/Gradients.residual
Intervals.constant/Factor.kinds State.x0 Intervals.forward/Factor.curvatures/Gradients.direction
Probe.slope/Noise.quartic Probe.curvature/Noise.quintic Check.earlier_slope Check.earlier_error
State.unit Scales.sensitivity Kept.factors
"""
TABLE = Table(SLOTS, PACKED, ARRAYS)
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
