"""A claim is a success that the documented tests propose, and that has yet to be confirmed."""

from ..layout import Part
from ..protocol import Verdict


class Claim(Part):
    verdict: int  # the best that the tests allow at this iterate, or 0
    is_refuted: bool  # at this iterate
    doubts_multipliers: bool  # A claim has had huge ones, and the solve has gone on to test it.

    def offer(self, verdict: Verdict | None) -> None:
        if verdict and self.verdict != Verdict.OPTIMAL:
            self.verdict = verdict

    def drop(self) -> None:
        self.verdict = 0

    def leave_iterate(self) -> None:
        self.verdict, self.is_refuted = 0, False
