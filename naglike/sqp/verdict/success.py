"""The one place where success is granted.

A pass of the method only claims success, when the documented tests hold in the units that it ran
in. The claim is granted if the point is within the caller's tolerances, is no worse than their
start, and the curvature that is measured there leads to no lower one.
"""

import math

import numpy as np

from ...linalg.matrices import vector_times
from ..curvature import metric, survey
from ..curvature.margins import negligible_gain
from ..protocol import SUCCESSES, VALUES, CurvatureCheck, Outcome, Phase, Verdict
from ..scaling import opinion
from ..scaling.sizes import TOLERANCE_FACTOR, has_relative_gap, typical_sizes
from ..state import State
from . import baseline, best, decrement
from .best import Best
from .claim import Claim
from .convergence import CANCELLED, accuracy
from .feasibility import is_infeasible, is_within_tolerances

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
    if not baseline.may_be_better(s):
        return check_curvature(s)
    s.trial_x[:] = s.x0
    return s.ask(VALUES, then=Phase.TRIED_START)


def tried_start(s: State) -> Outcome:
    if not baseline.is_better(s):
        return check_curvature(s)
    opinion.close(s)
    return follow_lead(s)


def is_back_at_start(s: State) -> bool:
    """A start that bettered a claim may be the answer, and is examined before it is left again."""
    return bool(s[Claim].refutations) and np.array_equal(s.x, s.x0)


def check_curvature(s: State) -> Outcome:
    return grant(s) if s.settings.curvature_check == CurvatureCheck.NO else survey.begin(s)


def upheld(s: State) -> Outcome:
    end_survey(s)
    return grant(s)


def end_survey(s: State) -> None:
    if s.settings.curvature_check == CurvatureCheck.FULL:
        metric.keep(s)
        s[Claim].is_measured = True
    else:
        survey.end(s)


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
    """The solve goes on in the measured metric; or if there is none, in estimated units."""
    has_metric = may_go_on(s) and s[survey.Survey].has_factor
    if not (has_metric and metric.go_on_with(s, decrement.change_to_come(s))):
        survey.end(s)
        opinion.seek(s)
    return follow_lead(s)


def may_go_on(s: State) -> bool:
    return s.settings.allows_rescue and s[Claim].refutations < MOST_REFUTATIONS


def follow_lead(s: State) -> Outcome:
    """The trial point is lower. With nonlinear rows it may be just outside them, so the claim
    stands unless the solve reaches a lower point that is feasible."""
    if not may_go_on(s):
        return Verdict.NO_PROGRESS
    if s.major >= s.settings.major_limit:
        return Verdict.ITERATION_LIMIT
    if s.sizes.ncnln:
        best.keep(s, s[Claim].verdict)
        s[Best].f -= negligible_gain(s) * s.f_unit
    claim = s[Claim]
    claim.refute()
    claim.refutations, claim.has_lead = claim.refutations + 1, True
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
