"""The problems, and what counts as the right verdict on one."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from naglike.linalg import Reals

SETS = "control", "maros_meszaros", "netlib", "infeasible"
NO_BOUND, TOLERANCE = 1e20, 1e-6


class Problem(NamedTuple):
    """Minimise x'hx / 2 + cvec'x + constant subject to bl <= (x, a x) <= bu."""

    name: str
    h: Reals
    cvec: Reals
    a: Reals
    bl: Reals
    bu: Reals
    constant: float
    best: float
    """NaN if no point is feasible."""

    def bounds(self, infinity: float) -> tuple[Reals, Reals]:
        lower = np.where(self.bl > -NO_BOUND, self.bl, -infinity)
        return lower, np.where(self.bu < NO_BOUND, self.bu, infinity)


class Answer(NamedTuple):
    x: Reals
    is_success: bool
    is_infeasible: bool


def load(path: Path) -> Iterator[Problem]:
    with np.load(path) as arrays:
        for name in sorted({key.partition("/")[0] for key in arrays}):
            h, cvec, a, bl, bu, constant, best = (
                np.array(arrays[f"{name}/{part}"], float, order="C") for part in Problem._fields[1:]
            )
            yield Problem(name, h, cvec, a, bl, bu, constant.item(), best.item())


def is_right(problem: Problem, answer: Answer) -> bool:
    """A problem that is infeasible by less than the tolerance may also be solved."""
    if not answer.is_success:
        return answer.is_infeasible and bool(np.isnan(problem.best))
    x = answer.x
    values = np.concatenate([x, problem.a @ x])
    violations = np.maximum(problem.bl - values, values - problem.bu)
    value = problem.constant + problem.cvec @ x + (x @ problem.h @ x / 2 if problem.h.any() else 0)
    is_best = not abs(value - problem.best) > TOLERANCE * (1 + abs(problem.best))
    return is_best and bool((violations <= TOLERANCE * (1 + abs(values))).all())
