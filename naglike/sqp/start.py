"""From the caller's point to the first iterate, which satisfies the bounds and linear rows."""

import math

import numpy as np

from ..buffers.copies import assign
from ..linalg.matrices import times_vector
from ..qp.solver import find_feasible_point
from .derivatives import assumptions, differences, nearby
from .kernels.points import all_finite, clip_to_bounds, crash, locate, move_point
from .layout import Part
from .protocol import BOTH, UNKNOWN, Outcome, Phase, Reals, Side, Verdict
from .rules import FIRST_RULES
from .scaling import rescaling
from .state import State
from .step import hessian, merit
from .step.subproblem import tracer
from .step.trial import adopt_trial, form_gradient, take_values
from .verdict import baseline, incumbent

INSETS = (1e-3, 0.1)  # from the bounds, relative to 1 + |x|, where the first point is undefined
SINGULAR = 100.0  # a tangent's change on the way back from a bound, over the function's size


class Start(Part):
    retries: int  # from another first point: without the crash, and then at each inset


def begin(s: State, x: Reals) -> None:
    """Set up a new State whose bounds are filled in.

    For a warm start, `side`, `mu` and `R` are filled in too. `derivatives` holds UNKNOWN, or
    elements that the caller knows to be constant.
    """
    assign(s.x0, x)
    assign(s.x, x)
    s.phase, s.method = Phase.START, s.settings.method
    s.precision = s.settings.precision
    rescaling.begin(s)
    incumbent.begin(s)
    FIRST_RULES[s.method].begin(s)
    if s.settings.warm_start:
        side, mu = s.side[s.sizes.linear :], s.mu
        mu[(side <= Side.INACTIVE) | (side == np.where(mu < 0, Side.AT_LOWER, Side.AT_UPPER))] = 0
    else:
        hessian.set_diagonal(s, 1.0)
    merit.begin(s)


def start(s: State) -> Outcome:
    if not s.settings.check_at_start:
        return Phase.FIND_FEASIBLE
    s.trial_x[:] = s.x0
    return s.ask(BOTH, then=Phase.FIRST_POINT)


def find_feasible(s: State) -> Outcome:
    settings = s.settings
    move_point(s, s.x0, 0.0)
    if s[Start].retries:
        s.side[:] = Side.INACTIVE
    elif not settings.warm_start:
        crash(s, settings.crash_tolerance)
    qp = find_feasible_point(
        s.sizes.n, s[hessian.Kept].factors, s.a, s.lower, s.upper, s.point, s.side, s.move,
        s.multipliers, settings.linear_tolerance, settings.elastic_bounds, settings.minor_limit,
        tracer(s), FIRST_RULES[s.method].MOVES_ONE_VARIABLE,
    )  # fmt: skip
    if s.observer:
        s.observer.subproblem_solved(s, qp)
    if qp.infeasible or qp.truncated or not math.isfinite(qp.step_norm):
        if math.isfinite(qp.step_norm):
            locate(s.x + s.p, s.a, s.c, s.point)
        s.has_values, s.minors = False, qp.iterations
        return Verdict.LINEAR_INFEASIBLE
    s.has_feasible_point = True
    move_point(s, s.x, 1.0)
    s.has_values = False
    return s.ask(BOTH, then=Phase.FIRST_POINT)


def first_point(s: State) -> Outcome:
    is_defined = math.isfinite(take_values(s)) and all_finite(s.trial_c)
    if not is_defined or crashed_on_singularity(s):
        return retry_first_point(s)
    if not all_finite(s.trial_derivatives):  # such as the slope of sqrt(x) on the bound x = 0
        s.trial_derivatives[~np.isfinite(s.trial_derivatives)] = UNKNOWN
    assumptions.fill_first_gaps(s)
    form_gradient(s)
    adopt_trial(s)
    s.has_values = True
    differences.note_missing(s)
    if s.settings.incomplete:
        differences.note_absent(s)
    return assumptions.test(s) if assumptions.are_in_doubt(s) else Phase.CHECK_BEGINS


def crashed_on_singularity(s: State) -> bool:
    """Whether the crash moved x to a bound where a function blows up, as 1 / x does near zero."""
    if s[Start].retries or s.settings.warm_start or not s.has_feasible_point:
        return False
    n = s.sizes.n
    if s.x0.tobytes() == s.trial_x.tobytes():
        return False
    with np.errstate(all="ignore"):
        is_on_bound = (s.trial_x == s.lower[:n]) | (s.trial_x == s.upper[:n])
        way_back = np.where(is_on_bound, s.x0.clip(s.lower[:n], s.upper[:n]) - s.trial_x, 0)
        if not way_back.any():
            return False
        is_ignored = (s.trial_derivatives == UNKNOWN) | (way_back == 0)
        slopes = np.where(is_ignored, 0, s.trial_derivatives)
        changes, sizes = np.abs(times_vector(slopes, way_back)), 1 + np.abs(s.trial_values)
        return not ((changes <= SINGULAR * sizes) & (sizes < 1e15)).all()


def retry_first_point(s: State) -> Outcome:
    """The functions are undefined or singular here, perhaps only because x is on a bound."""
    # Constants that came with this reply will not be sent again.
    np.copyto(s.derivatives, s.trial_derivatives, where=np.isfinite(s.trial_derivatives))
    if not s.has_feasible_point:
        return Phase.FIND_FEASIBLE
    while s[Start].retries <= len(INSETS):
        s[Start].retries += 1
        if s[Start].retries == 1:
            clip_to_bounds(s, s.x0)
        elif not nearby.move_inside(s, s.x0, INSETS[s[Start].retries - 2]):
            break
        if not np.array_equal(s.x0, s.trial_x):
            return Phase.FIND_FEASIBLE
    return Verdict.UNDEFINED


def prepare(s: State) -> Outcome:
    """Complete the first iterate's derivatives, now that those supplied have been checked."""
    if not s.has_feasible_point:
        return Phase.FIND_FEASIBLE
    baseline.note(s)
    clip_to_bounds(s, s.x0)
    assign(s.trial_derivatives, s.derivatives)
    s.refreshing = True
    s[assumptions.Assumptions].leave_iterate()
    return differences.estimate_first(s)
