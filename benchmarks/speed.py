"""Time whole solves of the same models, over the same callbacks.

Each figure is the best of several solves. The solvers take turns, so that noise on the machine hits
all alike; only ratios within one run carry over to other machines. The independent judge checks
every answer: one that fails is marked, and counts in no ratio.

BLAS has one thread, except in the row `threads`: that is e04uc with a thread for each core, as by
default. `adaptive` is e04uc with Method Adaptive. L-BFGS-B takes bounds only. Those that end in
`_fd` get no derivatives, and a small model of their own; `unchecked_fd` has no curvature check.
"""

import argparse
import math
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from scipy import optimize

import naglike
from benchmarks import models, probes
from benchmarks.judge import FEASIBLE, judge
from benchmarks.problem import Answer, Problem
from benchmarks.processes import use_one_blas_thread
from benchmarks.report import command_parser, markdown_table, positive, progress
from benchmarks.solvers import FITTERS, PEERS, Solver, load_fitter, load_solver
from benchmarks.solvers.with_naglike import e04uc, e04uc_adaptive
from benchmarks.solvers.with_scipy import lbfgsb

VARIANTS: dict[str, Solver] = {
    "adaptive": e04uc_adaptive,
    "threads": e04uc,
    "lbfgsb": lbfgsb,
}
BY_DIFFERENCES: dict[str, Callable[..., Any]] = {
    "minimize_fd": naglike.minimize,
    "unchecked_fd": partial(naglike.minimize, curvature_check="No"),
    "slsqp_fd": partial(optimize.minimize, method="SLSQP"),
}
GENERAL = ("e04uc", "adaptive", "threads", "e04wd", "e04uf", *PEERS, "lbfgsb")
SOLVERS = (*GENERAL, *BY_DIFFERENCES, *FITTERS)
MODELS = ("portfolio", "control", "logit")
TOO_SLOW_TO_REPEAT = 3.0  # seconds
TURN = 0.05  # seconds for which a quick solve is repeated before the next solver's turn


@dataclass
class Timing:
    answer: Answer
    seconds: float
    solved: bool = False

    def __str__(self) -> str:
        ms = 1000 * self.seconds
        figure = f"{ms:.0f}" if ms >= 100 else f"{ms:.3g}"
        return figure if self.solved else f"{figure} (unsolved, {self.answer.status})"


Column = dict[str, Timing]  # one model's timings, by solver


def take_turn(solve: Callable[[], Answer]) -> Timing:
    best, end_of_turn = math.inf, time.perf_counter() + TURN
    while True:
        start = time.perf_counter()
        answer = solve()
        finish = time.perf_counter()
        best = min(best, finish - start)
        if finish >= end_of_turn:
            return Timing(answer, best)


def race(problem: Problem, solves: Mapping[str, Callable[[], Answer]], rounds: int) -> Column:
    column: Column = {}
    for name in progress(list(solves) * rounds, len(solves) * rounds, problem.name):
        if name not in column or column[name].seconds < TOO_SLOW_TO_REPEAT:
            with probes.default_threads() if name == "threads" else nullcontext():
                timing = take_turn(solves[name])
            first = column.setdefault(name, timing)
            first.seconds = min(first.seconds, timing.seconds)
    check_answers(problem, column)
    return column


def check_answers(problem: Problem, column: Column) -> None:
    """Judge each answer, with the best feasible value of the other solvers as the best known."""
    qualities = {name: judge(problem, timing.answer.x) for name, timing in column.items()}
    for name, quality in qualities.items():
        others = [
            q.f for other, q in qualities.items() if other != name and q.violation <= FEASIBLE
        ]
        column[name].solved = quality.solved(min(others, default=None))


def ratio(column: Column, solver: str, rivals: Sequence[str]) -> str | None:
    """The solver's time over that of the fastest rival."""
    seconds = {name: timing.seconds for name, timing in column.items() if timing.solved}
    fastest = min((seconds[name] for name in rivals if name in seconds), default=None)
    return f"{seconds[solver] / fastest:.2f}" if fastest and solver in seconds else None


