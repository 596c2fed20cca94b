"""The convex set, in batches."""

from collections.abc import Sequence
from functools import partial

from benchmarks.convex.cases import draw
from benchmarks.convex.judge import attempt
from benchmarks.outcome import Outcome
from benchmarks.solvers.by_name import FRONT_DOORS
from benchmarks.tally import Task, seeded_tasks


def tasks(
    seeds: range, solvers: Sequence[str] = FRONT_DOORS, only_clean: bool = False
) -> list[Task]:
    return seeded_tasks(partial(_run, only_clean=only_clean), seeds, solvers)


def _run(seed: int, solver: str, only_clean: bool) -> Outcome | None:
    case = draw(seed)
    return attempt(case, solver) if case.has_clean_units or not only_clean else None
