"""Estimates the derivatives that were left UNKNOWN at the trial point, a column at a time."""

import math

import numpy as np

from ..kernels.points import all_finite, has_unknown, inner
from ..layout import Part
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
    Side,
    Verdict,
)
from ..scaling.factors import magnitude
from ..scaling.sizes import NEGLIGIBLE_RATIO, Scales, learn_from_curvature
from ..state import State
from ..step.trial import form_gradient, return_to_iterate
from .intervals import Intervals, choose_intervals, forget_constants, forget_intervals
from .probe import Probe, probe, turn_to, want_next_unknown_column

NARROWING, WIDENING = 20.0, 100.0  # of a central interval, at a time
MOST_NOISE_WHEN_NARROW = 2e-5  # allows two cuts at the default precisions, and none in loud noise


class Differences(Part):
    missing: int  # the groups that left derivatives unknown
    central: bool
    narrowed: int
    absent: int  # the groups that were declared to lack some, and gave none at first


def groups_with_unknowns(s: State, derivatives: Reals) -> int:
    if not has_unknown(derivatives):
        return 0
    return sum(group for group in GROUPS if has_unknown(derivatives[s.rows(group)]))


def note_missing(s: State, also: int = 0) -> None:
    """Record which groups of the iterate have unknown derivatives."""
    d = s[Differences]
    d.missing = groups_with_unknowns(s, s.derivatives) | (d.missing | also if also else 0)


def note_absent(s: State) -> None:
    groups = [group for group in GROUPS if group & s.settings.incomplete & s[Differences].missing]
    s[Differences].absent = sum(g for g in groups if (s.derivatives[s.rows(g)] == UNKNOWN).all())


def ask_for_derivatives(s: State, groups: int) -> Outcome:
    """At the trial point, whose values are known. A function that gives none is not asked."""
    absent = s[Differences].absent
    for group in GROUPS:
        if group & groups & absent:
            s.trial_derivatives[s.rows(group)] = UNKNOWN
    if not groups & ~absent:
        return Phase.NEW_DERIVATIVES
    s.query[:], s.wanted[:] = s.trial_x, 1
    objective, constraints = (
        DERIVATIVES if group & groups & ~absent else NOTHING for group in (OBJECTIVE, CONSTRAINTS)
    )
    return s.ask_for(objective, constraints, then=Phase.NEW_DERIVATIVES)


def estimate_first(s: State) -> Outcome:
    settings = s.settings
    if s[Differences].missing and s.observer:
        s.observer.unknowns_found(s)
    if s[Differences].missing and settings.surveys_intervals and not settings.forward_interval:
        return choose_intervals(s)
    return Phase.NEW_DERIVATIVES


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
    points = 2 if s[Differences].central else 1
    return probe(s, interval(s, s[Probe].column), points, then=Phase.ESTIMATE_COLUMN)


def estimate_column(s: State) -> Outcome:
    np.copyto(s.trial_derivatives[:, s[Probe].column], s[Probe].slope, where=s.wanted > 0)
    if s[Differences].central:
        if s.is_rescaled and (wider := widen(s)):
            return wider
        note_curvature(s, s[Probe].column)
    return next_column(s)


def widen(s: State) -> Outcome | None:
    """A unit that was guessed far too small would hide a variable's slopes in rounding error. So a
    function that has not visibly changed is differenced again, at last as in the caller's units."""
    d = s[Probe]
    widest = math.cbrt(s.precision) / s.x_unit.item(d.column)
    if not d.first_offset or WIDENING * d.h > widest:
        return None
    change = np.abs(d.slope * d.first_offset) + np.abs(d.curvature) * d.first_offset**2
    s.wanted[change > WIDENING * s.precision * (1 + np.abs(s.trial_values))] = 0
    if not s.wanted.any():
        return None
    is_still = not change[s.wanted > 0].any()
    return probe(s, widest if is_still else WIDENING * d.h, 2, then=Phase.ESTIMATE_COLUMN)


