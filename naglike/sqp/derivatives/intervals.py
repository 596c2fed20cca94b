"""Chooses each variable's difference interval at the first iterate, and finds constant elements.

A column with no measurable curvature may still depend on other variables, as that of x1 x2 does.
It counts as constant only if its slope is the same at a second point, where every variable has
moved. The estimates go to `derivatives`, so `trial_derivatives` still shows what was unknown.
"""

import numpy as np

from ...buffers.table import IntegerArray, RealArray
from ..layout import Part
from ..protocol import GROUPS, UNKNOWN, Outcome, Phase
from ..state import State
from ..step.trial import return_to_iterate
from . import nearby
from .probe import (
    Probe,
    ask_wanted,
    probe,
    reply_is_defined,
    turn_to,
    want_next_unknown_column,
)
from .spacing import (
    begin_survey,
    best_forward_interval,
    continue_survey,
    curvature_is_lost,
    default_interval,
)


class Intervals(Part):
    forward = RealArray("n")  # relative to 1 + |x|
    constant = IntegerArray("n")  # the groups whose unknown elements in a column are constant


def forget_constants(s: State) -> None:
    s[Intervals].constant[:] = 0


def forget_intervals(s: State) -> None:
    forget_constants(s)
    s[Intervals].forward[:] = 0


def choose_intervals(s: State) -> Outcome:
    turn_to(s, -1)
    forget_constants(s)
    return next_column(s)


def next_column(s: State) -> Outcome:
    if want_next_unknown_column(s):
        return begin_survey(s, then=Phase.CHOOSE_INTERVAL)
    if not s[Intervals].constant.any():
        return finish(s)
    nearby.scatter(s, nearby.SHORT_MOVE, s.query)
    s.wanted[:] = (s.trial_derivatives == UNKNOWN).any(axis=1)
    return ask_wanted(s, then=Phase.SHIFTED_POINT)


def choose_interval(s: State) -> Outcome:
    if (again := continue_survey(s)) is not None:
        return again
    j = s[Probe].column
    forward = best_forward_interval(s)
    s[Intervals].forward[j] = forward / (1 + abs(s.x.item(j)))
    if s.observer:
        s.observer.interval_chosen(s, forward)
    np.copyto(s.derivatives[:, j], s[Probe].slope, where=s.wanted > 0)
    for group in GROUPS:
        rows = s.rows(group)
        if s[Probe].first_offset and s.wanted[rows].any() and curvature_is_lost(s, rows):
            s[Intervals].constant[j] |= group
    return next_column(s)


def shifted_point(s: State) -> Outcome:
    if not reply_is_defined(s):
        s[Intervals].constant[:] = 0
        return finish(s)
    s.trial_x[:], s.trial_values[:] = s.query, s.reply
    turn_to(s, -1)
    return next_candidate(s)


def next_candidate(s: State) -> Outcome:
    while want_next_unknown_column(s):
        for group in GROUPS:
            if not group & s[Intervals].constant[s[Probe].column]:
                s.wanted[s.rows(group)] = 0
        if s.wanted.any():
            return probe(s, 100 * default_interval(s), 1, then=Phase.CONFIRM_CONSTANT)
    return finish(s)


@np.errstate(all="ignore")
def confirm_constant(s: State) -> Outcome:
    j = s[Probe].column
    noise = 4 * s.precision * (1 + np.abs(s.values)) / s[Probe].h
    varies = (s.wanted > 0) & ~(np.abs(s[Probe].slope - s.derivatives[:, j]) <= noise)
    for group in GROUPS:
        if varies[s.rows(group)].any():
            s[Intervals].constant[j] &= ~group
    return next_candidate(s)


def finish(s: State) -> Outcome:
    return_to_iterate(s)
    return Phase.ESTIMATED
