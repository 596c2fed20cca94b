"""Easy Hock-Schittkowski problems in disguise. Each answer is judged on the clean problem.

Every disguise is run with and without derivatives, but noise only without. The seed picks the mixed
powers and the noise. Solved is a violation within 1e-5, and a residual within 1e-4 or the best
objective to 1e-4. The peers get forward differences from SciPy.
"""

import zlib
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import product

import numpy as np

from benchmarks import cutest
from benchmarks.case import Case
from benchmarks.disguises import NOISY, SMOOTH
from benchmarks.judge import FEASIBLE_WITHOUT_DERIVATIVES
from benchmarks.outcome import Outcome, silence
from benchmarks.registry import Selection
from benchmarks.report import markdown_table
from benchmarks.solvers import load_solver
from benchmarks.standards import FirstOrder
from benchmarks.tally import Task, by_solver

# The first six have bounds only.
NUMBERS = (1, 3, 4, 5, 38, 45, 6, 7, 10, 11, 12, 14, 18, 21, 22, 23, 28, 29, 30, 32, 35, 39, 40, 42,
           43, 48, 53, 60, 63, 65, 71, 76, 78, 79)  # fmt: skip
PROBLEMS = [f"HS{number}" for number in NUMBERS]
WAYS = [*product(SMOOTH, (True, False)), *product(NOISY, (False,))]


def tasks(selection: Selection) -> list[Task]:
    cutest.prepare()
    names = selection.among(cutest.catalogue(), PROBLEMS)
    return [
        Task(f"{name}, seed {seed}", solver, partial(_run, name, seed, solver))
        for name, seed, solver in product(names, selection.seeds, selection.solvers)
    ]


def _run(name: str, seed: int, solver: str) -> list[Outcome]:
    with silence():
        return [case.attempt(solver) for case in _cases(name, seed)]


def _cases(name: str, seed: int) -> Iterator[Case]:
    clean, best_f = cutest.load(name), cutest.catalogue()[name].best_f
    answer = load_solver("slsqp")(clean).x
    for disguise, has_derivatives in WAYS:
        rng = np.random.default_rng([seed, zlib.crc32(name.encode())])
        problem, x_unit = (SMOOTH | NOISY)[disguise](clean, answer, rng)
        judge = FirstOrder(clean, best_f, x_unit, FEASIBLE_WITHOUT_DERIVATIVES, closeness=1e-4)
        traits = [disguise, *["no derivatives"] * (not has_derivatives), f"seed {seed}"]
        yield Case(", ".join([name, *traits]), "all", problem, judge, has_derivatives)


def table(outcomes: Sequence[Outcome]) -> str:
    """By disguise."""
    results, rows = by_solver(outcomes), []
    for disguise in (*SMOOTH, *NOISY, "all"):
        parts = [
            [run for run in runs if disguise in (run.group, *run.problem.split(", "))]
            for runs in results.values()
        ]
        cells = [f"{sum(r.solved for r in p)} ({sum(r.false_success for r in p)})" for p in parts]
        rows.append([disguise, max(map(len, parts)), *cells])
    return markdown_table(["solved (false successes)", "runs", *results], rows)
