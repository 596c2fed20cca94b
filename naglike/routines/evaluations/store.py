"""Answers a solver's questions: from the journal, from a worker, or in this process."""

import threading
import warnings
from collections import defaultdict, deque
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Future
from contextlib import ExitStack, nullcontext, suppress
from dataclasses import dataclass
from functools import partial
from typing import Any, Protocol, Self, TypeAlias

import numpy as np

from ...sqp.protocol import VALUES
from ..errors import InputError
from .agreement import describe_change
from .journal import Journal
from .lookahead import horizon
from .progress import Progress, Standing, is_terminal
from .questions import Aids, Answer, Forecast, Key, Model, Question
from .records import Problem, Record
from .shipping import Failure, Reply, Task
from .workers import Workers, open_workers

Known: TypeAlias = Callable[[Question], Answer | None]
FORECASTS_KEPT = 3  # A search may go back to an earlier point, and want its differences after all.
OTHER_MACHINE = 1e-10  # the relative error that another processor or library may bring
DISAGREEMENT = (
    "The workers do not compute what this process does, so the solve goes on without them: {}."
    " Pass the model's data as arguments, not by setting a module's variables. If the model is only"
    " noisy, declare its precision."
)


class Solver(Protocol):
    """What the store needs to know of whoever asks."""

    precision: float
    undefined_mode: int | None
    """The mode that says a function is undefined. Any other that is negative stops the solve."""

    def problem(self) -> Problem: ...

    def forecast(self, known: Known) -> Forecast: ...

    def standing(self) -> Standing: ...


@dataclass
class Errand:
    """A question that has gone to the workers."""

    question: Question
    future: Future[Reply]
    is_recorded: bool = False

    def answer(self) -> Answer | None:
        """None unless it has come."""
        if not self.future.done() or self.future.cancelled() or self.future.exception():
            return None
        result = self.future.result().result
        return result if isinstance(result, Answer) else None


