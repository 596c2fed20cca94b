"""Sums of powers, of which some are very steep and some very flat.

F is the sum of w (x / u - t)^p, sometimes plus 100. The weights w span up to ten powers of ten, and
the sizes u up to eight. The start seldom shows either. The error in F is measured against its least
value plus min(1, the largest weight). Solved is an error under 1e-4, and a false success one over
1e-2.
"""

import numpy as np

from benchmarks.case import Case
from benchmarks.outcome import Outcome, Verdict
from benchmarks.problem import Answer, Problem
from benchmarks.registry import Selection
from benchmarks.standards import by_error
from benchmarks.tally import Task, seeded_tasks


def attempt(seed: int, solver: str) -> Outcome:
    rng = np.random.default_rng(seed)
    n, most = int(rng.integers(2, 6)), rng.choice([3, 6, 9])
    w = np.power(10.0, rng.uniform(-1, most, n)) * 10.0 ** rng.choice([0, 0, -4])
    u = 10.0 ** rng.integers(-2, rng.choice([1, 4, 7]), n)
    t, p = rng.normal(size=n), rng.choice([2, 2, 4])
    steep_terms_solved = u * (t + rng.normal(size=n) * (w < np.median(w)))
    x0 = [np.zeros(n), np.ones(n), np.full(n, 1e-6), steep_terms_solved][rng.integers(4)]
    least = rng.choice([0.0, 0.0, 100.0])
    problem = Problem(
        "",
        x0,
        np.where(rng.random(n) < 0.3, np.minimum(0, 2 * t * u), -np.inf),
        np.full(n, np.inf),
        np.empty((0, n)),
        lambda x: least + float(w @ (x / u - t) ** p),
        lambda x: p * w * (x / u - t) ** (p - 1) / u,
    )

    def judge(answer: Answer) -> Verdict:
        error = (problem.objective(answer.x) - least) / (least + min(1, w.max()))
        return by_error(answer, 0.0, float(error))

    return Case(f"seed {seed}", "all", problem, judge, bool(rng.integers(2))).attempt(solver)


def tasks(selection: Selection) -> list[Task]:
    return seeded_tasks(attempt, selection.seeds, selection.solvers)
