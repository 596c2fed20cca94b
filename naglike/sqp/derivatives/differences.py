"""Estimates the derivatives that were left UNKNOWN at the trial point, a column at a time."""

import math

import numpy as np

from ..kernels.fields import Integer, Part
from ..kernels.points import all_finite, has_unknown
from ..protocol import (
    CONSTRAINTS,
    DERIVATIVES,
    GROUPS,
    NOTHING,
    OBJECTIVE,
    UNKNOWN,
    Event,
    Outcome,
    Phase,
    Reals,
    Verdict,
)
from ..state import State
from ..trial import form_gradient, return_to_iterate
from .intervals import Intervals, forget_constants
from .probe import Probe, probe, turn_to, want_next_unknown_column

NARROWING = 10
# Forward differences give way to central ones once |Z'g| is this small beside g.
NEARLY_STATIONARY = 1e-4


class Differences(Part):
    missing = Integer(16)  # the groups that left derivatives unknown
    central = Integer(17)
    narrowed = Integer(30)


def blank_derivatives(s: State, group: int, last: Reals) -> Reals:
    """A new array for a group's derivatives, to be filled in by whoever evaluates them.

    While a group is complete it holds the `last` ones, so constants need setting only once.
    """
    if group & (s[Differences].missing | s.settings.incomplete):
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
    s[Differences].missing = groups_with_unknowns(s, s.derivatives)
    if s[Differences].missing and assume_zeros:
        matrices = CONSTRAINTS | (OBJECTIVE if s.settings.least_squares else 0)
        for group in GROUPS:
            if group & matrices & ~s.settings.incomplete:
                block = s.derivatives[s.rows(group)]
                gaps = block == UNKNOWN
                block[gaps & ~gaps.all(axis=1, keepdims=True)] = 0
        s[Differences].missing = groups_with_unknowns(s, s.derivatives)


def withdraw_assumed_zeros(s: State, group: int) -> bool:
    """Have the gaps that were taken for zeros estimated instead. False if there were none."""
    rows = s.rows(group)
    if np.array_equal(s.derivatives[rows], s.trial_derivatives[rows]):
        return False
    s.derivatives[rows] = s.trial_derivatives[rows]
    s[Differences].missing |= group
    return True


def new_derivatives(s: State) -> Outcome:
    if s[Differences].missing:
        s.trial_derivatives[~np.isfinite(s.trial_derivatives)] = UNKNOWN
    s[Differences].missing = groups_with_unknowns(s, s.trial_derivatives)
    if not s[Differences].missing:
        return Phase.ESTIMATED
    for group in GROUPS:
        block, known = s.trial_derivatives[s.rows(group)], s.derivatives[s.rows(group)]
        np.copyto(block, known, where=(block == UNKNOWN) & (s[Intervals].constant & group != 0))
    if s[Differences].central:
        s.events |= Event.CENTRAL
    turn_to(s, -1)
    return next_column(s)


def next_column(s: State) -> Outcome:
    if not want_next_unknown_column(s):
        return Phase.ESTIMATED
    return probe(
        s,
        interval(s, s[Probe].column),
        2 if s[Differences].central else 1,
        then=Phase.ESTIMATE_COLUMN,
    )


def estimate_column(s: State) -> Outcome:
    np.copyto(s.trial_derivatives[:, s[Probe].column], s[Probe].slope, where=s.wanted > 0)
    return next_column(s)


def estimated(s: State) -> Outcome:
    form_gradient(s)
    if all_finite(s.trial_g) and all_finite(s.trial_jacobian):
        return Phase.ACCEPT
    return Verdict.UNDEFINED if s.refreshing else Phase.SHORTEN


def interval(s: State, j: int) -> float:
    settings = s.settings
    given = settings.central_interval if s[Differences].central else settings.forward_interval_of(j)
    if given:
        given /= NARROWING if s[Differences].narrowed else 1
        return given * (1 + abs((s.trial_x if settings.intervals_follow_x else s.anchor).item(j)))
    forward = (
        s[Intervals].forward.item(j)
        or settings.forward_interval_of(j)
        or math.sqrt(settings.precision)
    )
    # The best intervals are about the square root and the cube root of the precision.
    central = min(forward * settings.precision ** (-1 / 6), 2 * math.cbrt(settings.precision))
    return (max(forward, central) if s[Differences].central else forward) * (
        1 + abs(s.trial_x.item(j))
    )


def gradient_noise(s: State) -> float:
    """About how much rounding error an estimated gradient carries."""
    if not s[Differences].missing & OBJECTIVE:
        return 0.0
    error = s.settings.precision * (1 + abs(s.f))
    return error * math.hypot(*(1 / interval(s, j) for j in range(s.sizes.n)))


def turn_central_if_near(s: State, relative_gradient: float) -> None:
    if relative_gradient <= NEARLY_STATIONARY and s[Differences].missing:
        s[Differences].central = True


def can_sharpen(s: State) -> bool:
    return bool(
        s[Differences].missing and (not s[Differences].central or s[Intervals].constant.any())
    )


def narrow(s: State) -> bool:
    """Cut a given central interval, once: its truncation error may be what bars the last step."""
    if s[Differences].narrowed or not (s[Differences].missing and s.settings.central_interval):
        return False
    s[Differences].narrowed = True
    return True


def sharpen(s: State) -> Outcome:
    """Estimate the iterate's derivatives again: centrally, and taking none for constant."""
    s[Differences].central = s.refreshing = True
    forget_constants(s)
    return_to_iterate(s)
    s.query[:], s.wanted[:] = s.x, 1
    return s.ask_for(
        DERIVATIVES if s[Differences].missing & OBJECTIVE else NOTHING,
        DERIVATIVES if s[Differences].missing & CONSTRAINTS else NOTHING,
        then=Phase.NEW_DERIVATIVES,
    )
