"""CUTEst. A denial is wrong if any peer has found a feasible point."""

from functools import partial

from benchmarks import cutest, robustness
from benchmarks.compare.request import Request
from benchmarks.compare.sets.methods import as_offered
from benchmarks.outcome import Outcome
from benchmarks.tally import Task

SOLVERS = ("e04uf", "e04uf_adaptive", "e04wd")


def tasks(request: Request) -> list[Task]:
    cutest.prepare()
    return [
        Task(name, solver, partial(_run, solver, entry))
        for name, entry in cutest.catalogue().items()
        for solver in SOLVERS
    ]


def _run(solver: str, entry: cutest.Entry) -> list[Outcome]:
    run = robustness.attempt(as_offered(solver), entry)
    verdicts = run.solved, run.false_success, run.denies and entry.best_f is not None
    return [Outcome(entry.name, solver, entry.set, run.status, *verdicts, run.points)]
