"""Solve convex problems whose functions are noisy, rounded, or have a wrong derivative.

They are posed and judged as in `benchmarks.convex`, in clean units. No solver can solve them all,
nor see every flaw, so the figures serve to compare two commits.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.random import Generator

from benchmarks.convex.cases import draw
from benchmarks.convex.judge import attempt
from benchmarks.disguises import noisy
from benchmarks.outcome import Outcome
from benchmarks.problem import Array, Problem
from benchmarks.processes import use_one_blas_thread
from benchmarks.report import command_parser, positive
from benchmarks.solvers.by_name import FRONT_DOORS
from benchmarks.tally import Task, add_run_arguments, batched, run_tasks, summary

SEEDS = 900


def noise(p: Problem, rng: Generator) -> Problem:
    return noisy(10 ** rng.uniform(-11, -6), p, p.x0, rng).problem


def rounding(p: Problem, rng: Generator) -> Problem:
    """F as a program would print it."""
    digits = rng.integers(6, 12)
    return replace(p, objective=lambda x: float(f"{p.objective(x):.{digits}e}"))


def wrong_gradient(p: Problem, rng: Generator) -> Problem:
    factors: Array = np.ones(p.n)
    factors[rng.integers(p.n)] = rng.choice([-1, 0.5, 2])
    return replace(p, gradient=lambda x: factors * p.gradient(x))


FLAWS: tuple[Callable[[Problem, Generator], Problem], ...] = noise, rounding, wrong_gradient


def tasks(seeds: range, solvers: Sequence[str] = FRONT_DOORS) -> list[Task]:
    return [
        Task(name, solver, partial(_run, batch, solver))
        for name, batch in batched(seeds)
        for solver in solvers
    ]


def _run(seeds: range, solver: str) -> list[Outcome]:
    outcomes = []
    for seed in seeds:
        case, flaw = draw(seed), FLAWS[seed % len(FLAWS)]
        if case.has_clean_units:
            given = flaw(case.given, np.random.default_rng([seed, 1]))
            case = case._replace(given=given, has_derivatives=flaw is wrong_gradient)
            outcomes.append(attempt(case, solver)._replace(group=flaw.__name__))
    return outcomes


def main() -> None:
    parser = command_parser("flawed", __doc__)
    parser.add_argument("--first", type=int, default=0, metavar="SEED", help="default: 0")
    parser.add_argument("--count", type=positive, default=SEEDS, help=f"default: {SEEDS}")
    add_run_arguments(parser)
    args = parser.parse_args()
    use_one_blas_thread()
    outcomes = run_tasks(tasks(range(args.first, args.first + args.count)), args.jobs)
    print(summary(outcomes, args.verbose))


if __name__ == "__main__":
    main()
