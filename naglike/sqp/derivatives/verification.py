"""Checks the supplied derivatives at the first iterate: the constraints', then the objective's.

The cheap check takes one difference along a fixed direction. It stops nothing: if a second
difference bears out its doubt the group is suspected, and should the solve then fail, the group's
elements are checked in silence. An element that shares no figure with its estimate is
a suspect, and is wrong only if none of three further tests puts the blame on the estimate:

    a second interval        disagrees with the first if the values are noisy
    the element nearby       is very different if the slope turns within the interval
    a wide interval          agrees with the element if the values are rounded into steps
"""

import math

import numpy as np

from ...buffers.table import RealArray
from ..kernels.points import (
    aim_check,
    all_finite,
    check_step,
    directional_errors,
    keeps_linear_rows,
)
from ..layout import Part
from ..protocol import (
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
from ..scaling import rescaling
from ..state import State
from ..step.trial import return_to_iterate
from . import nearby
from .differences import Differences
from .nearby import SECOND_LOOK
from .probe import (
    Probe,
    coordinate,
    probe,
    turn_to,
)
from .spacing import begin_survey, best_forward_interval, continue_survey, default_interval

AFTER_FAILURE = 2  # `is_done`, once the check after a failure has begun
CLEAR_ERROR = 0.05  # of an element's size
STEADY = 0.01  # how much of its error an element may change by, over the interval
WIDE_INTERVAL = 0.03  # relative to 1 + |x|


class Check(Part):
    is_done: int
    group: int
    suspected: int  # the groups that failed the cheap check
    checked_count: int
    correct_count: int
    worst_row: int
    worst_column: int
    worst_error: float
    wrong_row: int  # of the first wrong derivative, counting from one
    wrong_column: int
    is_condemned: bool  # Otherwise that one has some correct figures, and was only queried.
    # A suspect's next test, and the estimate that made it a suspect.
    test: int
    earlier_h: float
    earlier_slope = RealArray("functions")
    earlier_error = RealArray("functions")  # in the cheap check


def are_suspect(s: State) -> bool:
    return bool(s[Check].suspected or s[Check].wrong_row)


def begin(s: State) -> Outcome:
    check = s[Check]
    if check.is_done or not s.settings.check_direction:
        return Phase.PREPARE
    check.group = 0
    return Phase.CHECK


def check_after_failure(s: State) -> Outcome | None:
    """After a failure. None if there is nothing to look for, or that has been done."""
    check = s[Check]
    if not are_suspect(s) or check.is_done == AFTER_FAILURE:
        return None
    check.is_done, check.group = AFTER_FAILURE, 0
    return_to_iterate(s)
    return Phase.CHECK


def next_group(s: State) -> Outcome:
    check = s[Check]
    if check.group == 0 and s.sizes.ncnln:
        check.group = CONSTRAINTS
    elif check.group != OBJECTIVE and s.settings.sense:
        check.group = OBJECTIVE
    elif check.is_done == AFTER_FAILURE:
        return Phase.CLOSE
    else:
        check.is_done = True
        return Verdict.WRONG_DERIVATIVES if check.is_condemned else Phase.PREPARE
    if check.is_done == AFTER_FAILURE:
        return first_column(s) if check.group & (check.suspected or check.group) else Phase.CHECK
    return ask_along_direction(s, step_size(s), then=Phase.CHECK_DIRECTION)


def step_size(s: State) -> float:
    return check_step(s, s.settings.check_norm)


def ask_along_direction(s: State, size: float, then: Phase) -> Outcome:
    group, held = s[Check].group, None
    if group & s[Differences].missing:
        unknown = s.derivatives[s.rows(group)] == UNKNOWN
        held = unknown[~unknown.all(axis=1)].any(axis=0)
        if unknown.all() or (held.all() and not group & s.settings.check_elements):
            return Phase.CHECK
    # The objective's step is that which the constraints have just taken, unless it must differ.
    if s[Differences].missing or not then == s.phase == Phase.CHECK_DIRECTION:
        aim_check(s, size, s.settings.check_ratio)
        if held is not None or not keeps_linear_rows(s, s.query):
            nearby.hold_and_keep_rows(s, s.query, held)
            s.p[:] = (s.query - s.x) / size
    s.wanted.fill(1)
    return ask_group(s, VALUES, then)


def ask_group(s: State, need: int, then: Phase) -> Outcome:
    if s[Check].group == OBJECTIVE:
        return s.ask_for(need, NOTHING, then)
    return s.ask_for(NOTHING, need, then)


def check_direction(s: State) -> Outcome:
    check, size = s[Check], step_size(s)
    errors, suspect = directional_errors(s, check.group, size)
    if not suspect:
        return direction_checked(s, errors, False, size)
    rows = s.rows(check.group)
    with np.errstate(all="ignore"):
        check.earlier_slope[rows] = (s.reply - s.values)[rows] / math.sqrt(s.precision)
    check.earlier_error[rows] = errors
    return ask_along_direction(s, SECOND_LOOK * size, then=Phase.CONFIRM_DIRECTION)


@np.errstate(all="ignore")
def confirm_direction(s: State) -> Outcome:
    """A longer step changes the difference or its error, if curvature or noise is to blame."""
    check, size = s[Check], SECOND_LOOK * step_size(s)
    (errors, suspect), rows = directional_errors(s, check.group, size), s.rows(check.group)
    before = check.earlier_error[rows]
    slope = (s.reply - s.values)[rows] / (SECOND_LOOK * math.sqrt(s.precision))  # per 1 + |x|
    scale = np.abs(slope) + 1e-3 * (1 + np.abs(s.values[rows]))
    is_steady = (np.abs(slope - check.earlier_slope[rows]) < scale / 4) & (slope != 0)
    is_steady &= (np.abs(errors - before) < before / 4) & (before >= before.max() / 2)
    return direction_checked(s, errors, suspect and bool(is_steady.any()), size)


def direction_checked(s: State, errors: Reals, suspect: bool, size: float) -> Outcome:
    check = s[Check]
    if s.observer and all_finite(s.reply[s.rows(check.group)]):
        s.observer.direction_checked(rescaling.as_callers(s), errors, suspect, size)
    if check.group & s.settings.check_elements:
        return first_column(s)
    if suspect:
        check.suspected |= check.group
    return Phase.CHECK


def first_column(s: State) -> Outcome:
    check = s[Check]
    check.checked_count = check.correct_count = check.worst_row = check.worst_column = 0
    check.worst_error = 0.0
    turn_to(s, columns(s).start - 1)
    return next_column(s)


def columns(s: State) -> range:
    settings, check = s.settings, s[Check]
    if check.is_done == AFTER_FAILURE:
        return range(s.sizes.n)
    return settings.objective_columns if check.group == OBJECTIVE else settings.constraint_columns


def next_column(s: State) -> Outcome:
    rows = s.rows(s[Check].group)
    for j in range(s[Probe].column + 1, columns(s).stop):
        turn_to(s, j)
        s.wanted[:] = 0
        s.wanted[rows] = s.derivatives[rows, j] != UNKNOWN
        if s.wanted.any():
            if given := s.settings.forward_interval_of(j):
                return probe(s, given * (1 + abs(s.x.item(j))), 2, Phase.CHECK_COLUMN)
            return begin_survey(s, then=Phase.CHECK_COLUMN)
    if s.observer and s[Check].is_done != AFTER_FAILURE:
        s.observer.group_checked(s, columns(s))
    return Phase.CHECK


def supplied(s: State) -> Reals:
    """The column that is being checked."""
    return s.derivatives[:, s[Probe].column]


@np.errstate(all="ignore")
def discrepancy(s: State) -> tuple[Reals, Reals, Reals]:
    """For each row: the element's error, its size, and the error that the estimate may have."""
    estimate, h = s[Probe].slope, abs(s[Probe].first_offset)
    rounding = 10 * s.precision * (1 + np.abs(s.values)) / h
    error = np.where(s.wanted > 0, np.abs(supplied(s) - estimate), 0.0)
    size = np.maximum(np.abs(supplied(s)), np.abs(estimate))
    return error, size, rounding + h * np.abs(s[Probe].curvature)


@np.errstate(all="ignore")
def has_no_figure(s: State) -> Mask:
    error, _, doubt = discrepancy(s)
    wrong = CLEAR_ERROR if s[Check].is_done == AFTER_FAILURE else s.settings.wrong_error
    # A tiny element of a large gradient may be the caller's own rounding or difference error.
    known = np.where(s.derivatives == UNKNOWN, 0.0, np.abs(s.derivatives))
    doubt += 1e-6 * known.max(axis=1)
    return error > np.maximum(wrong * np.minimum(abs(s[Probe].slope), abs(supplied(s))), doubt)


@np.errstate(all="ignore")
def check_column(s: State) -> Outcome:
    if not s.settings.forward_interval and (again := continue_survey(s)) is not None:
        return again
    if s[Probe].first_offset == 0:
        return next_column(s)
    error, size, doubt = discrepancy(s)
    correct = error <= 1e-4 * size + doubt
    tally(s, correct, error / (1 + size))
    if s.observer and s[Check].is_done != AFTER_FAILURE:
        interval = s[Probe].h if s.settings.forward_interval else best_forward_interval(s)
        s.observer.column_checked(s, correct, interval)
    s.wanted[:] = has_no_figure(s)
    if not s.wanted.any():
        return next_column(s)
    s[Check].earlier_slope[:] = s[Probe].slope
    s[Check].earlier_h, s[Check].test = abs(s[Probe].first_offset), 0
    wider = s[Check].earlier_h > s[Probe].h / 2 and s[Probe].h < 50 * default_interval(s)
    factor = SECOND_LOOK if wider else 1 / SECOND_LOOK
    return probe(s, s[Check].earlier_h * factor, 2, then=Phase.CONFIRM_COLUMN)


def tally(s: State, correct: Mask, relative_error: Reals) -> None:
    check, rows = s[Check], np.flatnonzero(s.wanted)
    row = int(rows[relative_error[rows].argmax()])
    if relative_error[row] > check.worst_error or not check.checked_count:
        check.worst_error = relative_error.item(row)
        check.worst_row, check.worst_column = row, s[Probe].column
    if not (correct[rows].all() or check.wrong_row or check.is_done == AFTER_FAILURE):
        check.wrong_row, check.wrong_column = int(correct.argmin()) + 1, s[Probe].column + 1
    check.checked_count += rows.size
    check.correct_count += int(correct[rows].sum())


@np.errstate(all="ignore")
def confirm_column(s: State) -> Outcome:
    """Narrow the suspects in `wanted` by the test just made, and go on to the next test."""
    upholds, ask_next = TESTS[s[Check].test]
    s.wanted[~upholds(s)] = 0
    s[Check].test += 1
    return ask_next(s) if s.wanted.any() else next_column(s)


def first_error(s: State) -> Reals:
    return np.abs(supplied(s) - s[Check].earlier_slope)


def intervals_agree(s: State) -> Mask:
    if s[Probe].first_offset == 0:
        return np.zeros(s.wanted.size, bool)
    error, size, _ = discrepancy(s)
    agree = np.abs(s[Probe].slope - s[Check].earlier_slope) <= error / 10
    upheld: Mask = (error > CLEAR_ERROR * size) & agree
    return upheld


def ask_neighbour(s: State) -> Outcome:
    latest = s[Probe].first_offset
    offset = math.copysign(min(s[Check].earlier_h, abs(latest)), latest)
    s.query[:] = s.x
    s.query[s[Probe].column] = coordinate(s, offset)
    return ask_group(s, DERIVATIVES, then=Phase.CONFIRM_COLUMN)


def element_is_steady(s: State) -> Mask:
    neighbour = s.trial_derivatives[:, s[Probe].column].copy()
    s.trial_derivatives[:] = s.derivatives
    is_constant: Mask = neighbour == UNKNOWN
    return is_constant | (np.abs(neighbour - supplied(s)) <= STEADY * first_error(s))


def probe_widely(s: State) -> Outcome:
    h = WIDE_INTERVAL * (1 + abs(s.x.item(s[Probe].column)))
    return probe(s, h, 2, then=Phase.CONFIRM_COLUMN)


def error_persists(s: State) -> Mask:
    return ~(np.abs(supplied(s) - s[Probe].slope) <= first_error(s) / 4)


def record_wrong(s: State) -> Outcome:
    if not s[Check].is_condemned:
        s[Check].is_condemned = True
        s[Check].wrong_row, s[Check].wrong_column = int(s.wanted.argmax()) + 1, s[Probe].column + 1
    return next_column(s)


TESTS = (
    (intervals_agree, ask_neighbour),
    (element_is_steady, probe_widely),
    (error_persists, record_wrong),
)
