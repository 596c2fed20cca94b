"""How often each remedy may be used, and so why a solve ends.

Every step counts against the iteration limit, so only remedies could go on for ever. Each row of
the table that names no budget undoes its own condition:

- Differences turn central, and then narrow, a fixed number of times until the next restart.
- Assumed constants, the noise and a claim are each tested once at an iterate.
- The classic rules never take over again, and leaving other units needs a rescaling to undo.
- A restart that `always` applies follows from one of those, or from a restoration.
"""

from ..layout import Part

BUDGETS = {
    "rescalings": 11,
    "leads": 12,
    "restorations": 12,
    "fresh_starts": 3,
    "new_starts": 1,
    "retreats": 1,
    "nudges": 1,
    "leaps": 1,
    "elastic_tests": 1,
}


class Spent(Part):
    rescalings: int
    leads: int
    restorations: int
    fresh_starts: int
    new_starts: int
    retreats: int
    nudges: int
    leaps: int
    elastic_tests: int
    has_restarted: bool
    has_restarted_here: bool
    has_rescaled_here: bool
    awaits_units: bool  # The solve is on its way back to the start, to estimate them there.

    def leave_iterate(self) -> None:
        self.has_rescaled_here = self.has_restarted_here = False

    def note_rescaling(self) -> None:
        self.has_rescaled_here = True

    def allows(self, budget: str) -> bool:
        return not budget or getattr(self, budget) < BUDGETS[budget]

    def take(self, budget: str) -> None:
        if budget:
            setattr(self, budget, getattr(self, budget) + 1)
