"""Finds out by trial whether the slope that is left at a claimed solution leads anywhere.

The documented tests pass anywhere if F is huge or tiny, or x is, and can fail at a solution for the
same reasons. An evaluation does not depend on units. So where the Lagrangian's slope promises a
significant decrease, F is evaluated along the steepest feasible descent, just far enough to show
that decrease. What is steepest does depend on the variables' sizes, so several are tried.
"""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from ..kernels.points import inner, step_to
from ..layout import Part
from ..protocol import VALUES, Outcome, Phase, Reals
from ..qp.matrices import vector_times
from ..scaling import factors
from ..scaling.sizes import (
    TOLERANCE_FACTOR,
    TypicalSizes,
    first_order_changes,
    kkt_residuals,
    observed_change,
    typical_sizes,
)
from ..state import State
from ..step import subproblem
from ..step.trial import take_values
from .convergence import VISIBLE, accuracy

DOUBTFUL = 5.0  # times the accuracy wanted: a relative slope that is worth a trial
MOST_ROOM = 1e6  # over 1 + |x|: the QP must still see the other variables
MOST_ALONE = 3  # variables that get a trial of their own
LEAST_RATIO, MOST_RATIO = 0.2, 3.0  # the actual decrease, over the predicted one


class Descent(Part):
    trials: int  # so far, at this point


def begin(s: State, e: TypicalSizes) -> Outcome | None:
    """The first trial, or None if no slope is worth one."""
    if not s.settings.sense:
        return None
    (by_estimate, by_callers), (f_size, plain_size) = first_order_changes(s, e), sizes_of_f(s, e)
    doubtful, plain = DOUBTFUL * accuracy(s) * f_size, TOLERANCE_FACTOR * accuracy(s) * plain_size
    if by_estimate <= min(doubtful, plain) and by_callers <= plain:
        return None
    s[Descent].trials = 0
    return next_trial(s)


def sizes_of_f(s: State, e: TypicalSizes) -> tuple[float, float]:
    """How much F is estimated to vary; and no more than that, what its values plainly show."""
    f_size = factors.objective_size(s, e)
    return f_size, min(f_size, abs(s.f) + observed_change(s))


@np.errstate(all="ignore")
def next_trial(s: State) -> Outcome | None:
    e = typical_sizes(s)
    for size, decrease in islice(doubts(s, e), s[Descent].trials, None):
        s[Descent].trials += 1
        if aim_downhill(s, size, decrease, factors.objective_size(s, e)):
            return s.ask(VALUES, then=Phase.TESTED_DESCENT)
    return None


def doubts(s: State, e: TypicalSizes) -> Iterator[tuple[Reals, float]]:
    """Sizes for the variables, each with the decrease in F that would refute the claim."""
    n, magnitude, slopes = s.sizes.n, 1 + np.abs(s.x), kkt_residuals(s)
    f_size, plain_size = sizes_of_f(s, e)
    plain_decrease = accuracy(s) * plain_size
    plain_change = TOLERANCE_FACTOR * plain_decrease
    is_doubtful = slopes * e.most[:n] > min(DOUBTFUL * accuracy(s) * f_size, plain_change)
    if is_doubtful.any():
        decrease = min((DOUBTFUL * accuracy(s)) ** 2 / 2 * f_size, plain_decrease)
        largest = np.where(e.most[:n] > 0, np.minimum(e.most[:n], MOST_ROOM * magnitude), 1.0)
        likeliest = np.maximum(e.least[:n], np.minimum(largest, 1.0))
        yield likeliest, decrease
        if (largest > TOLERANCE_FACTOR * likeliest).any():
            yield largest, decrease
        # One steep variable's curvature can spoil a move of them all, so the others are held.
        for j in np.argsort(-slopes * largest)[:MOST_ALONE]:
            if is_doubtful[j] and n > 1:
                yield np.where(np.arange(n) == j, largest, largest / MOST_ROOM**2), decrease
    width = (s.upper - s.lower)[:n]
    size = np.where(width > 0, np.minimum(magnitude, width), 1.0)
    if np.inf > (slopes * size).max() > plain_change > 0:  # in the caller's units
        yield size, plain_decrease


def aim_downhill(s: State, size: Reals, decrease: float, f_size: float) -> bool:
    """Put the trial point where the tangent promises well over this decrease. False if none does.

    No variable moves by more than 1 + |x|.
    """
    move, magnitude = steepest_descent(s, size), 1 + np.abs(s.x)
    predicted = -inner(lagrangian_gradient(s), move)
    error = VISIBLE * s.precision * (min(1.0, f_size) + abs(s.f))
    wanted = max(decrease, error) / LEAST_RATIO
    if not predicted > wanted:
        return False
    alpha = min(wanted / predicted, float((magnitude / np.abs(move)).min()))
    none_held = np.zeros_like(s.side)
    step_to(alpha, s.x, np.resize(move, s.sizes.total), s.lower, s.upper, none_held, s.trial_x)
    return alpha * predicted >= error / 2


def steepest_descent(s: State, size: Reals) -> Reals:
    """In units of `size`, from the iterate with its violations forgiven."""
    n, rows = s.sizes.n, np.vstack([s.a, s.jacobian]) * size
    lengths = np.abs(rows).max(axis=1)
    unit = np.concatenate([size, np.where(lengths > 0, lengths, 1.0)])
    rows /= unit[n:, None]
    point = s.point.clip(s.lower, s.upper)
    lower, upper, g = (s.lower - point) / unit, (s.upper - point) / unit, s.g * size
    g /= max(np.abs(g).max(), 1e-300)
    return size * subproblem.steepest_descent(s, g, rows, lower, upper)


def lagrangian_gradient(s: State) -> Reals:
    """That of F - mu'c. The linear constraints need no term, for the trial point keeps them."""
    return s.g - vector_times(s.mu, s.jacobian)


@np.errstate(all="ignore")
def confirms_descent(s: State) -> bool:
    """Whether enough of the predicted decrease was real. Far more shows only that the trial point
    is too far off the constraints for their multipliers to allow for it."""
    actual = s.f - take_values(s) + inner(s.mu, s.trial_c - s.c)
    predicted = inner(lagrangian_gradient(s), s.x - s.trial_x)
    if s.sizes.ncnln and actual > MOST_RATIO * predicted:
        return False
    return actual > LEAST_RATIO * predicted > 0
