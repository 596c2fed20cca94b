"""Two matrices that may stand for H, and so spare the probes."""

import math

import numpy as np

from ...linalg.matrices import gram, times_vector, vector_times
from ..kernels.points import inner
from ..protocol import Outcome, Phase, Reals
from ..state import State
from ..step import hessian
from . import factor, line, replies
from .frame import Frame
from .line import Line

AGREES = 1e-4  # the relative error in a prediction of BFGS's that shows its H to be right


@np.errstate(all="ignore")
def from_jacobian(s: State, frame: Frame) -> bool:
    """In a fit, J'J. False if it is singular, and so may hide a saddle."""
    Z, J = factor.directions(s, frame).Z, s.objective_derivatives
    if not (frame.held_rows or frame.inner < len(Z)):
        return factor.take(s, gram(J.take(frame.coordinates, axis=1)))
    columns = np.array([times_vector(J, z) for z in Z]).reshape(len(Z), len(J))
    return factor.take(s, gram(columns.T.copy()))


@np.errstate(all="ignore")
def expected(s: State) -> tuple[Reals, Reals]:
    """Z'HZ by BFGS, and coordinates of a move in which every direction counts, by no symmetry."""
    Z = factor.directions(s).Z
    reduced = np.array([times_vector(Z, hessian.times(s, z)[0]) for z in Z])
    shares = 1 + np.arange(1, len(Z) + 1) * (math.sqrt(5) - 1) / 2 % 1
    return reduced, shares / np.sqrt(reduced.diagonal())


def try_bfgs(s: State, frame: Frame) -> Outcome:
    """A solve that took fewer steps than it has free directions may have had H right all along.

    One probe tests that: an error along any direction would show in its change of gradient.
    """
    Z = factor.directions(s, frame).Z
    reduced, t = expected(s)
    guess, w = inner(t, times_vector(reduced, t)), vector_times(t, Z)
    return line.begin(s, frame, w, guess, Phase.PROBED_BFGS) or factor.begin(s, len(Z))


@np.errstate(all="ignore")
def probed_bfgs(s: State) -> Outcome:
    found, (reduced, t) = factor.directions(s), expected(s)
    if request := line.take_reply(s, found.frame, vector_times(t, found.Z), Phase.PROBED_BFGS):
        return request
    if s[Line].h:
        reduced *= s[Line].curvature / inner(t, times_vector(reduced, t))
        seen = times_vector(found.Z, replies.gradient_change(s)) / s[Line].h
        errors = np.abs(seen - times_vector(reduced, t)) / (reduced.diagonal() * t)
        if s[Line].curvature > 0 and (errors < AGREES).all() and factor.take(s, reduced):
            return Phase.CURVATURE_KNOWN
    return factor.begin(s, t.size)
