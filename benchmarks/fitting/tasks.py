"""A seed picks the family, its data, the start, and whether there are derivatives."""

from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from benchmarks.counting import Points
from benchmarks.fitting import curves, judge, likelihoods
from benchmarks.fitting.study import Study
from benchmarks.outcome import Outcome, silence
from benchmarks.problem import Answer, Array
from benchmarks.solvers.by_name import FRONT_DOORS, solve, solve_fit
from benchmarks.tally import Task, seeded_tasks

FAMILIES: dict[str, Callable[[Generator], Study]] = {
    family.__name__: family for family in (*curves.FAMILIES, *likelihoods.FAMILIES)
}
SOLVERS = (*FRONT_DOORS, "e04us")
FITTERS = ("e04us", "least_squares")
SEEDS = 1000


class Case(NamedTuple):
    name: str
    study: Study
    x0: Array
    has_derivatives: bool
    least: float


@lru_cache(maxsize=1)
def draw(seed: int, names: tuple[str, ...] = tuple(FAMILIES)) -> Case:
    rng, name = np.random.default_rng(seed), names[seed % len(names)]
    with silence():
        study = FAMILIES[name](rng)
        answer = judge.polished(study, study.truth)
    start = str(rng.choice(["naive", "rough", "answer"], p=[0.45, 0.45, 0.1]))
    start = "rough" if start == "naive" and study.naive is None else start
    x0 = study.rough_guess(rng) if start == "rough" else answer
    if start == "naive":
        x0 = np.full(answer.size, study.naive, float)
    has_derivatives = bool(rng.integers(2))
    title = ", ".join([name, f"seed {seed}", start, *["no derivatives"] * (not has_derivatives)])
    return Case(title, study, x0, has_derivatives, float(study.objective(answer)))


def run(case: Case, solver: str, points: Points) -> Answer | None:
    """None if the solver does not take such problems."""
    if solver in FITTERS:
        fit = case.study.fit(case.x0)
        return solve_fit(points.watch_fit(fit), case.has_derivatives, solver) if fit else None
    if solver == "minuit" and case.study.rows:
        return None
    return solve(solver, points.watch_problem(case.study.problem(case.x0)), case.has_derivatives)


def attempt(names: tuple[str, ...], seed: int, solver: str) -> Outcome | None:
    case, points = draw(seed, names), Points()
    with silence():
        if not (answer := run(case, solver, points)):
            return None
        verdicts = judge.grade(case.study, case.least, answer.x, answer.claims_success)
    group = "likelihoods" if case.study.y is None else "curves"
    return Outcome(case.name, solver, group, answer.status, *verdicts, answer.denies, len(points))


def tasks(
    seeds: range, names: Sequence[str] = tuple(FAMILIES), solvers: Sequence[str] = SOLVERS
) -> list[Task]:
    return seeded_tasks(partial(attempt, tuple(names)), seeds, solvers)
