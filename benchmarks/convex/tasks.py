"""The convex set, in batches."""

from collections.abc import Sequence
from functools import partial

from benchmarks.convex.cases import draw
from benchmarks.convex.judge import attempt
from benchmarks.outcome import Outcome
from benchmarks.solvers.by_name import FRONT_DOORS
from benchmarks.tally import Task, batched


def tasks(
    seeds: range, solvers: Sequence[str] = FRONT_DOORS, only_clean: bool = False
) -> list[Task]:
    return [
        Task(name, solver, partial(_run, batch, solver, only_clean))
        for name, batch in batched(seeds)
        for solver in solvers
    ]


def _run(seeds: range, solver: str, only_clean: bool) -> list[Outcome]:
    cases = map(draw, seeds)
    return [attempt(case, solver) for case in cases if case.has_clean_units or not only_clean]
