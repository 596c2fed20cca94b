"""Which derivatives are estimated, and by which kind of difference. `columns.pyx` takes them."""

import math

import numpy as np

from ..kernels.points import has_unknown
from ..layout import Part
from ..protocol import (
    CONSTRAINTS,
    DERIVATIVES,
    GROUPS,
    NOTHING,
    OBJECTIVE,
    UNKNOWN,
    Outcome,
    Phase,
    Reals,
    Side,
    Verdict,
)
from ..state import State
from ..step.trial import return_to_iterate
from .intervals import Intervals, choose_intervals, forget_constants, forget_intervals

NARROWING = 20.0  # of a central interval, at a time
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


def shortest_secant_step(s: State) -> float:
    """The relative step below which the change in the gradient is mostly its own error."""
    return math.pow(s.precision, 1 / 3 if s[Differences].missing else 1 / 2)


def are_forward(s: State) -> bool:
    return bool(s[Differences].missing and not s[Differences].central)


def turn_central(s: State) -> None:
    """From the next iterate on."""
    s[Differences].central = True


def can_refine(s: State) -> bool:
    d = s[Differences]
    return bool(d.missing and (not d.central or s[Intervals].constant.any()))


def has_zero_column(s: State) -> bool:
    """Whether a free variable's difference changed no function, as happens if they are rounded."""
    if not s[Differences].missing or np.count_nonzero(s.derivatives[0]) == s.sizes.n:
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