class Store:
    """Each answer is used once, so a point that is asked for twice is evaluated twice, as ever."""

    def __init__(self, aids: Aids, model: Model, solver: Solver) -> None:
        self.model, self.solver, self.evaluations = model, solver, 0
        self.recorded: defaultdict[Key, deque[Answer]] = defaultdict(deque)
        self.errands: dict[Key, Errand] = {}
        self.journal: Journal | None = None
        self.latest: Record | None = None
        """The last answer with values."""
        self.audit: tuple[Errand, Answer] | None = None
        """A point that the workers repeat. Until they agree with this process, none is believed."""
        self.writing = threading.RLock()  # The workers' answers arrive on other threads.
        if not isinstance(aids.progress, int | np.bool_ | None):
            raise InputError(f"progress must be True or False, not {aids.progress!r:.40}")
        self.progress = Progress() if aids.progress and is_terminal() else None
        with ExitStack() as resources:
            self.workers = open_workers(aids.workers)
            if self.workers:
                resources.callback(self.workers.close)
            self.is_trusting = not (self.workers and self.workers.is_remote)
            if not self.is_trusting:
                Task(model.for_worker()).packed()
            if aids.journal is not None:
                self.journal = Journal(aids.journal, solver.problem())
                resources.callback(self.close_journal)
                self.journal.require_same_model(model, solver.precision)
                for question, answer in self.journal.records:
                    self.recorded[question.key].append(answer)
            self.resources = resources.pop_all()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: Any) -> None:
        with self.resources:
            for errand in self.errands.values():
                errand.future.cancel()
            if self.progress:
                self.progress.finish(self.solver.standing(), self.evaluations)

    def close_journal(self) -> None:
        with self.writing:
            journal, self.journal = self.journal, None
            if journal:
                journal.close()

    def answer(self, question: Question) -> Answer:
        if answers := self.recorded.get(question.key):
            answer = answers.popleft()
        else:
            line = self.progress and self.progress.showing(self.solver.standing(), self.evaluations)
            with line or nullcontext():
                answer = self.evaluate(question)
        if answer.values.size:
            self.latest = Record(question, answer)
        self.evaluations += bool(answer.size or answer.mode)
        return answer

    def evaluate(self, question: Question) -> Answer:
        if not (answer := self.workers and self.from_workers(self.workers, question)):
            answer = self.model(question)
            self.record(question, answer)
        return answer

    def from_workers(self, workers: Workers, question: Question) -> Answer | None:
        """None leaves the question to this process."""
        try:
            if question.key not in self.errands:
                self.look_ahead(workers, question)
            return self.collect(question)
        except BrokenExecutor:
            if not workers.restart():
                raise
        was_out, self.audit = question.key in self.errands, None
        kept = self.errands.items() if self.is_trusting else ()
        self.errands = {key: errand for key, errand in kept if errand.answer()}
        if was_out:  # Alone, so that a second death shows this point to be the cause.
            self.send(workers, [question])
        return self.collect(question)

    def known(self, question: Question) -> Answer | None:
        if answers := self.recorded.get(question.key):
            return answers[0]
        errand = self.errands.get(question.key)
        return errand.answer() if errand else None

    def look_ahead(self, workers: Workers, question: Question) -> None:
        """Send out what will be asked next. This process takes the present question if it can."""
        coming, is_gamble = self.solver.forecast(self.known)
        coming = [q for q in coming if q.key != question.key and self.model.allows(q.x)]
        if is_gamble:  # Only with workers that would otherwise be idle.
            coming = coming[: workers.width]
        self.withdraw_all_but({q.key for q in coming}, FORECASTS_KEPT * horizon(question.x.size))
        coming = [q for q in coming if q.key not in self.errands]
        if coming and not workers.width:
            coming = [] if question.derivative_rows.any() else [question, *coming]
        if coming:
            self.send(workers, coming)

    def withdraw_all_but(self, expected: set[Key], room: int) -> None:
        """Those that have begun are kept, while there is room, in case they are wanted."""
        for key, errand in list(self.errands.items()):
            if key not in expected and (errand.future.cancel() or len(self.errands) > room):
                del self.errands[key]

    def send(self, workers: Workers, questions: list[Question]) -> None:
        task = Task(self.model.for_worker())
        if not (self.is_trusting or self.audit) and self.latest:
            (x, needs, given), answer = self.latest
            again = Question(x, needs & np.uint8(VALUES), given)
            expected = answer._replace(derivatives=answer.derivatives[:0])
            self.audit = Errand(again, next(workers.start(task, [again]))), expected
        futures = workers.start(task, questions)
        for question, future in zip(questions, futures, strict=True):
            errand = self.errands[question.key] = Errand(question, future)
            if self.journal:
                future.add_done_callback(partial(self.record_on_arrival, errand))

    def close_audit(self, errand: Errand, expected: Answer) -> None:
        """A worker imports modules afresh, so it lacks whatever the program has since set there."""
        found, precision = errand.future.result().result, max(self.solver.precision, OTHER_MACHINE)
        self.audit = None
        # A failure is left to the points that the solver asks for.
        if isinstance(found, Answer) and (
            change := describe_change(errand.question, expected, found, precision)
        ):
            self.withdraw_all_but(set(), 0)
            self.workers = None
            warnings.warn(DISAGREEMENT.format(change), RuntimeWarning, stacklevel=2)
            return
        self.is_trusting = True
        for arrived in self.errands.values():
            self.record_errand(arrived)

    def collect(self, question: Question) -> Answer | None:
        if self.audit and question.key in self.errands:
            self.close_audit(*self.audit)
        if not (errand := self.errands.get(question.key)):
            return None
        result = errand.future.result().result
        del self.errands[question.key]
        if isinstance(result, Failure):
            raise result.error
        self.record_errand(errand)
        return result

    def record_on_arrival(self, errand: Errand, _: object) -> None:
        with suppress(OSError):  # `collect` tries again, where the caller will hear of it.
            self.record_errand(errand)

    def record_errand(self, errand: Errand) -> None:
        with self.writing:
            if self.is_trusting and not errand.is_recorded and (answer := errand.answer()):
                self.record(errand.question, answer)
                errand.is_recorded = True

    def record(self, question: Question, answer: Answer) -> None:
        """A request to stop is not recorded, so that the same call can go on later."""
        with self.writing:
            if self.journal and answer.mode in (0, self.solver.undefined_mode):
                self.journal.append(Record(question, answer))
