"""The BFGS update, from H = I with no rescaling. A sum of squares returns to J'J at intervals.

The update needs y's to be sufficiently positive. If it is not, y gains multiples of the changes in
the penalty terms' gradients. If none will do, y is scaled (M in the log). A badly conditioned R is
refactorized with column interchanges, and its condition bounded (R in the log).
"""

import math

import numpy as np

from ...linalg.matrices import gram, pivoted_factor, qr_factor, times_vector, vector_times
from ..kernels.points import has_violated, inner
from ..kernels.secant import secant
from ..layout import Part
from ..protocol import Event, Phase, Reals
from ..state import State
from ..step import hessian
from ..step.merit import Merit
from ..step.trial import adopt_trial

MOST_WEIGHT = 1e6  # of the penalty terms in y
ILL_CONDITION = 1e7  # of R, and so 1e14 of H
BOUNDED_CONDITION = 1e5  # after a refactorization, so that the next is not due at once


class Step(Part):
    length: float  # alpha |p| of the last step taken
    curvature: float  # p'Hp


def update(s: State) -> Phase:
    if s.sizes.ncnln and has_violated(s):
        adopt_trial(s)  # An infeasible QP has no multipliers, and so gives no y.
        return Phase.SUBPROBLEM
    learn_curvature(s)
    adopt_trial(s)
    is_due = s.settings.least_squares and s.major % s.settings.reset_frequency == 0
    if is_due and hessian.suits_jacobian(s):
        start_from_jacobian(s)
    return Phase.SUBPROBLEM


@np.errstate(all="ignore")
def learn_curvature(s: State) -> None:
    step, y, ys = secant(s)
    least = hessian.LEAST_CURVATURE * s.alpha * s[Step].curvature
    if not (1e-280 < least < math.inf and abs(ys) < math.inf and (ys or step.any())):
        s.events |= Event.SKIPPED_UPDATE
        return
    if ys < least and not add_penalty_terms(s, step, y, least - ys):
        s.events |= Event.MODIFIED_UPDATE
        y *= least / ys if ys else 1.0
    if not hessian.update(s, step, y, max(ys, least)) < ILL_CONDITION:
        refactorize(s)


@np.errstate(all="ignore")
def add_penalty_terms(s: State, step: Reals, y: Reals, shortfall: float) -> bool:
    """Raise y's by `shortfall`, with the least weights omega >= 0. False if there are none."""
    if not s.sizes.ncnln:
        return False
    phi = s[Merit]
    before, after = s.c - phi.slack, s.trial_c - (phi.slack + s.alpha * phi.slack_step)
    rises = after * times_vector(s.trial_jacobian, step) - before * times_vector(s.jacobian, step)
    gains = np.maximum(rises, 0)
    omega = shortfall * gains / inner(gains, gains)
    if not omega.max() < MOST_WEIGHT:
        return False
    y += vector_times(omega * after, s.trial_jacobian) - vector_times(omega * before, s.jacobian)
    return True


@np.errstate(all="ignore")
def refactorize(s: State) -> None:
    """Interchanges put R's smallest diagonals last, where raising them changes H least.

    R's columns are measured by their own lengths: unequal units alone do no harm.
    """
    lengths = np.sqrt(hessian.diagonal(s))
    if not 0 < lengths.max() < math.inf:
        hessian.reset(s)
        return
    lengths = np.maximum(lengths, lengths.max() / ILL_CONDITION**2)
    if (hessian.pivots(s) * ILL_CONDITION > lengths).all():
        return
    pivoted, order = pivoted_factor(hessian.factor(s) / lengths)
    diagonal, least = pivoted.diagonal(), 1 / BOUNDED_CONDITION
    np.fill_diagonal(pivoted, np.copysign(np.maximum(np.abs(diagonal), least), diagonal))
    hessian.set_factor(s, qr_factor(pivoted.take(order.argsort(), axis=1)) * lengths)
    s.events |= Event.HESSIAN_RESET


@np.errstate(all="ignore")
def start_from_jacobian(s: State) -> None:
    J = s.objective_derivatives
    R = hessian.gram_factor(J, gram(J), np.zeros(s.sizes.n))
    hessian.set_factor(s, R)
    diagonal = np.abs(R.diagonal())
    if not diagonal.max() < ILL_CONDITION * diagonal.min():
        refactorize(s)
