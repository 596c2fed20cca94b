"""From a finished State to a routine's outputs and its ifail."""

import numpy as np

from ..buffers.copies import assign
from ..linalg.matrices import gram
from ..report.base import Report
from ..sqp.curvature import survey
from ..sqp.kernels import points
from ..sqp.protocol import Integers, Method, Phase, Side, Verdict
from ..sqp.scaling import rescaling
from ..sqp.scaling.sizes import typical_sizes
from ..sqp.state import State
from ..sqp.step import hessian
from .advice import advise
from .errors import Exit
from .problem import Arrays, uses_h
from .saved import Configuration

SMALL = 1e-3  # Below this size, an absolute tolerance would put every value on its bound.


def finish(s: State, config: Configuration, arrays: Arrays, verdict: Verdict, mode: int) -> Exit:
    """Write the outputs and print the closing report. `mode` is that of a caller who stopped."""
    s.phase, advice = Phase.FINISHED, advise(s, config.routine, verdict)
    survey.end(s)
    rescaling.restore(s)
    ending = config.routine.exits[verdict]
    if verdict is Verdict.STOPPED and config.routine.stops_with_mode:
        ending = ending._replace(ifail=mode)

    if s.method != Method.CLASSIC:
        arrays.departure = 1 + s.takeover
    assign(arrays.x, s.x)
    assign(arrays.clamda, s.multipliers)
    if config.routine.reports_regions:
        assign(arrays.istate, regions(s))
    else:
        assign(arrays.istate, s.side if verdict is Verdict.OPTIMAL else working_set(s, verdict))
    if s.has_values:
        assign(arrays.c, s.c)
        assign(arrays.cjac, s.jacobian)
        assign(arrays.objgrd, s.objective_derivatives)
        if arrays.f is not None:
            arrays.f[:] = s.values[: s.sizes.terms]
    if isinstance(s.observer, Report):
        s.observer.closing(s, arrays.istate, ending.ifail, ending.message)
    write_hessian(s, config)
    if not advice:
        return ending
    return Exit(ending.ifail, f"{ending.message} {advice}", ending.is_warning or not ending.ifail)


def objective_value(s: State) -> float:
    return s.f * s.settings.sense + 0.0 if s.has_values else 0.0


def working_set(s: State, verdict: Verdict) -> Integers:
    """A violation shows only where the last QP, or the whole problem, was infeasible."""
    actual = regions(s)
    is_infeasible = verdict in (Verdict.LINEAR_INFEASIBLE, Verdict.NONLINEAR_INFEASIBLE)
    shows = (actual < 0) & ((s.side < 0) | is_infeasible)
    return np.where(shows, actual, np.maximum(s.side, Side.INACTIVE))


def regions(s: State) -> Integers:
    """Where each value lies against its bounds, whatever the working set."""
    sides = points.regions(s, typical_sizes(s, abs(s.f)).most.clip(max=SMALL) / SMALL)
    if not s.has_values:
        sides[s.sizes.linear :] = Side.INACTIVE
    return sides


def write_hessian(s: State, config: Configuration) -> None:
    R = s.R
    if not config.routine.takes_factor:
        hessian.set_factor(s, hessian.factor(s))
        if uses_h(config):
            R[:] = gram(R)
    elif config.values["Hessian"] == "Hessian Yes":
        hessian.set_factor(s, hessian.factor(s))
        R[R.diagonal() < 0] *= -1
        R += 0.0  # no negative zeros
    else:
        side = s.side.copy()
        if not s.subproblems:  # The Jacobian may not be complete.
            side[s.sizes.linear :] = Side.INACTIVE
        hessian.transform(s, side, R)
