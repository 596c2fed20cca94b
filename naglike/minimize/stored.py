"""minimize's functions as the store's Model, for a solve with workers, a journal or progress."""

import copy
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np

from ..routines.evaluations.journal import recorded_problem
from ..routines.evaluations.optimizers import CallbackModel
from ..routines.evaluations.questions import Aids, Question
from ..routines.evaluations.records import Problem
from ..routines.saved import Configuration
from ..sqp.protocol import Reals
from .evaluator import Evaluator
from .feasibility import Fence
from .functions import Function, ObjectiveWithGradient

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


def members(evaluator: Evaluator) -> list[Function]:
    return [evaluator.objective, *evaluator.constraints]


def with_copies(evaluator: Evaluator, fence: Fence) -> Evaluator:
    """An Evaluator of the same functions, which has called none of them."""
    objective, *constraints = functions = [copy.copy(f) for f in members(evaluator)]
    for function in functions:
        function.last_run = function.last_differentiated = None
        function.nfev = function.njev = 0
    return Evaluator(objective, constraints, fence)  # type: ignore[arg-type]


def stand_in(function: Function, n: int) -> None:
    """Have the function return zeros."""

    def jac(*_: Any) -> Reals:
        return np.zeros((function.size, n))

    def fun(*_: Any) -> Any:
        values = np.zeros(function.size)
        return (values, jac()) if isinstance(function, ObjectiveWithGradient) else values

    function.fun, function.jac = fun, jac


class StoredFunctions:
    """The real functions, and a `ledger` that goes through a plain solve's calls with stand-ins.

    So the result has the same counts, and the same warnings come, wherever the real calls are made.
    """

    def __init__(self, evaluator: Evaluator, aids: Aids, n: int) -> None:
        self.evaluator, self.aids = evaluator, aids
        self.ledger, evaluator.fence = with_copies(evaluator, evaluator.fence), Fence(None)
        self.twins = dict(zip(members(evaluator), members(self.ledger), strict=True))
        for function in self.twins.values():
            stand_in(function, n)

    def measure(self, functions: Sequence[Function], x: Reals) -> None:
        self.ledger.visit(x)
        if not take_recorded_sizes(self.aids.journal, self.evaluator.constraints):
            self.evaluator.measure(functions, x)
        for function in functions:
            self.twins[function].size = function.size
        self.ledger.measure([self.twins[function] for function in functions], x)

    def leave_at(self, x: Reals) -> None:
        with self.following_ledger():
            self.ledger.leave_at(x)
        self.evaluator.leave_at(x)

    @contextmanager
    def following_ledger(self) -> Iterator[None]:
        """Where a plain solve runs a function again, a worker may have moved its model too."""
        before = {real: twin.nfev for real, twin in self.twins.items()}
        yield
        for real, twin in self.twins.items():
            if twin.nfev != before[real]:
                real.last_run = None

    def aids_for(self, config: Configuration) -> Aids:
        """With no differences to share out, the functions need not suit any workers."""
        has_differences = config.settings.incomplete or config.settings.check_elements
        return self.aids if has_differences else self.aids._replace(workers=None)

    def model(self, config: Configuration) -> CallbackModel:
        return CountedModel(config, self)


class EvaluatorModel(CallbackModel):
    def __init__(self, config: Configuration, evaluator: Evaluator) -> None:
        super().__init__(config, None, None, None, objective_first=True)
        self.evaluator = evaluator

    def functions(self) -> tuple[Any, Any]:
        return self.evaluator.confun, self.evaluator.objfun

    def for_worker(self) -> "EvaluatorModel":
        model = copy.copy(self)
        model.evaluator = with_copies(self.evaluator, Fence(None))
        return model


class CountedModel(EvaluatorModel):
    """The one in the solver's own process, which keeps the ledger."""

    def __init__(self, config: Configuration, stored: StoredFunctions) -> None:
        super().__init__(config, stored.evaluator)
        self.name, self.stored = "minimize", stored
        self.plain = EvaluatorModel(config, stored.evaluator)
        self.counting = EvaluatorModel(config, stored.ledger)

    def for_worker(self) -> EvaluatorModel:
        return self.plain.for_worker()

    def allows(self, x: Reals) -> bool:
        return not self.stored.ledger.fence.breaches(x)

    def note(self, question: Question) -> None:
        with self.stored.following_ledger():
            self.counting(question)

    def layout(self) -> Problem:
        return {SIZES: [function.size for function in self.evaluator.constraints]}