RATIOS = (
    ("e04uc / slsqp (target 1.0 to n = 20)", "e04uc", ("slsqp",)),
    ("e04uc / fastest peer (1.0 at n = 100, 0.5 at 400)", "e04uc", PEERS),
    ("e04uc / nlopt (1.0 on hs71)", "e04uc", ("nlopt",)),
    ("e04uc / lbfgsb", "e04uc", ("lbfgsb",)),
    ("adaptive / slsqp", "adaptive", ("slsqp",)),
    ("adaptive / fastest peer", "adaptive", PEERS),
    ("threads / e04uc (1.15)", "threads", ("e04uc",)),
    ("e04wd / e04uc (1.2)", "e04wd", ("e04uc",)),
    ("e04uf / e04uc (1.5)", "e04uf", ("e04uc",)),
    ("minimize / slsqp, by differences (1.0)", "minimize_fd", ("slsqp_fd",)),
    ("unchecked / slsqp, by differences", "unchecked_fd", ("slsqp_fd",)),
    ("e04us / least_squares (1.0)", "e04us", ("least_squares",)),
)


def table(columns: Mapping[str, Column], solvers: Sequence[str], *extra: Sequence[object]) -> str:
    rows: list[Sequence[object]] = [[s, *(c.get(s) for c in columns.values())] for s in solvers]
    for title, solver, rivals in RATIOS:
        ratios = [ratio(column, solver, rivals) for column in columns.values()]
        if any(ratios):
            rows.append([title, *ratios])
    return markdown_table(["milliseconds", *columns], [*rows, *extra])


def solves_of(problem: Problem, names: Sequence[str]) -> dict[str, Callable[[], Answer]]:
    has_rows = problem.nclin + problem.ncnln > 0
    able = [name for name in names if not (name == "lbfgsb" and has_rows)]
    return {name: partial(VARIANTS.get(name) or load_solver(name), problem) for name in able}


def time_solvers(names: Sequence[str], args: argparse.Namespace) -> str:
    problems = [models.hs71()]
    for n in args.sizes:
        if "portfolio" in args.models:
            problems.append(models.portfolio(n, args.seed))
        if "control" in args.models:
            problems.append(models.control(n))
        if "logit" in args.models:
            problems += [models.logit(n, seed=args.seed), models.logit_with_rows(n, args.seed)]
    columns = {p.name: race(p, solves_of(p, names), args.rounds) for p in problems}
    shares = [f"{probes.best_time(p, args.rounds).share:.0%}" for p in problems]
    return table(columns, names, ["the callbacks' share of e04uc", *shares])


def time_fitters(names: Sequence[str], args: argparse.Namespace) -> str:
    fit = models.regression(args.observations, seed=args.seed)
    solves = {name: partial(load_fitter(name), fit) for name in names}
    return table({fit.name: race(fit.as_problem(), solves, args.rounds)}, names)


def time_differences(names: Sequence[str], args: argparse.Namespace) -> str:
    """The sum of j (x_j - t_j)^2 in four variables, each solver taking its own differences."""
    weights, target, free = np.arange(1.0, 5), np.array([1, -2, 3, 0.5]), np.full(4, np.inf)
    problem = Problem(
        "squares4", np.zeros(4), -free, free, np.empty((0, 4)),
        lambda x: float(weights @ (x - target) ** 2), lambda x: 2 * weights * (x - target),
    )  # fmt: skip

    def solve(name: str) -> Answer:
        result = BY_DIFFERENCES[name](problem.objective, problem.x0, tol=1e-9)
        return Answer(result.x, result.success, f"status {result.status}")

    solves = {name: partial(solve, name) for name in names}
    return table({problem.name: race(problem, solves, args.rounds)}, names)


def parse_arguments() -> argparse.Namespace:
    parser = command_parser("speed", __doc__)
    add = parser.add_argument
    add("--solvers", nargs="+", choices=SOLVERS, default=SOLVERS, help="default: all")
    add("--models", nargs="+", choices=MODELS, default=MODELS, help="beside hs71 (default: all)")
    add("--sizes", nargs="*", type=positive, default=[20, 100, 400], help="default: 20 100 400")
    add("--observations", type=positive, default=100_000, help="m of the fit (default: 100000)")
    add("--seed", type=int, default=0, help="of the models' random data (default: 0)")
    add("--rounds", type=positive, default=5, help="turns for each solver (default: 5)")
    add("--default-threads", action="store_true", help="do not limit BLAS to one thread")
    args = parser.parse_args()
    if 1 in args.sizes:
        parser.error("the control model needs a size of at least 2")
    return args


def main() -> None:
    args = parse_arguments()
    if not args.default_threads:
        use_one_blas_thread()
    if solvers := [name for name in args.solvers if name in GENERAL]:
        print(time_solvers(solvers, args), end="\n\n", flush=True)
    if unaided := [name for name in args.solvers if name in BY_DIFFERENCES]:
        print(time_differences(unaided, args), end="\n\n", flush=True)
    if fitters := [name for name in args.solvers if name in FITTERS]:
        print(time_fitters(fitters, args))


if __name__ == "__main__":
    main()
