"""A claim is a success that the documented tests propose, and that has yet to be confirmed."""

from ..layout import Part
from ..protocol import Standing


class Claim(Part):
    standing: int  # the best that the tests allow at this iterate, or 0
    is_refuted: bool  # at this iterate
    has_kink: bool  # at this iterate
    has_lead: bool  # The trial point is a lower one, from which the solve is about to go on.
    is_measured: bool  # R holds the curvature that was measured at this iterate.

    def offer(self, standing: Standing | None) -> None:
        if standing and self.standing != Standing.OPTIMAL:
            self.standing = standing

    def drop(self) -> None:
        self.standing, self.is_measured = 0, False

    def refute(self) -> None:
        self.standing, self.is_refuted = 0, True

    def give_way(self) -> None:
        self.refute()
        self.has_lead = True

    def take_lead(self) -> bool:
        had_lead, self.has_lead = self.has_lead, False
        return had_lead

    def leave_iterate(self) -> None:
        self.standing, self.is_refuted, self.has_kink = 0, False, False
