"""Problems that test the verdicts "infeasible" and "unbounded".

A seed picks a kind of problem, its units, and whether it has derivatives. One with no answer counts
as solved if the verdict says which kind it is. The others have curved equality constraints that
hold at a known point, and start far from it; they are solved as CUTEst's are.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from benchmarks.case import Case
from benchmarks.disguises import rescaled
from benchmarks.judge import FEASIBLE_WITHOUT_DERIVATIVES
from benchmarks.outcome import Outcome, Verdict
from benchmarks.problem import Answer, Array, Problem
from benchmarks.registry import Selection
from benchmarks.standards import FirstOrder
from benchmarks.tally import Task, seeded_tasks


def posed(
    x0: Array, rows: tuple[Array, Array, Array], limits: Array, slope: Array, bend: float
) -> Problem:
    """Minimise slope'x + bend x'x, with limits on each row x'diag(q)x + b'x + c of (q, b, c)."""
    (q, b, c), free = rows, np.full(x0.size, np.inf)
    return Problem(
        "",
        x0,
        np.concatenate([-free, limits[:, 0]]),
        np.concatenate([free, limits[:, 1]]),
        np.empty((0, x0.size)),
        lambda x: float(slope @ x + bend * x @ x),
        lambda x: slope + 2 * bend * x,
        lambda x: q @ x**2 + b @ x + c,
        lambda x: 2 * q * x + b,
    )


def infeasible(rng: np.random.Generator, n: int) -> Problem:
    """Two balls, or their surfaces, with a gap between them."""
    centres = rng.normal(size=(2, n))
    radius = np.linalg.norm(centres[0] - centres[1]) * rng.uniform(0.1, 0.45)
    rows = np.ones((2, n)), -2 * centres, (centres**2).sum(axis=1)
    limits = np.tile([rng.choice([-np.inf, radius**2]), radius**2], (2, 1))
    return posed(3 * rng.normal(size=n), rows, limits, rng.normal(size=n), rng.choice([0.0, 1.0]))


def unbounded(rng: np.random.Generator, n: int) -> Problem:
    """F falls along the first axis, inside a paraboloid or a cylinder about it."""
    axis, slope = np.eye(n)[0], rng.normal(size=n)
    slope[0] = -rng.uniform(0.1, 2)
    rows = ((1 - axis) * rng.uniform(0.5, 2, n))[None], -rng.integers(2) * axis[None], np.zeros(1)
    bend = rng.choice([0.0, -0.1])
    return posed(3 * rng.normal(size=n), rows, np.array([[-np.inf, 1]]), slope, bend)


def feasible(rng: np.random.Generator, n: int) -> Problem:
    m, known = int(rng.integers(1, n)), rng.normal(size=n)
    q, b = rng.normal(size=(2, m, n))
    x0 = known + 10 ** rng.uniform(0, 2) * rng.normal(size=n)
    return posed(x0, (q, b, -q @ known**2 - b @ known), np.zeros((m, 2)), rng.normal(size=n), 1.0)


KINDS: tuple[Callable[[np.random.Generator, int], Problem], ...] = infeasible, unbounded, feasible


def attempt(seed: int, solver: str) -> Outcome:
    rng, kind = np.random.default_rng(seed), KINDS[seed % len(KINDS)]
    clean = kind(rng, int(rng.integers(2, 7)))
    most, has_derivatives = rng.choice([0, 0, 2, 4]), bool(rng.integers(2))
    units: Array = np.power(10.0, rng.integers(-most, most + 1, 1 + clean.lower.size))
    problem, x_unit = rescaled(clean, units[: clean.n], units[-1], units[clean.n : -1])
    judge = partial(_without_answer, kind is unbounded)
    if kind is feasible:
        judge = partial(_with_answer, FirstOrder(clean, None, x_unit, FEASIBLE_WITHOUT_DERIVATIVES))
    return Case(f"seed {seed}", kind.__name__, problem, judge, has_derivatives).attempt(solver)


def _with_answer(judge: FirstOrder, answer: Answer) -> Verdict:
    """The violation may have a local minimum, so "infeasible" is only a miss."""
    return judge(answer)._replace(wrong_denial=_says_unbounded(answer))


def _without_answer(is_unbounded: bool, answer: Answer) -> Verdict:
    is_right = answer.denies and _says_unbounded(answer) == is_unbounded
    return Verdict(is_right, answer.claims_success, answer.denies and not is_right)


def _says_unbounded(answer: Answer) -> bool:
    return answer.denies and "unbounded" in answer.message.lower()


def tasks(selection: Selection) -> list[Task]:
    return seeded_tasks(attempt, selection.seeds, selection.solvers)
