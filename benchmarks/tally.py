"""Run a reliability set, and count its outcomes."""

import random
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from statistics import geometric_mean
from typing import NamedTuple

from benchmarks.outcome import Outcome
from benchmarks.processes import Failure, run_isolated
from benchmarks.report import markdown_table, progress
from benchmarks.solvers import FITTING_PEERS, PEERS

TIME_LIMIT = 600
BATCH = 25
NO_RESULT = "no result"


class Task(NamedTuple):
    """What one process does. If it gives no result, its runs count as one that is unsolved."""

    name: str
    solver: str
    run: Callable[[], list[Outcome]]


def new_seed() -> int:
    """One that lies beyond the seeds of the tests."""
    return random.randrange(10**6, 10**9)


def batched(seeds: range) -> list[tuple[str, range]]:
    """Named batches, for solves that take less time than starting a process."""
    batches = (seeds[start : start + BATCH] for start in range(0, len(seeds), BATCH))
    return [(f"seeds {batch[0]} to {batch[-1]}", batch) for batch in batches]


def seeded_tasks(
    attempt: Callable[[int, str], Outcome | None], seeds: range, solvers: Sequence[str]
) -> list[Task]:
    """`attempt` takes a seed and a solver, and gives None for a seed that the set leaves out."""
    return [
        Task(name, solver, partial(_run_batch, attempt, batch, solver))
        for name, batch in batched(seeds)
        for solver in solvers
    ]


def _run_batch(
    attempt: Callable[[int, str], Outcome | None], seeds: range, solver: str
) -> list[Outcome]:
    return [outcome for seed in seeds if (outcome := attempt(seed, solver))]


def run_tasks(
    tasks: Sequence[Task], jobs: int, title: str | None = None, time_limit: float = TIME_LIMIT
) -> list[Outcome]:
    """The outcomes, in the order of the tasks."""
    finished = run_isolated(dict(enumerate(task.run for task in tasks)), jobs, time_limit)
    results = dict(progress(finished, len(tasks), title))
    outcomes = []
    for index, task in enumerate(tasks):
        result = results[index]
        if isinstance(result, Failure):
            result = [Outcome(task.name, task.solver, NO_RESULT, result.reason)]
        outcomes += result
    return outcomes


def has_fault(outcomes: Iterable[Outcome], may_mislead: bool = False) -> bool:
    """Whether any verdict of naglike's misleads, or is missing."""
    ours = (o for o in outcomes if o.solver not in (*PEERS, *FITTING_PEERS))
    return any((o.misleads and not may_mislead) or o.group == NO_RESULT for o in ours)


def grouped(outcomes: Iterable[Outcome]) -> Mapping[tuple[str, str], list[Outcome]]:
    """By group and solver."""
    groups = defaultdict(list)
    for outcome in outcomes:
        groups[outcome.group, outcome.solver].append(outcome)
    return dict(sorted(groups.items()))


def by_solver(outcomes: Iterable[Outcome]) -> Mapping[str, list[Outcome]]:
    """In the order in which they ran."""
    solvers = defaultdict(list)
    for outcome in outcomes:
        solvers[outcome.solver].append(outcome)
    return dict(solvers)


def listing(outcomes: Iterable[Outcome], verbosity: int) -> str:
    """The runs that mislead or gave no result; at 1, the unsolved too; and at 2, all."""
    return "\n".join(
        f"- {o}. {o.note}".rstrip()
        for o in outcomes
        if o.misleads or o.group == NO_RESULT or verbosity > o.solved
    )


def table(outcomes: Sequence[Outcome]) -> str:
    """The counts, and the geometric mean of the points over the runs solved."""
    rows = []
    for (group, solver), runs in grouped(outcomes).items():
        points = [max(1, run.points) for run in runs if run.solved]
        false, wrong = sum(r.false_success for r in runs), sum(r.wrong_denial for r in runs)
        mean = f"{geometric_mean(points):.1f}" if points else None
        rows.append([group, solver, len(runs), len(points), false, wrong, mean])
    header = ["problems", "solver", "runs", "solved", "false successes", "wrong denials", "points"]
    return markdown_table(header, rows)
