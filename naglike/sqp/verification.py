"""Checks the supplied derivatives at the first iterate: the constraints', then the objective's.

The cheap check takes one difference along a scattered direction. It condemns nothing: when it
fails, the elements are checked one by one. An element that shares no figure with its estimate is
a suspect, and is wrong only if none of three further tests puts the blame on the estimate:

    a second interval        disagrees with the first if the values are noisy, or have a kink
    the element next door    is very different if the slope turns within the interval
    a wide interval          agrees with the element if the values are rounded into steps
"""

import math

import numpy as np

from .differences import GROUPS, withdraw_assumed_zeros
from .kernels.points import all_finite, directional_errors, scatter_from
from .probe import (
    begin_survey,
    best_forward_interval,
    continue_survey,
    coordinate,
    default_interval,
    probe,
)
from .protocol import (
    CONSTRAINTS,
    DERIVATIVES,
    NOTHING,
    OBJECTIVE,
    UNKNOWN,
    VALUES,
    Mask,
    Outcome,
    Phase,
    Reals,
    Verdict,
)
from .state import State

NO_FIGURE = 0.1  # a relative error beyond this leaves no figure correct
STEADY = 0.01  # how much of its error an element may change by, over the interval
WIDE_INTERVAL = 0.03  # relative to 1 + |x|


def next_group(s: State) -> Outcome:
    if s.group == 0 and s.sizes.ncnln:
        s.group = CONSTRAINTS
    elif s.group != OBJECTIVE and s.settings.sense:
        s.group = OBJECTIVE
    else:
        return Verdict.WRONG_DERIVATIVES if s.wrong_row else Phase.PREPARE
    return ask_along_direction(s)


def step_size(s: State) -> float:
    return s.settings.forward_interval or math.sqrt(s.settings.precision)


def ask_along_direction(s: State) -> Outcome:
    scatter_from(s.x, step_size(s), s.lower, s.upper, s.query)
    if s.group & s.missing:
        unknown = s.derivatives[s.rows(s.group)] == UNKNOWN
        if unknown.all():
            return Phase.CHECK
        np.copyto(s.query, s.x, where=unknown[~unknown.all(axis=1)].any(axis=0))
        if np.array_equal(s.query, s.x) and not s.group & s.settings.check_elements:
            return Phase.CHECK
    s.wanted.fill(1)
    return ask_group(s, VALUES, then=Phase.CHECK_DIRECTION)


def ask_group(s: State, need: int, then: Phase) -> Outcome:
    if s.group == OBJECTIVE:
        return s.ask_for(need, NOTHING, then)
    return s.ask_for(NOTHING, need, then)


def check_direction(s: State) -> Outcome:
    rows, size = s.rows(s.group), step_size(s)
    reply, errors = s.reply[rows], s.slope[rows]
    suspect = directional_errors(
        s.x, s.query, s.values[rows], reply, s.derivatives[rows], size, s.settings.precision, errors
    )
    if suspect and withdraw_assumed_zeros(s, s.group):
        return ask_along_direction(s)
    if s.observer and all_finite(reply):
        s.observer.direction_checked(s, errors, suspect, size)
    if not (suspect or s.group & s.settings.check_elements):
        return Phase.CHECK
    s.checked_count = s.correct_count = s.worst_row = s.worst_column = 0
    s.worst_error = 0.0
    s.column = columns(s).start - 1
    return next_column(s)


def columns(s: State) -> range:
    settings = s.settings
    if not settings.check_elements:
        return range(s.sizes.n)
    return settings.objective_columns if s.group == OBJECTIVE else settings.constraint_columns


def next_column(s: State) -> Outcome:
    rows = s.rows(s.group)
    for j in range(s.column + 1, columns(s).stop):
        s.column, s.wanted[:] = j, 0
        s.wanted[rows] = s.derivatives[rows, s.column] != UNKNOWN
        if s.wanted.any():
            if given := s.settings.forward_interval:
                s.attempt = 1
                return probe(s, given * (1 + abs(s.x.item(s.column))), 2, Phase.CHECK_COLUMN)
            return begin_survey(s, then=Phase.CHECK_COLUMN)
    if s.observer:
        s.observer.group_checked(s, columns(s))
    return Phase.CHECK


@np.errstate(all="ignore")
def discrepancy(s: State) -> tuple[Reals, Reals, Reals]:
    """For each row: the element's error, its size, and the error that the estimate may have."""
    supplied, h = s.derivatives[:, s.column], abs(s.first_offset)
    rounding = 10 * s.settings.precision * (1 + np.abs(s.values)) / h
    error = np.where(s.wanted > 0, np.abs(supplied - s.slope), 0.0)
    return error, np.maximum(np.abs(supplied), np.abs(s.slope)), rounding + h * np.abs(s.curvature)


