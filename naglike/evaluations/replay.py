"""Which of a journal's records answer the solver.

An undefined record may tell of the model, or only of an outage. If the solve went on well beyond
it, it is replayed, since any other answer would lead away from all the records after it. If its
function has had no value since, its point is evaluated again. Between those two, the later values
may be only what workers had under way, so the points are evaluated until one is again undefined.
"""

from collections import Counter, defaultdict, deque

import numpy as np

from ..sqp.protocol import Mask
from .lookahead import horizon
from .questions import Answer, Key, Question
from .records import Record


class Replay:
    """Each answer is used once, so a point that is asked for twice is evaluated twice, as ever."""

    def __init__(self, records: list[Record]) -> None:
        self.answers: defaultdict[Key, deque[Answer]] = defaultdict(deque)
        self.doubted: Counter[Key] = Counter()
        self.recent: defaultdict[Key, list[Answer]] = defaultdict(list)
        """The doubted ones that had a few values after them."""
        if not records:
            return
        x, needs, _ = records[0].question
        later_values, defined_later = np.zeros(needs.size, int), set()
        for record in reversed(records):
            key, undefined = record.question.key, undefined_functions(record)
            if not undefined.any():
                self.answers[key].appendleft(record.answer)
                defined_later.add(key)
            elif key in defined_later:
                pass
            elif (since := later_values[undefined].min()) > horizon(x.size):
                self.answers[key].appendleft(record.answer)
            else:
                self.doubted[key] += 1
                if since:
                    self.recent[key].append(record.answer)
            if record.answer.size:
                later_values += (record.question.needs > 0) & ~undefined

    def peek(self, question: Question) -> Answer | None:
        answers = self.answers.get(question.key)
        return answers[0] if answers else None

    def take(self, question: Question) -> Answer | None:
        answers = self.answers.get(question.key)
        return answers.popleft() if answers else None

    def repeats(self, record: Record) -> bool:
        """Whether a new record only bears out one that was doubted, and so need not be written."""
        key = record.question.key
        if record.answer.is_defined or not self.doubted[key]:
            self.recent.pop(key, None)
            return False
        self.doubted[key] -= 1
        if self.recent.get(key):
            recent, self.recent = self.recent, defaultdict(list)
            recent[key].pop()
            for other, answers in list(recent.items()):
                self.answers[other] += answers
        return True


def undefined_functions(record: Record) -> Mask:
    question, answer = record
    if answer.mode:
        return question.needs > 0
    undefined = np.zeros(question.needs.size, bool)
    undefined[question.value_rows] = ~np.isfinite(answer.values)
    undefined[question.derivative_rows] |= ~np.isfinite(answer.derivatives).all(axis=1)
    return undefined


def most_telling(records: list[Record]) -> Record | None:
    """The last of the fullest that have moved in the most variables, as a start may hide much."""

    def worth(record: Record) -> tuple[int, int]:
        return record.answer.size, int(np.count_nonzero(record.question.x != records[0].question.x))

    defined = (record for record in reversed(records) if record.answer.is_defined)
    return max(defined, key=worth, default=None)
