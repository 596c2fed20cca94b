"""Count the CUTEst problems that each solver solves, and the points that it evaluates.

Points are the distinct points at which any problem function was evaluated. They are compared as the
geometric mean of the ratio to SciPy's SLSQP where both solve: to this run's SLSQP if it has one,
otherwise to the counts in cutest.csv. e04uf_fd is e04uf with no derivatives, judged at a violation
of 1e-5.
"""

import argparse
import math
import warnings
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from statistics import geometric_mean

from tqdm import tqdm

from benchmarks import cutest
from benchmarks.counting import Points
from benchmarks.cutest import Entry
from benchmarks.judge import FEASIBLE, FEASIBLE_WITHOUT_DERIVATIVES, Quality, judge
from benchmarks.processes import Failure, run_isolated, use_one_blas_thread
from benchmarks.report import command_parser, markdown_table, positive, progress
from benchmarks.solvers import NAGLIKE, NO_DERIVATIVES, PEERS, load_solver


@dataclass(frozen=True)
class Run:
    """One solver's attempt at one problem."""

    solver: str
    entry: Entry
    status: str
    claims_success: bool = False
    iterations: int | None = None
    points: int = 0
    quality: Quality = field(default_factory=Quality)
    denies: bool = False

    @property
    def solved(self) -> bool:
        feasible = FEASIBLE_WITHOUT_DERIVATIVES if self.solver == NO_DERIVATIVES else FEASIBLE
        return self.quality.solved(self.entry.best_f, feasible)

    @property
    def false_success(self) -> bool:
        return self.claims_success and self.quality.clearly_wrong(self.entry.best_f)

    def __str__(self) -> str:
        entry, quality = self.entry, self.quality
        verdict = "FALSE" if self.false_success else "solved" if self.solved else "UNSOLVED"
        return (
            f"{entry.name:10} {self.solver:8} {verdict:8} {self.status:10}"
            f" iter {'-' if self.iterations is None else self.iterations:>4}"
            f"  points {self.points:4} / {entry.slsqp_points or '-':<4}"
            f" viol {quality.violation:7.1e}  resid {quality.residual:7.1e}"
            f"  f {quality.f:.9g} / {'-' if entry.best_f is None else entry.best_f}"
        )


Results = dict[str, list[Run]]  # by solver, each in the order of the problems


def attempt(solver: str, entry: Entry) -> Run:
    """Solve one problem in this process, and judge the answer."""
    problem, points = cutest.load(entry.name), Points()
    solve = load_solver(solver)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        answer = solve(points.watch_problem(problem))
        quality = judge(problem, answer.x)
    said = answer.status, answer.claims_success, answer.iterations
    return Run(solver, entry, *said, len(points), quality, answer.denies)


def run_all(entries: list[Entry], args: argparse.Namespace) -> Results:
    cutest.prepare()
    for solver in args.solvers:  # import once, before the workers fork
        load_solver(solver)
    tasks = {(s, entry): partial(attempt, s, entry) for entry in entries for s in args.solvers}
    outcomes = run_isolated(tasks, args.jobs, args.time_limit)
    runs = {}
    for (solver, entry), outcome in progress(outcomes, len(tasks)):
        run = Run(solver, entry, outcome.reason) if isinstance(outcome, Failure) else outcome
        runs[solver, entry] = run
        if args.verbose:
            tqdm.write(str(run))
    return {solver: [runs[solver, entry] for entry in entries] for solver in args.solvers}


def slsqp_points(results: Results) -> dict[str, int | None]:
    if "slsqp" in results:
        return {run.entry.name: run.points for run in results["slsqp"] if run.solved}
    return {name: entry.slsqp_points for name, entry in cutest.catalogue().items()}


def points_ratio(runs: list[Run], reference: dict[str, int | None]) -> str | None:
    ratios = [
        max(1, run.points) / points
        for run in runs
        if run.solved and (points := reference.get(run.entry.name))
    ]
    return f"{geometric_mean(ratios):.3f}" if ratios else None


def summary(results: Results) -> str:
    reference = slsqp_points(results)
    rows = []
    for solver, runs in results.items():
        sets = [[run for run in runs if run.entry.set == name] for name in cutest.SETS]
        solved = [f"{sum(run.solved for run in part)} of {len(part)}" for part in sets]
        ratios = [points_ratio(part, reference) for part in sets]
        rows.append([solver, *solved, sum(run.false_success for run in runs), *ratios])
    header = ["solver", *(f"{name} solved" for name in cutest.SETS), "false successes"]
    return markdown_table([*header, *(f"points, {name}" for name in cutest.SETS)], rows)


def failures(results: Results) -> str:
    lines = []
    for solver, runs in results.items():
        unsolved = [run for run in runs if not run.solved]
        groups = {f"unsolved, {s}": [r for r in unsolved if r.entry.set == s] for s in cutest.SETS}
        groups["false successes"] = [run for run in runs if run.false_success]
        for title, group in groups.items():
            if group:
                names = ", ".join(f"{run.entry.name} ({run.status})" for run in group)
                lines.append(f"- {solver}, {title}: {names}")
    return "\n".join(lines)


def write_files(results: Results, folder: Path) -> None:
    from benchmarks import performance_profile  # Matplotlib is slow to import

    folder.mkdir(parents=True, exist_ok=True)
    (folder / "robustness.md").write_text(summary(results) + "\n")
    costs = {
        solver: [max(1, run.points) if run.solved else math.inf for run in runs]
        for solver, runs in results.items()
    }
    performance_profile.draw(costs, folder / "performance_profile.png")


def parse_arguments() -> tuple[list[Entry], argparse.Namespace]:
    parser = command_parser("robustness", __doc__)
    add, solvers = parser.add_argument, (*NAGLIKE, *PEERS)
    add("--solvers", nargs="+", choices=solvers, default=solvers, help="default: all")
    add("--problems", nargs="+", metavar="NAME", help="names from cutest.csv (default: all)")
    add("--set", choices=cutest.SETS, help="run one set only")
    add("--jobs", type=positive, default=1, help="runs at a time (default: 1)")
    add("--time-limit", type=positive, default=120, help="seconds a run (default: 120)")
    add("--verbose", action="store_true", help="a line a run, with points / SLSQP's and f / best")
    add("--output", type=Path, metavar="FOLDER", help="write the table and a performance profile")
    args = parser.parse_args()
    catalogue = cutest.catalogue()
    names = args.problems or list(catalogue)
    if unknown := [name for name in names if name not in catalogue]:
        parser.error(f"not in cutest.csv: {' '.join(unknown)}")
    entries = [catalogue[name] for name in names if args.set in (None, catalogue[name].set)]
    if not entries:
        parser.error(f"none of those problems is in the set {args.set}")
    return entries, args


def main() -> None:
    entries, args = parse_arguments()
    use_one_blas_thread()
    results = run_all(entries, args)
    print(summary(results), failures(results), sep="\n\n")
    if args.output:
        write_files(results, args.output)


if __name__ == "__main__":
    main()
