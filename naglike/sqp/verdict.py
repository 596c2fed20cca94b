"""The one place where success is granted. It works in the caller's units.

A pass of the method only claims success, when the documented tests hold in the units that it ran
in. The claim is granted if the point is within the caller's tolerances, and no slope is left that
leads anywhere. Estimated sizes can add doubts to those of the caller's units, but remove none.
"""

from ..buffers.fields import Byte, Part
from . import descent, opinion
from .convergence import accuracy
from .extents import LENIENCE, extents, has_hidden_gap
from .kernels.points import is_within_tolerances
from .protocol import Inquiry, Outcome, Phase, Verdict
from .state import State


class Claim(Part):
    verdict = Byte(35, 0)  # the best that the documented tests allow at this iterate, or 0

    def offer(self, verdict: Verdict | None) -> None:
        if verdict and self.verdict != Verdict.OPTIMAL:
            self.verdict = verdict

    def drop(self) -> None:
        self.verdict = 0


def is_premature(s: State) -> bool:
    """A tiny row is within its tolerance anywhere, so another step is due while it is well off."""
    share = min(LENIENCE * s.settings.nonlinear_tolerance, accuracy(s))
    return bool(s.sizes.ncnln) and has_hidden_gap(s, extents(s), share)


def has_claim(s: State) -> bool:
    """One at an infeasible point is dropped."""
    if s[Claim].verdict and not is_within_tolerances(s):
        s[Claim].drop()
    return bool(s[Claim].verdict)


def examine(s: State) -> Outcome:
    opinion.close(s)
    e, tolerance = extents(s), s.settings.nonlinear_tolerance
    if has_hidden_gap(s, e, max(LENIENCE * tolerance, descent.DOUBTFUL * accuracy(s))):
        return refute(s)
    return descent.begin(s, e) or Verdict(s[Claim].verdict)


def tested_descent(s: State) -> Outcome:
    if not descent.was_real(s):
        return descent.next_trial(s) or Verdict(s[Claim].verdict)
    if s[descent.Descent].is_estimated:  # These estimates see what the last ones missed.
        s.inquiries &= ~Inquiry.UNITS
    return refute(s)


def refute(s: State) -> Outcome:
    s.is_first(Inquiry.CLAIM)
    s[Claim].drop()
    return Phase.REFUTED
