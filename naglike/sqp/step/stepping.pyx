"""What any search along p does: limit the first step, ask for a trial point, and take it."""

from libc.math cimport fabs

from ...qp.solver cimport Summary
from ..kernels.codes cimport BOTH, CONSTRAINTS, OBJECTIVE, VALUES
from ..kernels.points cimport step_within
from ..kernels.residuals cimport Residuals
from ..kernels.state cimport State

from ..derivatives.differences import Differences, ask_for_derivatives
from ..protocol import Event, Phase

cdef double LEAST_CHANGE = 1e-15  # in x, relative to 1 + |x|
cdef double INFINITE_DECREASE = 1e20  # F that falls to this multiple of its first is unbounded


def limits(State s not None, Summary qp not None, Residuals residuals not None, double limit):
    """The first, the least and the largest alpha. Only linear constraints let it pass 1."""
    cdef double length = qp.step_norm, size = 1 + residuals.norm_x
    cdef double first = min(1.0, limit * size / length), most = 1
    if first < 1:
        s.events[0] |= Event.STEP_LIMITED
    if not s.ncnln and s.settings.extrapolates:
        most = min(qp.reach, max(1.0, 2 * s.settings.infinite_step / length))
    return first, LEAST_CHANGE * size / length, most


def try_step(State s not None, double alpha, then):
    """An alpha of zero gives the search up."""
    if alpha == 0:
        return Phase.END_PASS
    s.alpha[0] = alpha
    step_within(s.n, alpha, s.x, s.p, s.lower, s.upper, s.side, s.trial_x)
    return ask_trial(s, then)


cpdef ask_trial(State s, then):
    with_derivatives = s.settings.search_with_derivatives and not s.part(Differences).missing
    return s.ask(BOTH if with_derivatives else VALUES, then)


def take_step(State s not None, slope):
    """Accept the trial point, once its derivatives are complete."""
    if slope is not None:
        return Phase.ACCEPT
    if s.objective_need[0] == BOTH or s.constraint_need[0] == BOTH:
        return Phase.NEW_DERIVATIVES
    return ask_for_derivatives(
        s, (OBJECTIVE if s.settings.sense else 0) | (CONSTRAINTS if s.ncnln else 0)
    )


def is_step_infinite(State s not None):
    """Whether the step to the trial point is without end."""
    cdef Py_ssize_t j
    for j in range(s.n):
        if fabs(s.trial_x[j] - s.x[j]) * s.unit[j] > s.settings.infinite_step:
            return True
    return False


def is_objective_infinite(State s not None, double first_f):
    """Whether F has fallen without end."""
    cdef double depth = max(s.settings.infinite_step, INFINITE_DECREASE) * (1 + fabs(first_f))
    return s.f[0] * s.f_unit[0] < -min(s.settings.infinite_objective, depth)
