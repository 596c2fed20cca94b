"""Minimise sums of powers, of which some are very steep and some very flat.

F is the sum of w (x / u - t)^p, sometimes plus 100. The weights w span up to ten powers of ten, and
the sizes u up to eight. The start seldom shows either. The error in F is measured against its least
value plus min(1, the largest weight). Solved is an error under 1e-4, and a false success one over
1e-2.
"""

from collections.abc import Sequence

import numpy as np

from benchmarks.counting import Points
from benchmarks.outcome import Outcome, silence
from benchmarks.problem import Problem
from benchmarks.solvers.by_name import FRONT_DOORS, solve
from benchmarks.tally import Task, run_command, seeded_tasks

SEEDS = 900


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
    points = Points()
    with silence():
        answer = solve(solver, points.watch_problem(problem), bool(rng.integers(2)))
        error = float((problem.objective(answer.x) - least) / (least + min(1, w.max())))
    verdicts = error < 1e-4, answer.claims_success and not error <= 1e-2, answer.denies
    return Outcome(f"seed {seed}", solver, "all", answer.status, *verdicts, len(points))


def tasks(seeds: range, solvers: Sequence[str] = FRONT_DOORS) -> list[Task]:
    return seeded_tasks(attempt, seeds, solvers)


if __name__ == "__main__":
    run_command("separable", __doc__, tasks, SEEDS)
