"""The questions that have gone to the workers, ahead of the solver's asking."""

import threading
from collections.abc import Callable, Iterable
from concurrent.futures import BrokenExecutor, Future
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from .audit import Ask
from .lookahead import MOST_PROBES, horizon
from .questions import Answer, Forecast, Key, Model, Question
from .records import Record
from .shipping import Failure, Reply, Task
from .workers import Workers

FORECASTS_KEPT = 3  # A search may go back to an earlier point, and want its differences after all.


@dataclass
class Errand:
    question: Question
    future: Future[Reply]
    is_recorded: bool = False

    def reply(self) -> Reply | None:
        """None unless it has come."""
        future = self.future
        has_come = future.done() and not (future.cancelled() or future.exception())
        return future.result() if has_come else None

    def answer(self) -> Answer | None:
        reply = self.reply()
        return reply.result if reply and isinstance(reply.result, Answer) else None


def is_alike(present: Question, coming: Question) -> bool:
    """Derivatives are left to a worker only at a probe, which the like of it then follow."""
    return bool(coming.derivative_rows.any() or not present.derivative_rows.any())


class Errands:
    """No answer from another process is used or recorded until `approve` has tried the workers."""

    def __init__(
        self,
        workers: Workers,
        model: Model,
        approve: Callable[[Ask], bool],
        record: Callable[[Record], None],
    ) -> None:
        self.workers, self.model, self.approve, self.record = workers, model, approve, record
        self.out: dict[Key, Errand] = {}
        self.is_approved: bool | None = None
        self.recording = threading.Lock()  # Answers arrive on other threads.

    def close(self) -> None:
        for errand in list(self.out.values()):
            errand.future.cancel()
        self.workers.close()

    def peek(self, question: Question) -> Answer | None:
        errand = self.out.get(question.key)
        return errand.answer() if errand else None

    def fetch(self, question: Question, forecast: Callable[[], Forecast]) -> Reply | None:
        """None leaves the question to this process."""
        if self.is_approved is False:
            return None
        try:
            if question.key not in self.out:
                self.look_ahead(question, forecast())
            return self.collect(question)
        except BrokenExecutor:
            if not self.workers.restart():
                raise
        was_out = question.key in self.out
        self.out = {key: errand for key, errand in self.out.items() if errand.answer()}
        # Alone, so that a second death shows this point to be the cause.
        self.send([question] if was_out else [])
        return self.collect(question)

    def look_ahead(self, question: Question, forecast: Forecast) -> None:
        """Send out what will be asked next. This process takes the present question if it can."""
        coming, is_gamble, long_shots = forecast
        if self.workers.width:
            coming = [*coming, *long_shots]
        coming = [q for q in coming if q.key != question.key and self.model.allows(q.x)]
        if is_gamble:  # Only with workers that would otherwise be idle.
            coming = coming[: self.workers.width]
        room = FORECASTS_KEPT * horizon(question.x.size) + MOST_PROBES
        self.withdraw_all_but({q.key for q in coming}, room)
        coming = [q for q in coming if q.key not in self.out]
        if coming and not self.workers.width:
            coming = [question, *coming] if is_alike(question, coming[0]) else []
        if coming:
            self.send(coming)

    def withdraw_all_but(self, expected: set[Key], room: int) -> None:
        """Those that have begun are kept, while there is room, in case they are wanted."""
        for key, errand in list(self.out.items()):
            if key not in expected and (errand.future.cancel() or len(self.out) > room):
                del self.out[key]

    def send(self, questions: list[Question]) -> None:
        if self.workers.is_remote and not self.are_approved():
            return
        futures = self.workers.start(Task(self.model.for_worker()), questions)
        for question, future in zip(questions, futures, strict=True):
            errand = self.out[question.key] = Errand(question, future)
            future.add_done_callback(partial(self.record_on_arrival, errand))

    def collect(self, question: Question) -> Reply | None:
        if not (errand := self.out.get(question.key)):
            return None
        reply = self.workers.wait_for(errand.future)
        # Only its replies show whether a `map` is remote.
        if reply.is_remote and not self.are_approved():
            return None
        del self.out[question.key]
        self.record_errand(errand)
        return reply

    def are_approved(self) -> bool:
        if self.is_approved is None:
            self.is_approved = self.approve(self.ask)
            for errand in self.out.values():
                self.record_errand(errand)
            if not self.is_approved:
                self.close()
                self.out = {}
        return self.is_approved

    def ask(self, questions: list[Question]) -> Iterable[Answer | None]:
        """Off the record. This process may work while it waits, unless the model must run alone."""
        futures = list(self.workers.start(Task(self.model.for_worker()), questions))
        results = (self.workers.wait_for(future).result for future in futures)
        answers = (None if isinstance(result, Failure) else result for result in results)
        return answers if self.workers.width else list(answers)

    def record_on_arrival(self, errand: Errand, _: object) -> None:
        with suppress(OSError):  # `collect` tries again, where the caller will hear of it.
            self.record_errand(errand)

    def record_errand(self, errand: Errand) -> None:
        reply, answer = errand.reply(), errand.answer()
        if reply and answer and (self.is_approved or not reply.is_remote):
            with self.recording:
                if not errand.is_recorded:
                    self.record(Record(errand.question, answer))
                    errand.is_recorded = True
