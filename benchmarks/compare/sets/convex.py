"""The convex problems, from the seeds asked for."""

from benchmarks.compare.request import Request
from benchmarks.convex.tasks import tasks as tasks_for
from benchmarks.tally import Task


def tasks(request: Request) -> list[Task]:
    return tasks_for(range(request.first_seed, request.first_seed + request.seeds))
