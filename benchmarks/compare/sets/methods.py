"""Commits from before the option Method have only the adaptive rules."""

import naglike
from benchmarks.solvers.with_naglike import quietly


def as_offered(solver: str) -> str:
    """The adapter that gives this solver, on the naglike that is loaded."""
    _, complaint = quietly(naglike.e04ue, "Method = Adaptive", *naglike.e04wb("e04uc")[1:4])
    return solver.removesuffix("_adaptive") if complaint else solver
