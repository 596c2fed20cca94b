"""The fits and likelihoods."""

from benchmarks.compare.request import Request
from benchmarks.fitting.tasks import SEEDS
from benchmarks.fitting.tasks import tasks as tasks_for
from benchmarks.tally import Task


def tasks(request: Request) -> list[Task]:
    return tasks_for(range(SEEDS))
