"""The convex set, in batches: one solve takes less time than starting a process."""

from collections.abc import Sequence
from functools import partial

from benchmarks.convex.cases import draw
from benchmarks.convex.judge import attempt
from benchmarks.outcome import Outcome
from benchmarks.solvers.by_name import FRONT_DOORS
from benchmarks.tally import Task

BATCH = 25


def tasks(
    seeds: range, solvers: Sequence[str] = FRONT_DOORS, only_clean: bool = False
) -> list[Task]:
    batches = [seeds[start : start + BATCH] for start in range(0, len(seeds), BATCH)]
    return [
        Task(f"seeds {batch[0]} to {batch[-1]}", solver, partial(_run, batch, solver, only_clean))
        for batch in batches
        for solver in solvers
    ]


def _run(seeds: range, solver: str, only_clean: bool) -> list[Outcome]:
    cases = map(draw, seeds)
    return [attempt(case, solver) for case in cases if case.has_clean_units or not only_clean]
