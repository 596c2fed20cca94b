"""A problem as a solver meets it, with the judge of its answer."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from benchmarks.counting import Points
from benchmarks.outcome import Outcome, Verdict, silence
from benchmarks.problem import Answer, Fit, Problem
from benchmarks.solvers import FITTERS
from benchmarks.solvers.by_name import solve, solve_fit


class Case(NamedTuple):
    name: str
    group: str
    problem: Problem
    judge: Callable[[Answer], Verdict]
    has_derivatives: bool = True
    fit: Fit | None = None
    """The same problem, for the solvers that take only sums of squares."""

    def suits(self, solver: str) -> bool:
        if solver == "minuit":
            return self.problem.nclin + self.problem.ncnln == 0
        return solver not in FITTERS or self.fit is not None

    def attempt(self, solver: str, options: Sequence[str] = ()) -> Outcome:
        return self.answer(solver, options)[1]

    def answer(
        self, solver: str, options: Sequence[str] = (), warm: Answer | None = None
    ) -> tuple[Answer, Outcome]:
        points = Points()
        with silence():
            if self.fit and solver in FITTERS:
                found = solve_fit(points.watch_fit(self.fit), self.has_derivatives, solver)
            else:
                watched = points.watch_problem(self.problem)
                found = solve(solver, watched, self.has_derivatives, options, warm)
            verdict = self.judge(found)
        return found, verdict.of(self.name, solver, self.group, found.status, len(points))
