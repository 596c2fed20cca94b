"""Solve a case, and judge the answer on the problem in clean units, by its known least value."""

from collections.abc import Sequence

import numpy as np

from benchmarks.convex.cases import Case
from benchmarks.counting import Points
from benchmarks.outcome import Outcome, silence
from benchmarks.problem import Array, Problem
from benchmarks.solvers.by_name import solve

CLEAN_UNITS, OTHER_UNITS = "clean units", "other units"


def attempt(case: Case, solver: str, options: Sequence[str] = ()) -> Outcome:
    points, clean = Points(), case.clean
    with silence():
        answer = solve(solver, points.watch_problem(case.given), case.has_derivatives, options)
        x, best = case.unit * answer.x, clean.objective(clean.x0)
        distance, gap = violation(clean, x), (clean.objective(x) - best) / (1 + abs(best))
    return Outcome(
        case.name,
        solver,
        CLEAN_UNITS if case.has_clean_units else OTHER_UNITS,
        answer.status,
        solved=distance <= 1e-5 and gap <= 1e-4,
        false_success=answer.claims_success and not (distance <= 1e-3 and gap <= 1e-2),
        wrong_denial=answer.denies,
        points=len(points),
    )


def violation(p: Problem, x: Array) -> float:
    """The largest, each over the length of its normal if that exceeds 1."""
    values, lengths = p.rows(x), np.linalg.norm(p.normals(x), axis=1)
    return float(np.max(np.maximum(p.lower - values, values - p.upper) / np.maximum(1, lengths)))
