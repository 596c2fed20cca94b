"""Whether two answers to one question can have come from the same model."""

from typing import Any

import numpy as np

from ...sqp.protocol import UNKNOWN, Reals
from .questions import Answer, Question

MARGIN = 10  # of a change in the model, over its declared precision
NOISY = 1e-12  # Beyond this precision, errors are taken to be relative to 1 + |value|.


def describe_change(question: Question, then: Answer, now: Answer, precision: float) -> str:
    """Empty if they agree."""
    change = first_change(question, then, now, precision)
    return change and f"at x = {np.array2string(question.x, threshold=6)}, {change}"


def first_change(question: Question, then: Answer, now: Answer, precision: float) -> str:
    if then.mode != now.mode:
        return f"its mode was {then.mode}, but is now {now.mode}"
    if (differs := disagree(then.values, now.values, precision)).any():
        i = differs.argmax()
        row = np.flatnonzero(question.value_rows)[i] + 1
        return f"value {row} was {then.values[i]}, but is now {now.values[i]}"
    differs = disagree(then.derivatives, now.derivatives, precision)
    if (differs := differs & (then.derivatives != UNKNOWN) & (now.derivatives != UNKNOWN)).any():
        i, j = np.argwhere(differs)[0]
        place = f"({np.flatnonzero(question.derivative_rows)[i] + 1},{j + 1})"
        return (
            f"derivative {place} was {then.derivatives[i, j]}, but is now {now.derivatives[i, j]}"
        )
    return ""


@np.errstate(all="ignore")
def disagree(then: Reals, now: Reals, precision: float) -> Any:
    error = MARGIN * precision
    return ~np.isclose(now, then, error, error if precision > NOISY else 0, equal_nan=True)
