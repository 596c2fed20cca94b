"""Says what the iterate is when a pass ends. It is the one place where success is granted.

A pass of the method only claims success, when the documented tests hold in the units that it ran
in. The claim is granted if the point is within the caller's tolerances, is no worse than their
start, and the curvature that is measured there leads to no lower one.
"""

import numpy as np

from ...linalg.matrices import vector_times
from ..curvature import metric, survey
from ..protocol import SUCCESSES, VALUES, CurvatureCheck, Outcome, Phase, Reason, Standing, Verdict
from ..remedies.budgets import Spent
from ..scaling import rescaling
from ..scaling.sizes import SIZE_DOUBT, has_relative_gap, typical_sizes
from ..state import State
from . import baseline, incumbent
from .claim import Claim
from .convergence import accuracy, fits_exactly
from .feasibility import is_infeasible, is_within_tolerances, release_unreached
from .incumbent import Incumbent

LEAST_SHARE = 5.0  # times the accuracy wanted: a relative violation that is always allowed
# Other units weigh the rows differently, so their least violation may be off by this factor.
REWEIGHTED = 1e-2
CANCELLED = 1e-3  # A sum of slopes counts as zero if it is this small beside its terms.


def standing(s: State) -> Standing:
    """A success is only claimed, until `examine` has confirmed it."""
    if s[Claim].standing and is_within_tolerances(s):
        return Standing(s[Claim].standing)
    is_least = s.reason == Reason.LEAST_VIOLATION and shows_infeasibility(s)
    return Standing.INFEASIBLE if is_least else Standing.UNFINISHED


def note_infeasibility(s: State) -> None:
    """That stands if the remedies to come use up the iterations and gain nothing."""
    if s[Incumbent].standing in SUCCESSES or not shows_infeasibility(s):
        return
    if not incumbent.is_clearly_better(s, Verdict.NONLINEAR_INFEASIBLE):
        incumbent.keep(s, Standing.INFEASIBLE)
    elif s.is_rescaled and s[Incumbent].violation > REWEIGHTED * incumbent.excess_violation(s):
        incumbent.set_standing(s, Standing.INFEASIBLE)


def examine(s: State) -> Outcome:
    """The iterate is feasible. Unless it is on its working set too, it has no claim."""
    if not is_within_tolerances(s):
        release_unreached(s)
        s[Claim].drop()
    if s[Incumbent].standing in SUCCESSES or not s.settings.sense:  # That claim is returned.
        return grant(s)
    if not baseline.may_be_better(s):
        return check_curvature(s)
    s.trial_x[:] = s.x0
    return s.ask(VALUES, then=Phase.TRIED_START)


def tried_start(s: State) -> Outcome:
    if not baseline.is_better(s):
        return check_curvature(s)
    rescaling.close(s)
    return Reason.LOWER_START


def is_back_at_start(s: State) -> bool:
    """A start that bettered a claim may be the answer, and is examined before it is left again."""
    return bool(s[Spent].leads) and np.array_equal(s.x, s.x0)


def check_curvature(s: State) -> Outcome:
    is_due = s.settings.curvature_check != CurvatureCheck.NO and not fits_exactly(s)
    return survey.begin(s) if is_due else grant(s)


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
    rescaling.close(s)
    least = LEAST_SHARE * accuracy(s)
    linear, nonlinear = s.settings.linear_tolerance, s.settings.nonlinear_tolerance
    shares = max(SIZE_DOUBT * linear, least), max(SIZE_DOUBT * nonlinear, least)
    if has_relative_gap(s, typical_sizes(s), *shares):
        s[Claim].refute()
        return Reason.REFUTED
    return Reason.CONFIRMED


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
