"""The easy problems in disguise."""

from functools import partial

from benchmarks import cutest, disguised
from benchmarks.compare.request import Request
from benchmarks.outcome import Outcome
from benchmarks.solvers.by_name import FRONT_DOORS
from benchmarks.tally import Task


def tasks(request: Request) -> list[Task]:
    cutest.prepare()
    return [
        Task(name, solver, partial(_run, solver, name))
        for name in disguised.PROBLEMS
        for solver in FRONT_DOORS
    ]


def _run(solver: str, name: str) -> list[Outcome]:
    return [run.outcome for run in disguised.attempt(solver, name, disguised.CASES, seed=0)]
