"""Answers a solver's questions: from the journal, from a worker, or in this process."""

import warnings
from contextlib import ExitStack
from functools import partial
from typing import Any, Self

import numpy as np

from ..errors import InputError
from ..sqp.protocol import Reals
from .audit import Ask, Audit, Finding, Source
from .errands import Errands
from .journal import REMEDY, Journal
from .kinds import open_workers
from .progress import Progress, say
from .questions import Aids, Answer, Misled, Model, Question
from .records import Problem, Record
from .replay import Replay, most_telling
from .shipping import Failure, Task
from .solver import Solver
from .tangents import Tangent
from .termination import on_termination

IF_NOISY = "If the model is only noisy, declare its precision"
DISAGREEMENT = (
    "The workers do not compute what this process does, so the solve {} without them: {}."
    f" Pass the model's data as arguments, not by setting a module's variables. {IF_NOISY}."
)


class Store:
    """Use it in a `with` statement, and call `confirm` before the solver's verdict is given."""

    def __init__(self, aids: Aids, model: Model, solver: Solver) -> None:
        if not isinstance(aids.progress, int | np.bool_ | None):
            raise InputError(f"progress must be True or False, not {aids.progress!r:.40}")
        self.aids, self.model, self.solver, self.evaluations = aids, model, solver, 0
        self.progress = Progress() if aids.progress else None
        self.errands: Errands | None = None
        self.journal: Journal | None = None
        self.replay = Replay([])
        self.last_question: Question | None = None

    def __enter__(self) -> Self:
        problem = self.solver.problem()
        functions = problem["terms"] + problem["ncnln"]
        self.audit = Audit(self.model, self.solver, problem["n"], functions)
        with ExitStack() as resources:
            if self.aids.workers is not None or self.aids.journal is not None:
                resources.enter_context(on_termination(self.abandon, self.close_workers))
            resources.push(self.close)
            self.open_workers()
            if self.aids.journal is not None:
                self.open_journal(problem)
            self.resources = resources.pop_all()
        return self

    def __exit__(self, *exception: Any) -> None:
        if self.progress:
            self.progress.show(self.solver.standing(), self.evaluations)
        self.resources.__exit__(*exception)

    def open_workers(self) -> None:
        if workers := open_workers(self.aids.workers):
            self.errands = Errands(workers, self.model, self.approve_workers, self.record)
            if workers.is_remote and not self.aids.may_drop_workers:
                Task(self.model.for_worker()).packed()

    def open_journal(self, problem: Problem) -> None:
        self.journal = Journal(self.aids.journal, problem)
        records = self.journal.records
        self.replay = Replay(records)
        if (sample := most_telling(records)) and (found := self.audit.try_journal(records, sample)):
            self.act_on(found)

    def close(self, kind: type[BaseException] | None, *_: Any) -> None:
        try:
            if self.journal:
                self.journal.close()
            if kind and not issubclass(kind, Exception):
                self.abandon()
        finally:
            self.close_workers()

    def close_workers(self) -> None:
        if self.errands:
            self.errands.close()

    def abandon(self) -> None:
        """After an interrupt. Whatever a model still returns may be of a simulator cut short."""
        if journal := self.journal:
            journal.seal()
            count = f"{journal.evaluations} evaluation{'s' * (journal.evaluations != 1)}"
            say(f"naglike: interrupted. The {journal.name} is safe, and holds {count}.")

    def answer(self, question: Question) -> Answer:
        self.last_question = question
        if answer := self.replay.take(question):
            source = Source.JOURNAL
        else:
            if self.progress and self.progress.is_due(standing := self.solver.standing()):
                self.progress.show(standing, self.evaluations)
            answer, source = self.evaluate(question)
        self.audit.note(Record(question, answer), source)
        self.evaluations += answer.is_evaluation
        return answer

    def answer_here(self, question: Question) -> Answer:
        """For a call that is made for the state in which it leaves the model."""
        answer = self.model(question)
        if not self.replay.take(question):
            self.record(Record(question, answer))
        self.evaluations += answer.is_evaluation
        return answer

    def evaluate(self, question: Question) -> tuple[Answer, Source]:
        forecast = partial(self.solver.forecast, self.known)
        try:
            if self.errands and (reply := self.errands.fetch(question, forecast)):
                if isinstance(reply.result, Failure):
                    raise reply.result.error
                return reply.result, Source.WORKER if reply.is_remote else Source.HERE
        except Exception:
            if not self.aids.may_drop_workers:
                raise
            self.close_workers()
            self.errands = None
        answer = self.model(question)
        self.record(Record(question, answer))
        return answer, Source.HERE

    def known(self, question: Question) -> Answer | None:
        return self.replay.peek(question) or (self.errands.peek(question) if self.errands else None)

    def record(self, record: Record) -> None:
        """A request to stop is not recorded, so that the same call can go on later."""
        if self.journal and not (self.audit.is_stop(record.answer) or self.replay.repeats(record)):
            self.journal.append(record)

    def approve_workers(self, ask: Ask) -> bool:
        """A worker imports modules afresh, so it lacks whatever the program has since set there."""
        if change := self.audit.try_workers(ask):
            warnings.warn(DISAGREEMENT.format("goes on", change), RuntimeWarning, stacklevel=2)
        return not change

    def confirm(self, tangent: Tangent, tests_slopes: bool) -> None:
        """Raises Misled or InputError if this process would not have given what the solver used."""
        ask = self.errands.ask if self.errands else None
        if finding := self.audit.try_end(tangent, tests_slopes, ask):
            self.act_on(finding)
        self.return_model_to(tangent.x)

    def return_model_to(self, x: Reals) -> None:
        """If the solver left it there with its derivatives, since programs then read its state."""
        last, moved_to = self.last_question, self.audit.last_point
        has_left = moved_to is not None and not np.array_equal(moved_to, x)
        if has_left and last and last.derivative_rows.any() and np.array_equal(last.x, x):
            self.model(last)

    def act_on(self, finding: Finding) -> None:
        journal, change = self.journal, finding.change
        if finding.is_outage:
            whose = journal.name if journal and finding.source is Source.JOURNAL else "workers"
            kept = " The journal is safe, so call again when the model works." if journal else ""
            raise InputError(
                f"{whose} cannot be checked, as the model now gives no value here: {change}.{kept}"
            )
        # New records that followed from wrong ones must not be replayed with the right ones.
        aside = journal.set_aside_new_records() if journal else ""
        if journal and finding.source is Source.JOURNAL:
            raise InputError(
                f"{journal.name} is from a model that has since changed: {change}. {REMEDY}."
                f"{aside} {IF_NOISY}"
            )
        message = DISAGREEMENT.format("begins again", change) + aside
        warnings.warn(message, RuntimeWarning, stacklevel=2)
        raise Misled
