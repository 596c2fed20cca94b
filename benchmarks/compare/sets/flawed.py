"""The convex problems with noise, rounding or a wrong derivative."""

from benchmarks import flawed
from benchmarks.compare.request import Request
from benchmarks.tally import Task


def tasks(request: Request) -> list[Task]:
    return flawed.tasks(range(flawed.SEEDS))
