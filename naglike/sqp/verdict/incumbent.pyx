"""Remembers the best iterate: the lowest that is feasible, or else the least infeasible."""

from libc.math cimport fabs

from ...buffers.fields cimport Field
from ...linalg.blas cimport copy, larger, smaller
from ..kernels.points cimport violation
from ..kernels.state cimport State

import math

import numpy as np

from ..layout import Part
from .feasibility import has_linear_violation
from ...buffers.table import RealArray
from ..protocol import Verdict
from ..remedies.budgets import Spent

# A violation can gain F twice what its multiplier says, where the constraint is a tangent.
cdef double PENALTY_FACTOR = 4
cdef double REAL_GAIN = 1e-8  # of F
LESS_VIOLATION = 0.9  # A violation that shrinks by this factor has really shrunk.


class Incumbent(Part):
    x = RealArray("n")
    f: float  # in the caller's units
    violation: float
    standing: int
    major: int
    is_unmoved: bool  # Nothing has been gained since the last restart.


cdef Field X = Incumbent.x, F = Incumbent.f, VIOLATION = Incumbent.violation
cdef Field STANDING = Incumbent.standing, MAJOR = Incumbent.major, UNMOVED = Incumbent.is_unmoved


def begin(s):
    s[Incumbent].f = s[Incumbent].violation = math.inf


def convert(s, x_ratio):
    s[Incumbent].x /= x_ratio


def discount(s, gain):
    """Another point must better it by this much."""
    s[Incumbent].f -= gain * s.f_unit


def note_restart(s):
    s[Incumbent].is_unmoved = True


def set_standing(s, standing):
    s[Incumbent].standing = standing


cpdef double excess_violation(State s) except? -1:
    """The sum of the violations beyond the tolerance, in the caller's units."""
    cdef Py_ssize_t i
    cdef double off, total = 0
    for i in range(s.linear, s.total):
        off = violation(s.point[i], s.lower[i], s.upper[i]) * s.unit[i]
        total += larger(off - s.settings.nonlinear_tolerance, 0)
    return total


cdef double penalized_value(State s) noexcept:
    """F in the caller's units, plus more than it can have gained from the rows' tolerance."""
    cdef Py_ssize_t i
    cdef double off, gain = 0
    for i in range(s.linear, s.total):
        off = violation(s.point[i], s.lower[i], s.upper[i])
        gain += fabs(s.multipliers[i]) * smaller(off, s.settings.nonlinear_tolerance / s.unit[i])
    return (s.f[0] + PENALTY_FACTOR * gain) * s.f_unit[0]


cpdef keep(State s, int standing):
    """Make the iterate the best point, with the standing that it has earned."""
    copy(s.n, s.x, s.reals_at(X))
    s.scalar_at(F)[0], s.scalar_at(VIOLATION)[0] = penalized_value(s), excess_violation(s)
    s.counter_at(STANDING)[0], s.counter_at(MAJOR)[0] = standing, s.major[0]


def note(State s not None):
    """At each iterate."""
    cdef double f = penalized_value(s), excess = excess_violation(s)
    cdef double to_beat = s.scalar_at(F)[0], allowed = s.scalar_at(VIOLATION)[0]
    if (excess < allowed or (excess == allowed and f < to_beat)) and not has_linear_violation(s):
        keep(s, 0)
        if excess < allowed or to_beat - f > REAL_GAIN * fabs(f):
            s.counter_at(UNMOVED)[0] = False


def is_clearly_better(State s not None, verdict):
    """Whether the best point is, than the iterate at which a pass has failed with this verdict.

    Until there has been a restart, the iteration limit leaves the solve where NAG's method
    would. The iterates close in on the constraints, so a violation counts only at its
    multiplier.
    """
    kept, excess = s.part(Incumbent), excess_violation(s)
    has_restarted, f = s.part(Spent).has_restarted, s.f[0] * s.f_unit[0]
    if kept.violation > excess:
        return False
    if verdict == Verdict.NONLINEAR_INFEASIBLE:
        return kept.violation < LESS_VIOLATION * excess
    whole = <object>s
    with np.errstate(all="ignore"):
        weight = np.abs(whole.mu / whole.unit[s.linear :]).max(initial=0).item() * s.f_unit[0]
    if verdict == Verdict.ITERATION_LIMIT and not has_restarted:
        return kept.f < f + weight * (excess - kept.violation)
    return kept.f < f + PENALTY_FACTOR * weight * (excess - kept.violation)
