"""The one place where success is granted.

A pass of the method only claims success, when the documented tests hold in the units that it ran
in. The claim is granted if the point is within the caller's tolerances, is no worse than their
start, and the curvature that is measured there leads to no lower one.
"""

import math

import numpy as np

from ..curvature.margins import negligible_gain
from ..kernels.points import inner
from ..protocol import SUCCESSES, VALUES, CurvatureCheck, Outcome, Phase, Verdict
from ..qp.matrices import times_vector, vector_times
from ..scaling import opinion
from ..scaling.sizes import TOLERANCE_FACTOR, has_relative_gap, typical_sizes
from ..state import State
from ..step.trial import take_values
from . import best, decrement
from .best import Best
from .claim import Claim
from .convergence import CANCELLED, accuracy
from .feasibility import is_infeasible, is_inside, is_within_tolerances

LEAST_SHARE = 5.0  # times the accuracy wanted: a relative violation that is always allowed
MOST_REFUTATIONS = 12


def is_premature(s: State) -> bool:
    """A tiny row is within its tolerance anywhere, so another step is due while it is well off."""
    share = min(TOLERANCE_FACTOR * s.settings.nonlinear_tolerance, accuracy(s))
    return bool(s.sizes.ncnln) and has_relative_gap(s, typical_sizes(s), math.inf, share)


def has_claim(s: State) -> bool:
    """One at an infeasible point is dropped."""
    if s[Claim].verdict and not is_within_tolerances(s):
        s[Claim].drop()
    return bool(s[Claim].verdict)


def examine(s: State) -> Outcome:
    if s[Best].verdict in SUCCESSES or not s.settings.sense:  # An earlier claim will be returned.
        return grant(s)
    is_higher = s[Claim].start_is_feasible and s.f - s.first_f / s.f_unit > negligible_gain(s)
    if not (is_higher or s[Claim].start_is_unseen):
        return check_curvature(s)
    s.trial_x[:] = s.x0
    return s.ask(VALUES, then=Phase.TRIED_START)


def check_curvature(s: State) -> Outcome:
    return grant(s) if s.settings.curvature_check == CurvatureCheck.NO else decrement.begin(s)


def upheld(s: State) -> Outcome:
    decrement.keep_hessian(s)
    return grant(s)


def is_back_at_start(s: State) -> bool:
    """A start that bettered a claim may be the answer, and is examined before it is left again."""
    return bool(s[Claim].refutations) and np.array_equal(s.x, s.x0)


def note_start(s: State) -> None:
    """At the first iterate, which the crash may have moved off a start that was feasible."""
    claim, is_moved = s[Claim], not np.array_equal(s.x, s.x0)
    may_evaluate = s.settings.curvature_check != CurvatureCheck.NO
    claim.start_is_unseen = is_moved and may_evaluate and is_inside(s, s.x0)
    claim.start_is_feasible = not is_moved and not best.excess_violation(s)


@np.errstate(all="ignore")
def tried_start(s: State) -> Outcome:
    """It may owe a little to the tolerances, so its violations count at the iterate's prices."""
    f, claim = take_values(s), s[Claim]
    point = np.concatenate([s.trial_x, times_vector(s.a, s.trial_x), s.trial_c])
    violations = np.maximum(s.lower - point, point - s.upper).clip(0)
    tolerance = s.settings.nonlinear_tolerance / s.unit[s.sizes.linear :]
    is_feasible = math.isfinite(f) and bool((violations[s.sizes.linear :] <= tolerance).all())
    claim.start_is_unseen, claim.start_is_feasible = False, is_feasible
    if is_feasible:
        s.first_f = f * s.f_unit
    slack = np.minimum(s.point - s.lower, s.upper - s.point).clip(0)
    owed = 2 * inner(np.abs(s.multipliers), violations + np.where(s.multipliers != 0, slack, 0))
    if not (is_feasible and s.f - f > owed + negligible_gain(s) and decrement.is_apart(s, s.f - f)):
        return check_curvature(s)
    opinion.close(s)
    return follow_lead(s)


def grant(s: State) -> Outcome:
    opinion.close(s)
    least = LEAST_SHARE * accuracy(s)
    linear, nonlinear = s.settings.linear_tolerance, s.settings.nonlinear_tolerance
    shares = max(TOLERANCE_FACTOR * linear, least), max(TOLERANCE_FACTOR * nonlinear, least)
    if has_relative_gap(s, typical_sizes(s), *shares):
        s[Claim].refute()
        return Phase.REFUTED
    return Verdict(s[Claim].verdict)


def bettered(s: State) -> Outcome:
    if not may_go_on(s):
        decrement.end(s)
    elif not decrement.adopt_metric(s):
        opinion.seek(s)
    return follow_lead(s)


def may_go_on(s: State) -> bool:
    return s.settings.allows_rescue and s[Claim].refutations < MOST_REFUTATIONS


def follow_lead(s: State) -> Outcome:
    """The trial point is lower. With nonlinear rows it may be just outside them, so the claim stands
    unless the solve reaches a lower point that is feasible."""
    if not may_go_on(s):
        return Verdict.NO_PROGRESS
    if s.major >= s.settings.major_limit:
        return Verdict.ITERATION_LIMIT
    if s.sizes.ncnln:
        best.keep(s, s[Claim].verdict)
        s[Best].f -= negligible_gain(s) * s.f_unit
    s[Claim].refute()
    s[Claim].refutations += 1
    s[Claim].has_lead = True
    return Phase.FOLLOW_LEAD


@np.errstate(all="ignore")
def shows_infeasibility(s: State) -> bool:
    """Whether an iterate at which a pass could not reduce the violation is evidence of that.

    In estimated units it may only have been too small a unit that held a variable back. So the
    multipliers must weigh the constraints such that, for every variable, their slopes cancel.
    """
    if not is_infeasible(s):
        return False
    if not s.is_rescaled:
        return True
    n, rows = s.sizes.n, np.vstack([s.a, s.jacobian])
    slopes = np.abs(s.multipliers[:n] + vector_times(s.multipliers[n:], rows))
    terms = np.abs(s.multipliers[:n]) + vector_times(np.abs(s.multipliers[n:]), np.abs(rows))
    return bool((slopes <= CANCELLED * terms).all())
