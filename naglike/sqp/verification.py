"""Checks the supplied derivatives at the first iterate: the constraints', then the objective's.

The cheap check takes one difference along a scattered direction. It condemns nothing: when it
fails, the elements are checked one by one. An element is wrong only if it shares no figure with
two estimates, over very different intervals, that agree with each other and show a smooth function.
"""

import math

import numpy as np

from .differences import withdraw_assumed_zeros
from .kernels.points import all_finite, directional_errors, scatter_from
from .probe import (
    begin_survey,
    best_forward_interval,
    continue_survey,
    default_interval,
    probe,
)
from .protocol import (
    CONSTRAINTS,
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
    s.wanted.fill(1)
    if s.group == OBJECTIVE:
        return s.ask_for(VALUES, NOTHING, then=Phase.CHECK_DIRECTION)
    return s.ask_for(NOTHING, VALUES, then=Phase.CHECK_DIRECTION)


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
    s.earlier_h = abs(s.first_offset)
    wider = s.earlier_h > s.h / 2 and s.h < 50 * default_interval(s)
    return probe(s, s.earlier_h * (30 if wider else 1 / 30), 2, then=Phase.CONFIRM_COLUMN)


def tally(s: State, correct: Mask, relative_error: Reals) -> None:
    s.checked_count += int(s.wanted.sum())
    s.correct_count += int((correct & (s.wanted > 0)).sum())
    if (worst := float(relative_error.max())) > s.worst_error or s.column == columns(s).start:
        s.worst_error, s.worst_row, s.worst_column = worst, int(relative_error.argmax()), s.column


@np.errstate(all="ignore")
def confirm_column(s: State) -> Outcome:
    if s.first_offset != 0:
        error, _, _ = discrepancy(s)
        agree = np.abs(s.slope - s.earlier_slope) <= NO_FIGURE * error
        # At a kink, a spike or noise, the second difference does not shrink with h squared.
        (h, narrow), (_, wide) = sorted(
            [(abs(s.first_offset), s.curvature), (s.earlier_h, s.earlier_curvature)],
            key=lambda pair: pair[0],
        )
        rounding = 1e5 * s.settings.precision * (1 + np.abs(s.values))
        smooth = np.abs(narrow) <= 4 * np.abs(wide) + rounding / h / h
        supplied = s.derivatives[:, s.column]
        differ = error > NO_FIGURE * np.maximum(np.abs(supplied), np.abs(s.slope))
        wrong = differ & agree & smooth
        if wrong.any() and not s.wrong_row:
            s.wrong_row, s.wrong_column = int(wrong.argmax()) + 1, s.column + 1
    return next_column(s)
