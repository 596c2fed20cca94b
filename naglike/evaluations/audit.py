"""Tests in this process the answers that came from elsewhere: from a journal, or another process.

Either may have had other data, and a model's data need not show at a given point: p does not show
in p'x at 0. It must show in the slopes that a success rests on, so those are tested along a move
in every variable. That only raises a doubt. What decides is to ask a question again.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from enum import Enum, auto
from typing import NamedTuple, TypeAlias

import numpy as np

from ..sqp.protocol import UNKNOWN, VALUES, Reals
from .agreement import MARGIN, Sizes, Tolerance, describe_change, terms_at
from .questions import Answer, Key, Model, Question
from .records import Record
from .solver import Solver
from .tangents import Tangent, Trial

OTHER_MACHINE = 1e-10  # the most relative error that another processor or library may bring
GOLDEN = (math.sqrt(5) - 1) / 2

Ask: TypeAlias = Callable[[list[Question]], Iterable[Answer | None]]
"""Has the workers answer. None stands for an exception."""


class Source(Enum):
    HERE = auto()
    JOURNAL = auto()
    WORKER = auto()


class Evidence(NamedTuple):
    record: Record
    source: Source


class Finding(NamedTuple):
    """An answer that this process does not give."""

    source: Source
    change: str
    is_outage: bool
    """Whether this process now has no values there at all."""


class Audit:
    def __init__(self, model: Model, solver: Solver, n: int, functions: int) -> None:
        self.model, self.solver, self.sizes = model, solver, Sizes(functions, solver.precision)
        self.precision = solver.precision
        """Once the workers have been tried, it allows for their arithmetic."""
        self.needs = np.zeros(functions, np.uint8)
        """Those of a question for the value of every function in use."""
        self.latest: Record | None = None
        """The last with values."""
        self.intervals = np.zeros(n)
        """The last difference in each variable, or 0."""
        self.last_from_worker: Evidence | None = None
        self.probe: Question | None = None
        """The last for which a worker gave derivatives."""
        self.replayed: list[Evidence] = []
        """All but the differences."""
        self.differences: dict[tuple[int, bytes], Evidence] = {}
        """The last from elsewhere, by its variable and its needs; oldest first."""
        self.repeated: set[tuple[Key, Source]] = set()
        self.last_point: Reals | None = None
        """Where the tests at the end have left the model, if they have called it."""

    def note(self, record: Record, source: Source) -> None:
        """The solver is about to use this."""
        question, answer = record
        if not (answer.is_defined and answer.size):
            return
        move = question.x - self.solver.base()
        moved = np.flatnonzero(move)
        if is_difference := moved.size == 1 and not answer.derivatives.size:
            self.intervals[moved] = np.abs(move[moved])
        if is_difference or self.latest is None:  # A step that is refused may be of any size.
            self.sizes.note(record)
        if answer.values.size:
            self.latest = record
            self.needs[question.value_rows] = VALUES
        if source is Source.HERE:
            return
        evidence = Evidence(record, source)
        if source is Source.WORKER:
            self.last_from_worker = evidence
            if answer.derivatives.size:
                self.probe = question
        if is_difference:
            place = moved.item(), question.needs.tobytes()
            self.differences.pop(place, None)
            self.differences[place] = evidence
        elif source is Source.JOURNAL:
            self.replayed.append(evidence)

    def try_journal(self, records: list[Record], sample: Record) -> Finding | None:
        sizes = Sizes(self.needs.size, self.precision)
        for record in records:
            sizes.note(record)
        tolerance = sizes.tolerance(self.precision, terms_at(sample, records))
        return self.repeat(sample, Source.JOURNAL, tolerance)

    def try_workers(self, ask: Ask) -> str:
        """Compare them at a known point, and at one that has moved from it in every variable.

        The first shows how far their arithmetic is from ours. An exception is left to the points
        that the solver asks for. Returns a change, or nothing.
        """
        if self.latest is None:
            return ""
        (x, needs, given), answer = self.latest
        known = Question(x, needs & np.uint8(VALUES), given)
        moved = Question(self.moved(x, np.zeros(x.size)), self.needs.copy(), given)
        questions = [known, moved] if self.model.allows(moved.x) else [known]
        replies = ask(questions)
        ours = [answer._replace(derivatives=answer.derivatives[:0]), self.attempt(moved)]
        for question, here, there in zip(questions, ours, replies, strict=False):
            if not (here and there) or self.is_stop(here) or self.is_stop(there):
                continue
            if question is known and there.is_defined:
                self.allow_for(question, here, there)
            self.sizes.note(Record(question, here))
            tolerance = self.sizes.tolerance(self.precision)
            if change := describe_change(question, here, there, tolerance):
                return change
        return ""

    @np.errstate(all="ignore")
    def allow_for(self, question: Question, here: Answer, there: Answer) -> None:
        sizes = np.abs(here.values) + self.sizes.values[question.value_rows]
        error = np.fmax.reduce(np.abs(there.values - here.values) / sizes, initial=0)
        self.precision = max(self.precision, min(MARGIN * float(error), OTHER_MACHINE))

    def try_end(self, tangent: Tangent, tests_slopes: bool, ask: Ask | None) -> Finding | None:
        """Tests what has come from elsewhere since this was last called."""
        self.last_point = None
        tolerance = self.sizes.tolerance(self.precision, tangent.terms())
        suspects = self.suspects(tangent, tests_slopes, tolerance)
        findings = (self.repeat(record, source, tolerance) for record, source in suspects)
        finding = next(filter(None, findings), None)
        if ask and self.probe and not finding:
            finding = self.try_probe(self.probe, tangent.x, tolerance, ask)
        self.last_from_worker, self.probe, self.replayed, self.differences = None, None, [], {}
        return finding

    def try_probe(
        self, probe: Question, x: Reals, tolerance: Tolerance, ask: Ask
    ) -> Finding | None:
        """A probe shows the data of only one direction, so compare one in every variable."""
        question = probe._replace(x=self.moved(x, np.zeros(x.size)))
        if not self.model.allows(question.x):
            return None
        replies = ask([question])
        here, (there,) = self.attempt(question), replies
        if not (here and there) or self.is_stop(here) or self.is_stop(there):
            return None
        change = describe_change(question, there, here, tolerance)
        return Finding(Source.WORKER, change, not here.is_defined) if change else None

    def suspects(
        self, tangent: Tangent, tests_slopes: bool, tolerance: Tolerance
    ) -> Iterator[Evidence]:
        """What the solver's last point rests on, that came from elsewhere and is not borne out."""
        yield from replayed_around(tangent, self.replayed, tolerance)
        differences = list(self.differences.values()) if tests_slopes else []
        if differences and not self.bears_out(tangent, tolerance):
            yield from reversed(differences)
        if (last := self.last_from_worker) and not (differences and last is differences[-1]):
            yield last

    def bears_out(self, tangent: Tangent, tolerance: Tolerance) -> bool:
        needs = np.max([record.question.needs for record, _ in self.differences.values()], axis=0)

        def evaluate(x: Reals) -> Reals:
            answer = self.attempt(Question(x, needs))
            return answer.values if answer and answer.is_defined else np.array(np.nan)

        move = self.moved(tangent.x, self.intervals) - tangent.x
        return Trial(tangent, needs > 0, evaluate, tolerance).passes(move)

    def repeat(self, record: Record, source: Source, tolerance: Tolerance) -> Finding | None:
        question, then = record
        if (question.key, source) in self.repeated:
            return None
        self.repeated.add((question.key, source))
        if then.derivatives.size:  # Constants may have been set only in an earlier call.
            given = np.full((question.needs.size, question.x.size), UNKNOWN)
            given[question.derivative_rows] = then.derivatives
            question = question._replace(given=given)
        now = self.call(question)
        change = describe_change(question, then, now, tolerance)
        return Finding(source, change, not now.is_defined) if change else None

    def moved(self, x: Reals, lengths: Reals) -> Reals:
        """By up to a difference in each variable; no two alike, lest their errors cancel."""
        shares = 1 - GOLDEN * np.arange(1, x.size + 1) % 1 / 2
        moved: Reals = x + shares * self.solver.nudge(x, lengths)
        return moved

    def attempt(self, question: Question) -> Answer | None:
        """At a point of our own choosing, where the model is free to fail."""
        with suppress(Exception):
            return self.call(question) if self.model.allows(question.x) else None
        return None

    def call(self, question: Question) -> Answer:
        self.last_point = question.x
        return self.model(question)

    def is_stop(self, answer: Answer) -> bool:
        return answer.mode not in (0, self.solver.undefined_mode)


def replayed_around(
    tangent: Tangent, replayed: list[Evidence], tolerance: Tolerance
) -> Iterator[Evidence]:
    """The records of x, and enough others to move each variable about as far as any later one did.

    Those later ones tested the curvature, where data may show that do not in the slopes. The start
    is far enough in most variables, and one at rest with a plain slope needs no more.
    """
    x = tangent.x
    moves = np.array([np.abs(record.question.x - x) for record, _ in replayed]).reshape(-1, x.size)
    if not (places := np.flatnonzero(~moves.any(axis=1))).size:
        return  # The solve has moved on from the journal, and no longer rests on it.
    yield from (replayed[k] for k in places)
    candidates = [0, *range(places[0], len(replayed))]
    reach = moves[places[0] :].max(axis=0)
    covers = moves[candidates] > reach / 2
    covers[:, (reach == 0) | (tangent.is_resting & (tangent.effects(reach, tolerance) > 1))] = False
    while covers.any():
        best = covers.sum(axis=1).argmax()
        yield replayed[candidates[best]]
        covers[:, covers[best].copy()] = False
