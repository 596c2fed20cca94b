"""The counts of a solve whose answers come from workers or a journal: those of a plain solve.

What an answer costs a plain solve depends on what that has already evaluated at the point, and on
where it last ran each function. A worker knows neither, and nor does a record that another path
wrote. So each answer is counted as it is used, by the Evaluator's own rules.
"""

from typing import Any

import numpy as np

from ..evaluations.questions import Question
from ..sqp.protocol import Reals
from .evaluator import Evaluator
from .feasibility import Fence
from .functions import Function, Known, ObjectiveWithGradient


class Counter(Function):
    """Counts a function's calls, and makes none."""

    def __init__(self, function: Function) -> None:
        super().__init__("", lambda _: None, (lambda _: None) if function.has_jac else None, ())
        self.function, self.size = function, function.size

    def value(self, x: Reals, known: Known) -> Reals:
        super().value(x, known)
        return np.zeros(self.size)

    def read_value(self, reply: Any, known: Known) -> float:
        self.function.last_run = None  # A worker may have moved its model, so it must run again.
        if isinstance(self.function, ObjectiveWithGradient):
            self.njev, self.last_differentiated = self.njev + 1, known
            known[self, "jac"] = self.read_jacobian(reply, 1)
        return 0.0

    def read_jacobian(self, reply: Any, n: int) -> Reals:
        return np.zeros((1, 1))


class Tally(Evaluator):
    """It also gives `keep_feasible`'s warnings, as they come in a plain solve."""

    def __init__(self, evaluator: Evaluator, fence: Fence) -> None:
        objective, *constraints = map(Counter, evaluator.functions)
        super().__init__(objective, constraints, fence)

    def count(self, question: Question) -> None:
        x, needs, _ = question
        n, needc = x.size, needs[1:].astype(int)
        if needs[0]:
            self.objfun(int(needs[0]) - 1, n, x, np.empty(n))
        if needc.any():
            m = needc.size
            self.confun(int(needc.max()) - 1, m, n, m, needc, x, np.empty((m, 1)))