@np.errstate(all="ignore")
def has_no_figure(s: State) -> Mask:
    error, size, doubt = discrepancy(s)
    # A tiny element of a large gradient may be the caller's own rounding or difference error.
    known = np.where(s.derivatives == UNKNOWN, 0.0, np.abs(s.derivatives))
    doubt += 1e-6 * known.max(axis=1)
    return error > np.maximum(NO_FIGURE * size, doubt)


@np.errstate(all="ignore")
def check_column(s: State) -> Outcome:
    if not s.settings.forward_interval and (again := continue_survey(s)) is not None:
        return again
    if s.first_offset == 0:
        return next_column(s)
    error, size, doubt = discrepancy(s)
    correct = error <= 1e-4 * size + doubt
    assumed = s.trial_derivatives[:, s.column] == UNKNOWN
    if (assumed & ~correct).any() and withdraw_assumed_zeros(s, s.group):
        s.column -= 1
        return next_column(s)
    tally(s, correct, error / (1 + size))
    if s.observer:
        interval = s.h if s.settings.forward_interval else best_forward_interval(s)
        s.observer.column_checked(s, correct, interval)
    s.wanted[:] = has_no_figure(s)
    if not s.wanted.any():
        return next_column(s)
    s.earlier_slope[:], s.earlier_curvature[:] = s.slope, s.curvature
    s.earlier_h, s.attempt = abs(s.first_offset), 0
    wider = s.earlier_h > s.h / 2 and s.h < 50 * default_interval(s)
    return probe(s, s.earlier_h * (30 if wider else 1 / 30), 2, then=Phase.CONFIRM_COLUMN)


def tally(s: State, correct: Mask, relative_error: Reals) -> None:
    rows = np.flatnonzero(s.wanted)
    row = int(rows[relative_error[rows].argmax()])
    if relative_error[row] > s.worst_error or not s.checked_count:
        s.worst_error, s.worst_row, s.worst_column = relative_error.item(row), row, s.column
    s.checked_count += rows.size
    s.correct_count += int(correct[rows].sum())


@np.errstate(all="ignore")
def confirm_column(s: State) -> Outcome:
    """Narrow the suspects in `wanted` by the test just made, and go on to the next test."""
    upholds, ask_next = TESTS[s.attempt]
    s.wanted[~upholds(s)] = 0
    s.attempt += 1
    return ask_next(s) if s.wanted.any() else next_column(s)


def first_error(s: State) -> Reals:
    return np.abs(s.derivatives[:, s.column] - s.earlier_slope)


def intervals_agree(s: State) -> Mask:
    if s.first_offset == 0:
        return np.zeros(s.wanted.size, bool)
    error, size, _ = discrepancy(s)
    agree = np.abs(s.slope - s.earlier_slope) <= NO_FIGURE * error
    # At a kink, a spike or noise, the second difference does not shrink with h squared.
    h, narrow, wide = abs(s.first_offset), s.curvature, s.earlier_curvature
    if h > s.earlier_h:
        h, narrow, wide = s.earlier_h, wide, narrow
    rounding = 1e5 * s.settings.precision * (1 + np.abs(s.values))
    smooth = np.abs(narrow) <= 4 * np.abs(wide) + rounding / h / h
    upheld: Mask = (error > NO_FIGURE * size) & agree & smooth
    return upheld


def ask_next_door(s: State) -> Outcome:
    for group in GROUPS:  # The reply overwrites the record of their gaps.
        withdraw_assumed_zeros(s, group)
    offset = math.copysign(min(s.earlier_h, abs(s.first_offset)), s.first_offset)
    s.query[s.column] = coordinate(s, offset)
    return ask_group(s, DERIVATIVES, then=Phase.CONFIRM_COLUMN)


def element_is_steady(s: State) -> Mask:
    here, next_door = s.derivatives[:, s.column], s.trial_derivatives[:, s.column].copy()
    s.trial_derivatives[:] = s.derivatives
    is_constant: Mask = next_door == UNKNOWN
    return is_constant | (np.abs(next_door - here) <= STEADY * first_error(s))


def probe_widely(s: State) -> Outcome:
    return probe(s, WIDE_INTERVAL * (1 + abs(s.x.item(s.column))), 2, then=Phase.CONFIRM_COLUMN)


def error_persists(s: State) -> Mask:
    return ~(np.abs(s.derivatives[:, s.column] - s.slope) <= first_error(s) / 4)


def condemn(s: State) -> Outcome:
    if not s.wrong_row:
        s.wrong_row, s.wrong_column = int(s.wanted.argmax()) + 1, s.column + 1
    return next_column(s)


TESTS = (
    (intervals_agree, ask_next_door),
    (element_is_steady, probe_widely),
    (error_persists, condemn),
)
