"""Count the distinct points at which a solver evaluates a problem's functions."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from benchmarks.problem import Array, Fit, Problem

T = TypeVar("T")


class Points:
    def __init__(self) -> None:
        self._seen: set[bytes] = set()

    def __len__(self) -> int:
        return len(self._seen)

    def watch(self, function: Callable[[Array], T]) -> Callable[[Array], T]:
        def watched(x: Array) -> T:
            self._seen.add(x.tobytes())
            return function(x)

        return watched

    def watch_problem(self, problem: Problem) -> Problem:
        return replace(
            problem,
            objective=self.watch(problem.objective),
            gradient=self.watch(problem.gradient),
            constraints=self.watch(problem.constraints),
            jacobian=self.watch(problem.jacobian),
        )

    def watch_fit(self, fit: Fit) -> Fit:
        return replace(fit, model=self.watch(fit.model), jacobian=self.watch(fit.jacobian))
