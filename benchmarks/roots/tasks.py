"""The systems, in batches."""

from functools import partial

from benchmarks.outcome import Outcome
from benchmarks.roots.judge import FINDERS, attempt
from benchmarks.roots.systems import draw
from benchmarks.tally import Task, batched

SEEDS = 600


def tasks(seeds: range) -> list[Task]:
    return [
        Task(name, finder, partial(_run, batch, finder))
        for name, batch in batched(seeds)
        for finder in FINDERS
    ]


def _run(seeds: range, finder: str) -> list[Outcome]:
    return [attempt(draw(seed), finder) for seed in seeds]
