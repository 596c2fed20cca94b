"""A claim is a success that the documented tests propose, and that has yet to be confirmed."""

from ..layout import Part
from ..protocol import Verdict


class Claim(Part):
    verdict: int  # the best that the tests allow at this iterate, or 0
    is_refuted: bool  # at this iterate
    doubts_multipliers: bool  # A claim has had huge ones, and the solve has gone on to test it.
    refutations: int  # by a lower point, in the whole solve
    has_lead: bool  # The trial point is that lower one, from which the solve is about to go on.
    is_measured: bool  # R holds the curvature that was measured at this iterate.

    def offer(self, verdict: Verdict | None) -> None:
        if verdict and self.verdict != Verdict.OPTIMAL:
            self.verdict = verdict

    def drop(self) -> None:
        self.verdict, self.is_measured = 0, False

    def refute(self) -> None:
        self.verdict, self.is_refuted = 0, True

    def take_lead(self) -> bool:
        had_lead, self.has_lead = self.has_lead, False
        return had_lead

    def leave_iterate(self) -> None:
        self.verdict, self.is_refuted = 0, False
