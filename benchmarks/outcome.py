"""What every reliability set records of a run."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np


class Outcome(NamedTuple):
    """One solver's attempt at one problem, as the set's own judge sees it."""

    problem: str
    solver: str
    group: str
    """The part of its set under which the problem is counted."""
    status: str
    solved: bool = False
    false_success: bool = False
    wrong_denial: bool = False
    """The problem has a solution, and was called infeasible or unbounded."""
    points: int = 0
    note: str = ""
    """What the judge measured."""

    @property
    def misleads(self) -> bool:
        return self.false_success or self.wrong_denial

    @property
    def verdict(self) -> str:
        word = "solved" if self.solved else "unsolved"
        if self.misleads:
            word = "false success" if self.false_success else "wrong denial"
        return f"{word} ({self.status}, {self.points} points)"

    def __str__(self) -> str:
        return f"{self.solver} on {self.problem}: {self.verdict}"


class Verdict(NamedTuple):
    """A judge's part of an outcome."""

    solved: bool
    false_success: bool
    wrong_denial: bool
    note: str = ""

    def of(self, problem: str, solver: str, group: str, status: str, points: int) -> Outcome:
        return Outcome(problem, solver, group, status, points=points, **self._asdict())


@contextmanager
def silence() -> Iterator[None]:
    """Models overflow far from their answers, and only the answer is judged."""
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")
        yield
