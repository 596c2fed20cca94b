"""Estimates the derivatives that were left UNKNOWN at the trial point, a column at a time."""

import math

import numpy as np

from .kernels.points import all_finite, has_unknown
from .objective import form_gradient, return_to_iterate
from .probe import probe
from .protocol import (
    CONSTRAINTS,
    DERIVATIVES,
    NOTHING,
    OBJECTIVE,
    UNKNOWN,
    Event,
    Outcome,
    Phase,
    Reals,
    Verdict,
)
from .state import State

GROUPS = (CONSTRAINTS, OBJECTIVE)
NARROWING = 10


def blank_derivatives(s: State, group: int, last: Reals) -> Reals:
    """A new array for a group's derivatives, to be filled in by whoever evaluates them.

    While a group is complete it holds the `last` ones, so constants need setting only once.
    """
    if group & (s.missing | s.settings.incomplete):
        return np.full(last.shape, UNKNOWN)
    return last.copy()


def groups_with_unknowns(s: State, derivatives: Reals) -> int:
    if not has_unknown(derivatives):
        return 0
    return sum(group for group in GROUPS if has_unknown(derivatives[s.rows(group)]))


def note_missing(s: State, assume_zeros: bool) -> None:
    """Record which groups of the first iterate have unknown derivatives.

    A matrix declared complete may leave its zeros unset. So the gaps in a row that is partly set
    count as zeros, unless the derivative check disagrees. `trial_derivatives` keeps the gaps.
    """
    s.missing = groups_with_unknowns(s, s.derivatives)
    if s.missing and assume_zeros:
        matrices = CONSTRAINTS | (OBJECTIVE if s.settings.least_squares else 0)
        for group in GROUPS:
            if group & matrices & ~s.settings.incomplete:
                block = s.derivatives[s.rows(group)]
                gaps = block == UNKNOWN
                block[gaps & ~gaps.all(axis=1, keepdims=True)] = 0
        s.missing = groups_with_unknowns(s, s.derivatives)


def withdraw_assumed_zeros(s: State, group: int) -> bool:
    """Have the gaps that were taken for zeros estimated instead. False if there were none."""
    rows = s.rows(group)
    if np.array_equal(s.derivatives[rows], s.trial_derivatives[rows]):
        return False
    s.derivatives[rows] = s.trial_derivatives[rows]
    s.missing |= group
    return True


def new_derivatives(s: State) -> Outcome:
    if s.missing:
        s.trial_derivatives[~np.isfinite(s.trial_derivatives)] = UNKNOWN
    s.missing = groups_with_unknowns(s, s.trial_derivatives)
    if not s.missing:
        return Phase.ESTIMATED
    for group in GROUPS:
        block, known = s.trial_derivatives[s.rows(group)], s.derivatives[s.rows(group)]
        np.copyto(block, known, where=(block == UNKNOWN) & (s.constant & group != 0))
    if s.central:
        s.events |= Event.CENTRAL
    s.column = -1
    return next_column(s)


def want_next_unknown_column(s: State) -> bool:
    """Move on to the next column with unknown elements, and want their rows."""
    for j in range(s.column + 1, s.sizes.n):
        s.wanted[:] = s.trial_derivatives[:, j] == UNKNOWN
        if np.count_nonzero(s.wanted):
            s.column = j
            return True
    return False


def next_column(s: State) -> Outcome:
    if not want_next_unknown_column(s):
        return Phase.ESTIMATED
    return probe(s, interval(s, s.column), 2 if s.central else 1, then=Phase.ESTIMATE_COLUMN)


def estimate_column(s: State) -> Outcome:
    np.copyto(s.trial_derivatives[:, s.column], s.slope, where=s.wanted > 0)
    return next_column(s)


def estimated(s: State) -> Outcome:
    form_gradient(s)
    if all_finite(s.trial_g) and all_finite(s.trial_jacobian):
        return Phase.ACCEPT
    return Verdict.UNDEFINED if s.refreshing else Phase.SHORTEN


def interval(s: State, j: int) -> float:
    settings = s.settings
    given = settings.central_interval if s.central else settings.forward_interval
    if given:
        given /= NARROWING if s.narrowed else 1
        return given * (1 + abs((s.trial_x if settings.intervals_follow_x else s.anchor).item(j)))
    forward = s.intervals.item(j) or settings.forward_interval or math.sqrt(settings.precision)
    # The best intervals are about the square root and the cube root of the precision.
    central = min(forward * settings.precision ** (-1 / 6), 2 * math.cbrt(settings.precision))
    return (max(forward, central) if s.central else forward) * (1 + abs(s.trial_x.item(j)))


def gradient_noise(s: State) -> float:
    """About how much rounding error an estimated gradient carries."""
    if not s.missing & OBJECTIVE:
        return 0.0
    error = s.settings.precision * (1 + abs(s.f))
    return error * math.hypot(*(1 / interval(s, j) for j in range(s.sizes.n)))


def can_sharpen(s: State) -> bool:
    return bool(s.missing and (not s.central or s.constant.any()))


def narrow(s: State) -> bool:
    """Cut a given central interval, once: its truncation error may be what bars the last step."""
    if s.narrowed or not (s.missing and s.settings.central_interval):
        return False
    s.narrowed = True
    return True


def sharpen(s: State) -> Outcome:
    """Estimate the iterate's derivatives again: centrally, and taking none for constant."""
    s.central, s.refreshing, s.constant[:] = True, True, 0
    return_to_iterate(s)
    s.query[:], s.wanted[:] = s.x, 1
    return s.ask_for(
        DERIVATIVES if s.missing & OBJECTIVE else NOTHING,
        DERIVATIVES if s.missing & CONSTRAINTS else NOTHING,
        then=Phase.NEW_DERIVATIVES,
    )
