"""How often each remedy may be used in a solve."""

from ..layout import Part

BUDGETS = {
    "rescalings": 11,
    "new_starts": 1,
    "nudges": 1,
    "leaps": 1,
    "retreats": 1,
    "leads": 12,
    "elastic_tests": 1,
}


class Spent(Part):
    rescalings: int
    new_starts: int
    nudges: int
    leaps: int
    retreats: int
    leads: int
    elastic_tests: int
    restarts: bool
    has_rescaled_here: bool

    def leave_iterate(self) -> None:
        self.has_rescaled_here = False

    def take(self, budget: str) -> None:
        setattr(self, budget, getattr(self, budget) + 1)

    def is_out_of(self, budget: str) -> bool:
        return bool(getattr(self, budget) >= BUDGETS[budget])
