"""Solve convex problems whose functions are noisy, rounded, or have a wrong derivative.

They are posed and judged as in `benchmarks.convex`, in clean units. No solver can solve them all,
nor see every flaw, so the figures serve to compare two commits.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
from numpy.random import Generator

from benchmarks.convex import judge
from benchmarks.convex.cases import draw
from benchmarks.disguises import noisy
from benchmarks.outcome import Outcome
from benchmarks.problem import Array, Problem
from benchmarks.solvers.by_name import FRONT_DOORS
from benchmarks.tally import Task, run_command, seeded_tasks

SEEDS = 900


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
    if not case.has_clean_units:
        return None
    given = flaw(case.given, np.random.default_rng([seed, 1]))
    case = case._replace(given=given, has_derivatives=flaw is wrong_gradient)
    return judge.attempt(case, solver)._replace(group=flaw.__name__)


def tasks(seeds: range, solvers: Sequence[str] = FRONT_DOORS) -> list[Task]:
    return seeded_tasks(attempt, seeds, solvers)


if __name__ == "__main__":
    run_command("flawed", __doc__, tasks, SEEDS)
