"""Solve each model with and without derivatives, in a process for each model and seed.

Each step of a sequence starts from the last answer, both cold and warm.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import product

from benchmarks.case import Case
from benchmarks.families.catalogue import FAMILIES, MODELS, draw
from benchmarks.outcome import Outcome
from benchmarks.problem import Answer
from benchmarks.registry import Selection
from benchmarks.solvers import FRONT_DOORS
from benchmarks.tally import Task


def tasks(selection: Selection) -> list[Task]:
    chosen = {*selection.among([*FAMILIES, *MODELS])}
    names = [name for name, (family, _) in MODELS.items() if {name, family} & chosen]
    return [
        Task(f"{name}, seed {seed}", "any", partial(attempt, name, seed, selection.solvers))
        for name, seed in product(names, selection.seeds)
    ]


def attempt(name: str, seed: int, solvers: Sequence[str]) -> list[Outcome]:
    models, (family, _), outcomes = draw(name, seed), MODELS[name], list[Outcome]()
    is_sequence = len(models) > 1
    for solver, has_derivatives, is_warm in product(solvers, (True, False), (False, True)):
        ways = ["warm"] * is_warm + ["no derivatives"] * (not has_derivatives)
        cases = []
        for step, m in enumerate(models, 1):
            title = ", ".join([name, f"seed {seed}", *[f"step {step}"] * is_sequence, *ways])
            cases.append(Case(title, family, m.problem, m.verdict, has_derivatives, m.fit))
        if cases[0].suits(solver) and (not is_warm or (is_sequence and solver in FRONT_DOORS)):
            outcomes += _in_turn(cases, solver, is_warm)
    return outcomes


def _in_turn(cases: list[Case], solver: str, is_warm: bool) -> Iterator[Outcome]:
    options = ["Hessian = Yes"] if is_warm and solver == "e04uc" else []
    last: Answer | None = None
    for case in cases:
        started = case._replace(problem=replace(case.problem, x0=last.x)) if last else case
        warm = last if is_warm and last and last.claims_success else None
        last, outcome = started.answer(solver, options, warm)
        yield outcome
