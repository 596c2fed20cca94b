"""The systems, in batches."""

from benchmarks.outcome import Outcome
from benchmarks.roots.judge import FINDERS, attempt
from benchmarks.roots.systems import draw
from benchmarks.tally import Task, seeded_tasks

SEEDS = 600


def tasks(seeds: range) -> list[Task]:
    return seeded_tasks(_run, seeds, list(FINDERS))


def _run(seed: int, finder: str) -> Outcome:
    return attempt(draw(seed), finder)
