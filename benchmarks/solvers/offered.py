"""Commits from before the option Method have only the adaptive rules."""

import naglike
from benchmarks.solvers.with_naglike import quietly


def is_offered(option: str) -> bool:
    """By the naglike that is loaded."""
    return not quietly(naglike.e04ue, option, *naglike.e04wb("e04uc")[1:4])[1]


def as_offered(solver: str) -> str:
    """The adapter that gives this solver."""
    plain = solver.removesuffix("_adaptive")
    return solver if solver == plain or is_offered("Method = Adaptive") else plain
