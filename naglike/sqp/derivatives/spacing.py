"""Looks for an interval over which one column's curvature can be measured."""

import math

import numpy as np

from ..protocol import Outcome, Phase
from ..state import State
from .probe import Probe, probe

# A second difference is trusted when rounding error makes up this much of it, at most, and is
# taken over an interval too wide when it makes up less (Gill, Murray, Saunders and Wright, 1983).
MOST_CANCELLATION, LEAST_CANCELLATION = 0.1, 0.001
ATTEMPTS = 3  # at an interval, for each variable


def begin_survey(s: State, then: Phase) -> Outcome:
    """Look for an interval over which the column's curvature can be measured."""
    s[Probe].count_attempt(is_first=True)
    return probe(s, default_interval(s), 2, then)


def default_interval(s: State) -> float:
    return 20 * math.sqrt(s.precision) * (1 + abs(s.trial_x.item(s[Probe].column)))


@np.errstate(all="ignore")
def relative_curvature(s: State, rows: slice = slice(None)) -> float:
    """The largest curvature among the wanted rows, over the error in their values."""
    error = s.precision * (1 + np.abs(s.trial_values[rows]))
    ratios = np.abs(s[Probe].curvature[rows]) / error
    return float(ratios.max(initial=0, where=s.wanted[rows] > 0))


def cancellation(s: State, h: float, rows: slice = slice(None)) -> float:
    """A second difference over h errs by 4 times the values' error, over h^2."""
    size = h * h * relative_curvature(s, rows)
    return 4 / size if size else math.inf


def curvature_is_lost(s: State, rows: slice = slice(None)) -> bool:
    return cancellation(s, s[Probe].first_offset, rows) > MOST_CANCELLATION


def continue_survey(s: State) -> Outcome | None:
    """Probe again, ten times wider or narrower. None once the interval is the best to be had."""
    h, first = s[Probe].h, default_interval(s)
    if s[Probe].attempt >= ATTEMPTS or abs(s[Probe].first_offset) < h / 2:
        return None
    if curvature_is_lost(s):
        factor, may_go_on = 10.0, h >= first
    else:  # A published run keeps an interval that is only just too wide.
        factor, may_go_on = 0.1, cancellation(s, h) < LEAST_CANCELLATION / 2 and h <= first
    if not may_go_on:
        return None
    s[Probe].count_attempt(is_first=False)
    return probe(s, factor * h, 2, Phase(s[Probe].after_probe))


def best_forward_interval(s: State) -> float:
    """The interval that balances truncation and rounding error, from the finished survey."""
    default = default_interval(s)
    if curvature_is_lost(s) or not relative_curvature(s) < math.inf:
        return default
    return max(2 / math.sqrt(relative_curvature(s)), 1e-5 * default)
