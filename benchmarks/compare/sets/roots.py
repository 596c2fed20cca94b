"""The systems of equations, if this naglike has root finders."""

import naglike
from benchmarks.compare.request import Request
from benchmarks.roots.tasks import SEEDS
from benchmarks.roots.tasks import tasks as tasks_for
from benchmarks.tally import Task


def tasks(request: Request) -> list[Task]:
    return tasks_for(range(SEEDS)) if hasattr(naglike, "c05qb") else []
