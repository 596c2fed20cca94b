"""Tests in this process the answers that came from elsewhere: from a journal, or another process.

Either may have had other data, and a model's data need not show at a given point: p does not show
in p'x at 0. It must show in the slopes that a success rests on, so those are tested along a move
in every variable. That test only raises a doubt. What decides is to ask a question again.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from enum import Enum, auto
from typing import NamedTuple, TypeAlias

import numpy as np

from ...sqp.protocol import UNKNOWN, VALUES, Reals
from .agreement import MARGIN, Sizes, Tolerance, describe_change, terms_at
from .questions import Answer, Key, Model, Question
from .records import Record
from .solver import Solver, Tangent

OTHER_MACHINE = 1e-10  # the most relative error that another processor or library may bring
FORWARD_ERROR, CENTRAL_ERROR = 10, 0.1  # the most in a slope, over the curvature along a move
CLEAR = 1e4  # of a change in a function, over its rounding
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
        self.last_foreign: Evidence | None = None
        self.replayed: dict[bytes, dict[Key, Evidence]] = {}
        """By their point."""
        self.differences: dict[tuple[int, bytes], Evidence] = {}
        """The last from elsewhere, by its variable and its needs; oldest first."""
        self.repeated: set[tuple[Key, Source]] = set()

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
        evidence = self.last_foreign = Evidence(record, source)
        if source is Source.JOURNAL:
            self.replayed.setdefault(question.x.tobytes(), {})[question.key] = evidence
        if is_difference:
            place = moved.item(), question.needs.tobytes()
            self.differences.pop(place, None)
            self.differences[place] = evidence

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
        moved = Question(self.moved(x), self.needs.copy(), given)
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

    def try_end(self, tangent: Tangent, tests_slopes: bool) -> Finding | None:
        with np.errstate(all="ignore"):
            terms = np.nan_to_num(np.abs(tangent.slopes) @ np.abs(tangent.x), posinf=0)
        tolerance = self.sizes.tolerance(self.precision, terms)
        suspects = self.suspects(tangent, tests_slopes, tolerance)
        findings = (self.repeat(record, source, tolerance) for record, source in suspects)
        return next(filter(None, findings), None)

    def suspects(
        self, tangent: Tangent, tests_slopes: bool, tolerance: Tolerance
    ) -> Iterator[Evidence]:
        """What the solver's last point rests on, that came from elsewhere and is not borne out."""
        at_end = self.replayed.get(tangent.x.tobytes(), {})
        yield from at_end.values()
        differences = list(self.differences.values()) if tests_slopes else []
        if differences and not self.bears_out(tangent, tolerance):
            yield from reversed(differences)
        last = self.last_foreign
        # A solve that has moved on from a journal's end no longer rests on that.
        is_current = last and (last.source is Source.WORKER or at_end)
        if last and is_current and not (differences and last is differences[-1]):
            yield last

    def bears_out(self, tangent: Tangent, tolerance: Tolerance) -> bool:
        """One variable's curvature can hide another's slope. So those at rest are moved apart from
        the others, and no further than they need to show clearly."""
        move, is_resting = self.moved(tangent.x) - tangent.x, tangent.is_resting
        rounding = math.sqrt(move.size) * tolerance.of(tangent.values, tolerance.value_sizes)
        with np.errstate(all="ignore"):
            effects = np.fmax.reduce(np.abs(tangent.slopes * move) / rounding[:, None], initial=0)
        moves = move * is_resting / (effects / CLEAR).clip(min=1), move * ~is_resting
        return all(self.follows(tangent, each, rounding) for each in moves if each.any())

    def follows(self, tangent: Tangent, move: Reals, rounding: Reals) -> bool:
        """Whether this process's values follow the tangent, as nearly as their curvature lets."""
        x = tangent.x
        needs = np.max([record.question.needs for record, _ in self.differences.values()], axis=0)
        rows = needs > 0

        def departure(step: float) -> Reals:
            point = x + step * move
            answer = self.attempt(Question(point, needs))
            values = answer.values if answer and answer.is_defined else np.nan
            with np.errstate(all="ignore"):
                errors: Reals = values - (tangent.values + tangent.slopes @ (point - x))[rows]
            return errors

        if np.all(np.abs(whole := departure(1)) <= rounding[rows]):
            return True
        half, share = departure(0.5), FORWARD_ERROR if tangent.is_forward else CENTRAL_ERROR
        with np.errstate(all="ignore"):
            slope_error, curvature = 4 * half - whole, 4 * (whole - 2 * half)
            return bool(np.all(np.abs(slope_error) <= rounding[rows] + share * np.abs(curvature)))

    def repeat(self, record: Record, source: Source, tolerance: Tolerance) -> Finding | None:
        question, then = record
        if (question.key, source) in self.repeated:
            return None
        self.repeated.add((question.key, source))
        if then.derivatives.size:  # Constants may have been set only in an earlier call.
            given = np.full((question.needs.size, question.x.size), UNKNOWN)
            given[question.derivative_rows] = then.derivatives
            question = question._replace(given=given)
        now = self.model(question)
        change = describe_change(question, then, now, tolerance)
        return Finding(source, change, not now.is_defined) if change else None

    def moved(self, x: Reals) -> Reals:
        """By up to a difference in each variable; no two alike, lest their errors cancel."""
        shares = 1 - GOLDEN * np.arange(1, x.size + 1) % 1 / 2
        moved: Reals = x + shares * self.solver.nudge(x, self.intervals)
        return moved

    def attempt(self, question: Question) -> Answer | None:
        """At a point of our own choosing, where the model is free to fail."""
        with suppress(Exception):
            return self.model(question) if self.model.allows(question.x) else None
        return None

    def is_stop(self, answer: Answer) -> bool:
        return answer.mode not in (0, self.solver.undefined_mode)
