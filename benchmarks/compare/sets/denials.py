"""The problems that test the verdicts "infeasible" and "unbounded"."""

from benchmarks import denials
from benchmarks.compare.request import Request
from benchmarks.tally import Task


def tasks(request: Request) -> list[Task]:
    return denials.tasks(range(denials.SEEDS))