def note_curvature(s: State, j: int) -> None:
    """After a start at the answer no step is long enough to show F's size, but a curvature does.

    It counts only if it would cancel the slope within the interval, as it does at a minimum.
    """
    slopes = s[Probe].slope[: s.sizes.terms]
    if s[Scales].sensitivity.item(j) or not s.wanted[: s.sizes.terms].all():
        return
    curvature = abs(s[Probe].curvature.item(0)) if s.y is None else inner(slopes, slopes)
    slope = slopes.item(0) if s.y is None else inner(slopes, s.trial_values[: slopes.size] - s.y)
    h, least_change = interval(s, j), NEGLIGIBLE_RATIO * s.precision * abs(s.trial_f)
    if math.inf > curvature * h * h > max(abs(slope) * h, least_change):
        learn_from_curvature(s, j, curvature)


def estimated(s: State) -> Outcome:
    if form_gradient(s) and all_finite(s.trial_jacobian):
        return Phase.ACCEPT
    return Verdict.UNDEFINED if s.refreshing else Phase.SHORTEN


def interval(s: State, j: int) -> float:
    settings, d, size = s.settings, s[Differences], magnitude(s, j)
    cut = NARROWING**d.narrowed
    if s.precision > settings.precision:  # Noise was found, so differences are central.
        steepness = float(s[Scales].sensitivity.max())
        return math.cbrt(s.precision * (1 + abs(s.f)) / (1 + abs(s.f) + steepness)) * size / cut
    given = settings.central_interval if d.central else settings.forward_interval_of(j)
    if given:
        return given / cut * (size if settings.intervals_follow_x else 1 + abs(s.x0.item(j)))
    root = math.sqrt(s.precision)
    forward = s[Intervals].forward.item(j) or settings.forward_interval_of(j) or root
    # The best intervals are about the square root and the cube root of the precision.
    central = min(forward * s.precision ** (-1 / 6), 2 * math.cbrt(s.precision))
    h = (max(forward, central / cut) if d.central else forward) * size
    if d.narrowed:  # A function is often singular at a bound, as x log x is at 0.
        x = s.trial_x.item(j)
        room = min(x - s.lower.item(j), s.upper.item(j) - x)
        h = min(h, max(room / 10, s.precision ** (2 / 3) * size))
    return h


def shortest_secant_step(s: State) -> float:
    """The relative step below which the change in the gradient is mostly its own error."""
    return math.pow(s.precision, 1 / 3 if s[Differences].missing else 1 / 2)


def are_forward(s: State) -> bool:
    return bool(s[Differences].missing and not s[Differences].central)


def turn_central(s: State) -> None:
    """From the next iterate on."""
    s[Differences].central = True


def forward_error(s: State) -> float:
    """The rounding error in a gradient by forward differences."""
    return s.precision * (1 + abs(s.f)) / min(interval(s, j) for j in range(s.sizes.n))


def can_refine(s: State) -> bool:
    d = s[Differences]
    return bool(d.missing and (not d.central or s[Intervals].constant.any()))


def has_zero_column(s: State) -> bool:
    """Whether a free variable's difference changed no function, as happens if they are rounded."""
    if not s[Differences].missing:
        return False
    is_free = s.side[: s.sizes.n] <= Side.INACTIVE
    return bool((is_free & ~s.derivatives.any(axis=0)).any())


def can_narrow(s: State, standing: int) -> bool:
    """That makes noise louder, so at a success it is done only if it has been needed before."""
    d = s[Differences]
    if not d.missing or (standing == Verdict.OPTIMAL and not d.narrowed):
        return False
    return s.precision * NARROWING ** (3 * d.narrowed + 3) <= MOST_NOISE_WHEN_NARROW


def narrow(s: State) -> Outcome:
    """Cut the central interval: its truncation error may be what bars the last step."""
    s[Differences].narrowed += 1
    return refine(s)


def refine(s: State) -> Outcome:
    """Estimate the iterate's derivatives again: centrally, and taking none for constant."""
    s[Differences].central = True
    forget_constants(s)
    return estimate_again(s)


def are_used(s: State) -> bool:
    """Whether the iterate has estimates, whose intervals a change of units has outdated."""
    return bool(s[Differences].missing)


def forget(s: State) -> None:
    d = s[Differences]
    d.central, d.narrowed = s.precision > s.settings.precision, 0
    forget_intervals(s)


def start_afresh(s: State) -> Outcome:
    forget(s)
    return estimate_again(s) if s[Differences].missing else Phase.SUBPROBLEM


def estimate_again(s: State) -> Outcome:
    s.refreshing = True
    return_to_iterate(s)
    return ask_for_derivatives(s, s[Differences].missing)
