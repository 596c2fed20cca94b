"""The CUTEst problems, judged by the first-order conditions. e04uf_fd has no derivatives.

Points are compared as the geometric mean of the ratio to SciPy's SLSQP where both solve: to this
run's SLSQP if it has one, otherwise to the counts in cutest.csv.
"""

from collections.abc import Mapping, Sequence
from functools import partial
from statistics import geometric_mean

from benchmarks import cutest
from benchmarks.case import Case
from benchmarks.judge import FEASIBLE, FEASIBLE_WITHOUT_DERIVATIVES
from benchmarks.outcome import Outcome
from benchmarks.registry import Selection
from benchmarks.report import markdown_table
from benchmarks.solvers import NO_DERIVATIVES, PEERS, load_solver
from benchmarks.standards import FirstOrder
from benchmarks.tally import Task, by_solver


def tasks(selection: Selection) -> list[Task]:
    cutest.prepare()
    for peer in {*selection.solvers} & {*PEERS}:  # import once, before the workers fork
        load_solver(peer)
    chosen = {*selection.among([*cutest.SETS, *cutest.catalogue()])}
    return [
        Task(name, solver, partial(_run, entry, solver))
        for name, entry in cutest.catalogue().items()
        if {name, entry.set} & chosen
        for solver in selection.solvers
    ]


def _run(entry: cutest.Entry, solver: str) -> list[Outcome]:
    problem = cutest.load(entry.name)
    feasible = FEASIBLE_WITHOUT_DERIVATIVES if solver == NO_DERIVATIVES else FEASIBLE
    judge = FirstOrder(problem, entry.best_f, feasible=feasible)
    return [Case(entry.name, entry.set, problem, judge).attempt(solver)]


def table(outcomes: Sequence[Outcome]) -> str:
    entries, results = cutest.catalogue(), by_solver(outcomes)
    reference = {name: entry.slsqp_points for name, entry in entries.items()}
    if "slsqp" in results:
        reference = {run.problem: run.points for run in results["slsqp"] if run.solved}
    rows = []
    for solver, runs in results.items():
        sets = [[run for run in runs if entries[run.problem].set == name] for name in cutest.SETS]
        solved = [f"{sum(run.solved for run in part)} of {len(part)}" for part in sets]
        ratios = [_points_ratio(part, reference) for part in sets]
        rows.append([solver, *solved, sum(run.false_success for run in runs), *ratios])
    header = ["solver", *(f"{name} solved" for name in cutest.SETS), "false successes"]
    return markdown_table([*header, *(f"points, {name}" for name in cutest.SETS)], rows)


def _points_ratio(runs: list[Outcome], reference: Mapping[str, int | None]) -> str | None:
    ratios = [
        max(1, run.points) / points
        for run in runs
        if run.solved and (points := reference.get(run.problem))
    ]
    return f"{geometric_mean(ratios):.3f}" if ratios else None
