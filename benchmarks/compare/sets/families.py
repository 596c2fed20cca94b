"""The families, as their own command runs them by default."""

from benchmarks.compare.request import Request
from benchmarks.families.tasks import SEEDS
from benchmarks.families.tasks import tasks as tasks_for
from benchmarks.tally import Task


def tasks(request: Request) -> list[Task]:
    return tasks_for(range(SEEDS))
