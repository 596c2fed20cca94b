"""Convex problems whose functions are noisy, rounded, or have a wrong derivative.

They are posed and judged as in `benchmarks.convex`, in clean units. No solver can solve them all,
nor see every flaw, so the figures serve to compare two commits.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numpy.random import Generator

from benchmarks.convex.cases import CLEAN_UNITS, draw
from benchmarks.disguises import noisy
from benchmarks.outcome import Outcome
from benchmarks.problem import Array, Problem
from benchmarks.registry import Selection
from benchmarks.tally import Task, seeded_tasks


def noise(p: Problem, rng: Generator) -> Problem:
    return noisy(10 ** rng.uniform(-11, -6), p, p.x0, rng).problem


def rounding(p: Problem, rng: Generator) -> Problem:
    """F as a program would print it."""
    digits = rng.integers(6, 12)
    return replace(p, objective=lambda x: float(f"{p.objective(x):.{digits}e}"))


def wrong_gradient(p: Problem, rng: Generator) -> Problem:
    factors: Array = np.ones(p.n)
    factors[rng.integers(p.n)] = rng.choice([-1, 0.5, 2])
    return replace(p, gradient=lambda x: factors * p.gradient(x))


FLAWS: tuple[Callable[[Problem, Generator], Problem], ...] = noise, rounding, wrong_gradient


def attempt(seed: int, solver: str) -> Outcome | None:
    case, flaw = draw(seed), FLAWS[seed % len(FLAWS)]
    if case.group != CLEAN_UNITS:
        return None
    problem = flaw(case.problem, np.random.default_rng([seed, 1]))
    case = case._replace(problem=problem, has_derivatives=flaw is wrong_gradient)
    return case._replace(group=flaw.__name__).attempt(solver)


def tasks(selection: Selection) -> list[Task]:
    return seeded_tasks(attempt, selection.seeds, selection.solvers)
