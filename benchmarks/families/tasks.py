"""The families, a process for each model and seed."""

from collections.abc import Iterable, Sequence
from functools import partial
from itertools import product

from benchmarks.families.catalogue import MODELS
from benchmarks.families.judge import SOLVERS, attempt
from benchmarks.tally import Task

SEEDS = 5


def tasks(
    seeds: range, names: Iterable[str] = MODELS, solvers: Sequence[str] = SOLVERS
) -> list[Task]:
    return [
        Task(f"{name}, seed {seed}", "any", partial(attempt, name, seed, solvers))
        for name, seed in product(names, seeds)
    ]
