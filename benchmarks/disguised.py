"""Solve easy Hock-Schittkowski problems in disguise, and judge each answer on the clean problem.

Every disguise is run with and without derivatives, but noise only without. Solved is a violation
within 1e-5, and a residual within 1e-4 or the best objective to 1e-4. Each cell gives the runs
solved and, after the stroke, the false successes. The peers get forward differences from SciPy.
"""

import argparse
import warnings
import zlib
from collections import Counter
from functools import partial
from typing import NamedTuple

import numpy as np
from tqdm import tqdm

from benchmarks import cutest
from benchmarks.counting import Points
from benchmarks.disguises import NOISY, SMOOTH
from benchmarks.judge import FEASIBLE_WITHOUT_DERIVATIVES, Quality, judge
from benchmarks.outcome import Outcome
from benchmarks.processes import Failure, run_isolated, use_one_blas_thread
from benchmarks.report import command_parser, markdown_table, positive, progress
from benchmarks.solvers import load_solver
from benchmarks.solvers.by_name import solve

# The first six have bounds only.
NUMBERS = (1, 3, 4, 5, 38, 45, 6, 7, 10, 11, 12, 14, 18, 21, 22, 23, 28, 29, 30, 32, 35, 39, 40, 42,
           43, 48, 53, 60, 63, 65, 71, 76, 78, 79)  # fmt: skip
PROBLEMS = [f"HS{number}" for number in NUMBERS]
SOLVERS = ("e04uc", "e04wd", "minimize", "slsqp", "ipopt")


class Case(NamedTuple):
    disguise: str
    has_derivatives: bool

    def __str__(self) -> str:
        return self.disguise + ("" if self.has_derivatives else ", no derivatives")


CASES = [Case(name, given) for name in SMOOTH for given in (True, False)]
CASES += [Case(name, False) for name in NOISY]


class Run(NamedTuple):
    case: Case
    outcome: Outcome
    note: str


def is_solved(quality: Quality, best_f: float | None) -> bool:
    is_low = best_f is not None and quality.f <= best_f + 1e-4 * (1 + abs(best_f))
    is_feasible = quality.violation <= FEASIBLE_WITHOUT_DERIVATIVES
    return is_feasible and (quality.residual <= 1e-4 or is_low)


def attempt(solver: str, name: str, cases: list[Case], seed: int) -> list[Run]:
    clean, best_f, runs = cutest.load(name), cutest.catalogue()[name].best_f, []
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        answer = load_solver("slsqp")(clean).x
        for case in cases:
            rng = np.random.default_rng([seed, zlib.crc32(name.encode())])
            problem, x_unit = (SMOOTH | NOISY)[case.disguise](clean, answer, rng)
            points = Points()
            found = solve(solver, points.watch_problem(problem), case.has_derivatives)
            q = judge(clean, found.x / x_unit)
            is_false = found.claims_success and q.clearly_wrong(best_f)
            note = (
                f"{found.status}, {found.iterations} iterations, {q}"
                if not is_solved(q, best_f) or not found.claims_success
                else ""
            )
            verdicts = is_solved(q, best_f), is_false, found.denies
            outcome = Outcome(
                f"{name}, {case}", solver, "all", found.status, *verdicts, len(points)
            )
            runs.append(Run(case, outcome, note))
    return runs


def run_all(args: argparse.Namespace) -> str:
    cutest.prepare()
    tasks = {
        (s, p): partial(attempt, s, p, CASES, args.seed)
        for s in args.solvers
        for p in args.problems
    }
    solved, false = Counter[tuple[str, str]](), Counter[tuple[str, str]]()
    for (solver, name), runs in progress(run_isolated(tasks, args.jobs, 600), len(tasks)):
        if isinstance(runs, Failure):
            tqdm.write(f"No result for {solver} on {name}: {runs.reason}")
            continue
        for case, outcome, note in runs:
            for row in (case.disguise, "all"):
                solved[row, solver] += outcome.solved
                false[row, solver] += outcome.false_success
            if args.verbose and note:
                tqdm.write(f"{solver} {name} {case}{' FALSE' * outcome.false_success}: {note}")
    counts = Counter(case.disguise for case in CASES) + Counter(all=len(CASES))
    rows = [
        [
            row,
            count * len(args.problems),
            *(f"{solved[row, s]} / {false[row, s]}" for s in args.solvers),
        ]
        for row, count in counts.items()
    ]
    return markdown_table(["disguise", "runs", *args.solvers], rows)


def main() -> None:
    parser = command_parser("disguised", __doc__)
    add = parser.add_argument
    add("--solvers", nargs="+", choices=SOLVERS, default=SOLVERS, help="default: all")
    add("--problems", nargs="+", metavar="NAME", default=PROBLEMS, help="names from cutest.csv")
    add("--seed", type=int, default=0, help="of the mixed powers and the noise (default: 0)")
    add("--jobs", type=positive, default=1, help="problems at a time (default: 1)")
    add("--verbose", action="store_true", help="a line for each run that fails, or says so")
    args = parser.parse_args()
    if unknown := [name for name in args.problems if name not in cutest.catalogue()]:
        parser.error(f"not in cutest.csv: {' '.join(unknown)}")
    use_one_blas_thread()
    print(run_all(args))


if __name__ == "__main__":
    main()
