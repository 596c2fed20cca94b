"""The one place where success is granted. It works in the caller's units.

A pass of the method only claims success, when the documented tests hold in the units that it ran
in. The claim is granted if the point is within the caller's tolerances, and no slope is left that
leads anywhere. Estimated sizes can add doubts to those of the caller's units, but remove none.
"""

import math

import numpy as np

from ..protocol import Outcome, Phase, Verdict
from ..qp.matrices import vector_times
from ..scaling import opinion
from ..scaling.sizes import TOLERANCE_FACTOR, has_relative_gap, typical_sizes
from ..state import State
from . import descent
from .claim import Claim
from .convergence import CANCELLED, accuracy
from .feasibility import is_infeasible, is_within_tolerances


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
    opinion.close(s)
    e, least = typical_sizes(s), descent.DOUBTFUL * accuracy(s)
    linear, nonlinear = s.settings.linear_tolerance, s.settings.nonlinear_tolerance
    if has_relative_gap(
        s, e, max(TOLERANCE_FACTOR * linear, least), max(TOLERANCE_FACTOR * nonlinear, least)
    ):
        return refute(s)
    return descent.begin(s, e) or Verdict(s[Claim].verdict)


def tested_descent(s: State) -> Outcome:
    if not descent.confirms_descent(s):
        return descent.next_trial(s) or Verdict(s[Claim].verdict)
    return refute(s)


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


def refute(s: State) -> Outcome:
    s[Claim].verdict, s[Claim].is_refuted = 0, True
    return Phase.REFUTED
