"""A seed picks the family, its data, the start, and whether there are derivatives."""

from collections.abc import Callable
from functools import lru_cache, partial

import numpy as np
from numpy.random import Generator

from benchmarks.case import Case
from benchmarks.fitting import curves, judge, likelihoods
from benchmarks.fitting.study import Study
from benchmarks.outcome import Outcome, silence
from benchmarks.registry import Selection
from benchmarks.tally import Task, seeded_tasks

FAMILIES: dict[str, Callable[[Generator], Study]] = {
    family.__name__: family for family in (*curves.FAMILIES, *likelihoods.FAMILIES)
}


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
    group = "likelihoods" if study.y is None else "curves"
    verdict = partial(judge.verdict, study, float(study.objective(answer)))
    return Case(title, group, study.problem(x0), verdict, has_derivatives, study.fit(x0))


def attempt(names: tuple[str, ...], seed: int, solver: str) -> Outcome | None:
    with silence():
        case = draw(seed, names)
    return case.attempt(solver) if case.suits(solver) else None


def tasks(selection: Selection) -> list[Task]:
    names = tuple(selection.among(FAMILIES))
    return seeded_tasks(partial(attempt, names), selection.seeds, selection.solvers)
