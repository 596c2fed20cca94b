"""Solve a model in every way, and judge each answer.

A convex model is judged by its least value. Any other may also end at any first-order point.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

from benchmarks.counting import Points
from benchmarks.families.case import Case
from benchmarks.families.catalogue import MODELS, draw
from benchmarks.outcome import Outcome, silence
from benchmarks.problem import Answer
from benchmarks.solvers.by_name import FRONT_DOORS, solve, solve_fit

SOLVERS = (*FRONT_DOORS, "e04us")


def attempt(name: str, seed: int, solvers: Sequence[str] = SOLVERS) -> list[Outcome]:
    """With and without derivatives, and for a sequence both cold and warm."""
    cases, (family, _), outcomes = draw(name, seed), MODELS[name], []
    is_sequence = len(cases) > 1
    for solver, has_derivatives, is_warm in product(solvers, (True, False), (False, True)):
        if solver == "e04us" and not cases[0].fit:
            continue
        if is_warm and not (is_sequence and solver in FRONT_DOORS):
            continue
        ways = ["warm"] * is_warm + ["no derivatives"] * (not has_derivatives)
        with silence():
            answers = _solve_in_turn(cases, solver, has_derivatives, is_warm)
            for step, (case, (answer, points)) in enumerate(zip(cases, answers, strict=True), 1):
                title = ", ".join([name, f"seed {seed}", *[f"step {step}"] * is_sequence, *ways])
                verdicts = *grade(case, answer), answer.denies
                outcomes.append(Outcome(title, solver, family, answer.status, *verdicts, points))
    return outcomes


def grade(case: Case, answer: Answer) -> tuple[bool, bool]:
    """Whether the answer is a solution, and whether it is a false success."""
    quality, best = case.quality(answer.x), case.best_f()
    gap = math.inf if best is None else (quality.f - best) / (1 + abs(best))
    residual = math.inf if case.is_convex and best is not None else quality.residual
    is_solved = quality.violation <= 1e-5 and min(gap, residual) <= 1e-4
    is_near = quality.violation <= 1e-3 and min(gap, residual) <= 1e-2
    return is_solved, answer.claims_success and not is_near


def _solve_in_turn(
    cases: list[Case], solver: str, has_derivatives: bool, is_warm: bool
) -> Iterator[tuple[Answer, int]]:
    """Each answer, and its count of points."""
    options = ["Hessian = Yes"] if is_warm and solver == "e04uc" else []
    last = None
    for case in cases:
        points = Points()
        if case.fit and solver == "e04us":
            last = solve_fit(points.watch_fit(case.fit), has_derivatives)
        else:
            p = points.watch_problem(replace(case.problem, x0=last.x) if last else case.problem)
            warm = last if is_warm and last and last.claims_success else None
            last = solve(solver, p, has_derivatives, options, warm)
        yield last, len(points)
