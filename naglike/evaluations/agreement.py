"""Whether two answers to one question can have come from the same model."""

from typing import Any, NamedTuple

import numpy as np

from ..sqp.protocol import UNKNOWN, Reals
from .questions import Answer, Question
from .records import Record

MARGIN = 10  # of a change in the model, over its declared precision
NOISY = 1e-12  # Beyond this precision, errors are taken to be relative to 1 + |value|.
NEAREST, FARTHEST = 1e-10, 1e-2  # relative distances over which a change shows a slope


class Tolerance(NamedTuple):
    """A number near zero is no more accurate than the terms that cancel in it.

    So an error is judged beside the number and its size. Each function has a size for its value,
    and one for its derivatives.
    """

    precision: float
    value_sizes: Reals
    slope_sizes: Reals

    def of(self, numbers: Reals, sizes: Reals) -> Reals:
        errors: Reals = MARGIN * self.precision * (np.abs(numbers) + sizes)
        return errors

    @np.errstate(all="ignore")
    def is_exceeded(self, then: Reals, now: Reals, sizes: Reals) -> Any:
        is_same = (then == now) | (np.isnan(then) & np.isnan(now))
        return ~(is_same | (np.isfinite(then) & (np.abs(now - then) <= self.of(then, sizes))))


class Sizes:
    """NAG's 1 for each function and its derivatives, or less if they have always been smaller."""

    def __init__(self, functions: int, precision: float) -> None:
        self.values, self.slopes = np.full((2, functions), float(precision > NOISY))

    def note(self, record: Record) -> None:
        question, answer = record
        if not answer.is_defined:
            return
        rows = question.value_rows
        self.values[rows] = np.abs(answer.values).clip(self.values[rows], 1)
        if answer.derivatives.size:
            rows, is_set = question.derivative_rows, answer.derivatives != UNKNOWN
            largest = np.abs(answer.derivatives).max(axis=1, where=is_set, initial=0)
            self.slopes[rows] = largest.clip(self.slopes[rows], 1)

    def tolerance(self, precision: float, terms: Reals | float = 0.0) -> Tolerance:
        """`terms` are those of each function, where its slopes show them."""
        return Tolerance(precision, self.values + terms, self.slopes)


@np.errstate(all="ignore")
def terms_at(record: Record, others: list[Record]) -> Reals:
    """Of each function: its slopes times x, from its derivatives or from its values close by."""
    question, answer = record
    x, terms, values = question.x, np.zeros(question.needs.size), all_values(record)
    slopes = np.where(answer.derivatives == UNKNOWN, 0, answer.derivatives)
    terms[question.derivative_rows] = np.abs(slopes) @ np.abs(x)
    for other in others:
        distance = np.fmax.reduce(np.abs(other.question.x / x - 1))
        if NEAREST < distance < FARTHEST and other.answer.is_defined:
            terms = np.fmax(terms, np.abs(all_values(other) - values) / distance)
    return terms


def all_values(record: Record) -> Reals:
    """With NaN for those that were not asked for."""
    values = np.full(record.question.needs.size, np.nan)
    values[record.question.value_rows] = record.answer.values
    return values


def describe_change(question: Question, then: Answer, now: Answer, tolerance: Tolerance) -> str:
    """Empty if they agree."""
    change = first_change(question, then, now, tolerance)
    return change and f"at x = {np.array2string(question.x, threshold=6)}, {change}"


def first_change(question: Question, then: Answer, now: Answer, tolerance: Tolerance) -> str:
    if then.mode or now.mode:
        return f"its mode was {then.mode}, but is now {now.mode}" if then.mode != now.mode else ""
    rows = np.flatnonzero(question.value_rows)
    differs = tolerance.is_exceeded(then.values, now.values, tolerance.value_sizes[rows])
    if differs.any():
        i = differs.argmax()
        return f"value {rows[i] + 1} was {then.values[i]}, but is now {now.values[i]}"
    rows, before, after = (
        np.flatnonzero(question.derivative_rows),
        then.derivatives,
        now.derivatives,
    )
    differs = tolerance.is_exceeded(before, after, tolerance.slope_sizes[rows, None])
    if (differs := differs & (before != UNKNOWN) & (after != UNKNOWN)).any():
        i, j = np.argwhere(differs)[0]
        return f"derivative ({rows[i] + 1},{j + 1}) was {before[i, j]}, but is now {after[i, j]}"
    return ""
