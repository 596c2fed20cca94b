"""The sums of steep and flat terms."""

from benchmarks import separable
from benchmarks.compare.request import Request
from benchmarks.tally import Task


def tasks(request: Request) -> list[Task]:
    return separable.tasks(range(separable.SEEDS))
