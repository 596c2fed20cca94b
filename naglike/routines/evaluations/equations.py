"""Joins the store to the root finders."""

import copy
from typing import Any, Self

import numpy as np

from ...evaluations.progress import Standing
from ...evaluations.questions import Aids, Answer, Forecast, Known, Question, declined
from ...evaluations.records import Problem, digests
from ...evaluations.store import Store
from ...evaluations.tangents import Tangent
from ...roots.hybrid import EPSILON, MARGIN, Hybrid, Stopped
from ...sqp.protocol import VALUES, Reals


class EquationsModel:
    """fcn, as a Model."""

    def __init__(self, equations: Any) -> None:
        self.equations = equations

    def __call__(self, question: Question) -> Answer:
        x, _, fvec = question
        try:
            f = self.equations.evaluate(x, np.zeros(x.size) if fvec is None else fvec)
        except Stopped as stop:
            return declined(question, stop.args[0])
        return Answer(f, np.empty((0, x.size)))

    def for_worker(self) -> Self:
        return type(self)(copy.copy(self.equations))

    def allows(self, x: Reals) -> bool:
        return bool(np.isfinite(x).all())


class RootSolver:
    """A search for a root, as the store's Solver. It takes over the search's evaluations."""

    undefined_mode: int | None = None

    def __init__(self, name: str, search: Hybrid, equations: Any, aids: Aids) -> None:
        self.name, self.search = name, search
        self.precision = max(search.controls.epsfcn, EPSILON)
        self.needs = np.full(search.start.x.size, VALUES, np.uint8)
        self.store = Store(aids, EquationsModel(equations), self)
        search.evaluate = self.evaluate

    def problem(self) -> Problem:
        x = self.search.start.x
        sizes = {"n": x.size, "terms": x.size, "ncnln": 0}
        return {"routine": self.name, **sizes, "digests": digests({"x": x})}

    def forecast(self, known: Known) -> Forecast:
        f = self.search.iterate.f
        coming = (Question(x, self.needs, f) for x in self.search.coming_differences())
        return Forecast([question for question in coming if not known(question)])

    def standing(self) -> Standing:
        search = self.search
        return Standing(search.steps, {"|f|": search.iterate.norm})

    def base(self) -> Reals:
        return self.search.iterate.x

    def nudge(self, x: Reals, lengths: Reals) -> Reals:
        return np.maximum(lengths, MARGIN * self.search.intervals(x))

    def confirm(self) -> None:
        """Raises if the last point rests on answers that this process would not have given.

        A root rests on its values. HYBRD's Jacobian is too rough to test, and gives only sizes.
        """
        x, f, _ = self.search.iterate
        self.store.confirm(Tangent(x, f, self.search.jacobian(), x == 0, True), tests_slopes=False)

    def evaluate(self, x: Reals, f: Reals) -> Reals:
        answer = self.store.answer(Question(x.copy(), self.needs, f))
        if answer.mode < 0:
            raise Stopped(answer.mode)
        return answer.values.copy()
