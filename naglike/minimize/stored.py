"""minimize's functions as the store's Model, for a solve with workers, a journal or progress."""

import copy
from collections.abc import Sequence
from typing import Any

from ..evaluations.journal import recorded_problem
from ..evaluations.questions import Aids, Question
from ..evaluations.records import Problem
from ..routines.evaluations.optimizers import CallbackModel
from ..routines.saved import Configuration
from ..sqp.protocol import Reals
from .evaluator import Evaluator
from .feasibility import Fence
from .functions import Function
from .tally import Tally

SIZES = "the sizes of the constraints"


def take_recorded_sizes(journal: Any, constraints: Sequence[Function]) -> bool:
    """A journal knows how many values each has, which spares a restart one evaluation."""
    problem = journal is not None and recorded_problem(journal)
    sizes = problem.get(SIZES) if problem else None
    if not isinstance(sizes, list) or len(sizes) != len(constraints):
        return False
    if not all(type(size) is int and size >= 0 for size in sizes):
        return False
    for function, size in zip(constraints, sizes, strict=True):
        function.size = size if function.size == 1 else function.size
    return True


def unused_copy(evaluator: Evaluator) -> Evaluator:
    """An Evaluator of the same functions, which has called none of them."""
    objective, *constraints = functions = [copy.copy(f) for f in evaluator.functions]
    for function in functions:
        function.last_run = function.last_differentiated = None
    return Evaluator(objective, constraints, Fence(None))


class StoredFunctions:
    """The `evaluator` makes this process's calls, and the `tally` has the result's counts."""

    def __init__(self, evaluator: Evaluator, aids: Aids) -> None:
        self.evaluator, self.aids = evaluator, aids
        self.tally, evaluator.fence = Tally(evaluator, evaluator.fence), Fence(None)

    def measure(self, functions: Sequence[Function], x: Reals) -> None:
        constraints = self.evaluator.constraints
        counters = dict(zip(constraints, self.tally.constraints, strict=True))
        self.tally.measure([counters[function] for function in functions], x)
        if not take_recorded_sizes(self.aids.journal, constraints):
            self.evaluator.measure(functions, x)
        for function, counter in counters.items():
            counter.size = function.size

    def leave_at(self, x: Reals) -> None:
        self.tally.leave_at(x)
        self.evaluator.leave_at(x)

    def aids_for(self, config: Configuration) -> Aids:
        """With no differences to share out, the functions need not suit any workers."""
        has_differences = config.settings.incomplete or config.settings.check_elements
        return self.aids._replace(may_drop_workers=not has_differences)

    def model(self, config: Configuration) -> CallbackModel:
        return EvaluatorModel(config, self.evaluator, self.tally)


class EvaluatorModel(CallbackModel):
    def __init__(self, config: Configuration, evaluator: Evaluator, tally: Tally) -> None:
        super().__init__(config, None, None, None, objective_first=True)
        self.name, self.evaluator = "minimize", evaluator
        self.tally: Tally | None = tally

    def functions(self) -> tuple[Any, Any]:
        return self.evaluator.confun, self.evaluator.objfun

    def for_worker(self) -> "EvaluatorModel":
        model = copy.copy(self)
        model.evaluator, model.tally = unused_copy(self.evaluator), None
        return model

    def allows(self, x: Reals) -> bool:
        return not (self.tally and self.tally.fence.breaches(x))

    def note(self, question: Question) -> None:
        if self.tally:
            self.tally.count(question)

    def layout(self) -> Problem:
        return {SIZES: [function.size for function in self.evaluator.constraints]}
