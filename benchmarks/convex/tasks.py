"""The convex set, in batches. Its groups can be chosen as the problems clean and other."""

from collections.abc import Callable
from functools import partial

from benchmarks.case import Case
from benchmarks.convex.cases import CLEAN_UNITS, OTHER_UNITS, draw
from benchmarks.outcome import Outcome
from benchmarks.registry import Selection
from benchmarks.tally import Task, seeded_tasks

GROUPS = {"clean": CLEAN_UNITS, "other": OTHER_UNITS}


def is_chosen(selection: Selection) -> Callable[[Case], bool]:
    groups = [GROUPS[name] for name in selection.among(GROUPS)]
    return lambda case: case.group in groups


def tasks(selection: Selection) -> list[Task]:
    return seeded_tasks(partial(_run, is_chosen(selection)), selection.seeds, selection.solvers)


def _run(is_wanted: Callable[[Case], bool], seed: int, solver: str) -> Outcome | None:
    case = draw(seed)
    return case.attempt(solver) if is_wanted(case) else None
