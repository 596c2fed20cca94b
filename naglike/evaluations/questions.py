"""What is asked of a model at one point, and what comes back."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..sqp.protocol import DERIVATIVES, UNKNOWN, VALUES, Mask, Reals

Key: TypeAlias = bytes


class Aids(NamedTuple):
    """A routine's arguments for an expensive model, as they were given."""

    workers: Any
    journal: Any
    progress: Any
    may_drop_workers: bool = False
    """Whether this process takes over in silence from workers that cannot run the model."""

    def without_workers(self) -> "Aids":
        return self._replace(workers=None)


def aids_asked_for(workers: Any, journal: Any, progress: Any) -> Aids | None:
    is_plain = workers is None and journal is None and progress is False
    return None if is_plain else Aids(workers, journal, progress)


class Misled(Exception):
    """The solve has used wrong values from its workers, so it must begin again without them."""


class Question(NamedTuple):
    x: Reals
    needs: NDArray[np.uint8]
    """What is wanted of each function: the objective's terms, then the constraints."""
    given: Reals | None = None
    """What else the callbacks are handed: the arrays for their derivatives, or c05qc's fvec."""

    @property
    def key(self) -> Key:
        return self.x.tobytes() + self.needs.tobytes()

    @property
    def value_rows(self) -> Mask:
        return (self.needs & VALUES).astype(bool)

    @property
    def derivative_rows(self) -> Mask:
        return (self.needs & DERIVATIVES).astype(bool)


class Answer(NamedTuple):
    """Holds only the rows that were asked for, and none if `mode` is negative."""

    values: Reals
    derivatives: Reals
    mode: int = 0

    @property
    def size(self) -> int:
        """How many numbers the model computed."""
        return self.values.size + int(np.count_nonzero(self.derivatives != UNKNOWN))

    @property
    def is_evaluation(self) -> bool:
        """It is not if only derivatives were asked for, and the model has none."""
        return bool(self.size or self.mode)

    @property
    def is_defined(self) -> bool:
        is_finite = np.isfinite(self.values).all() and np.isfinite(self.derivatives).all()
        return bool(is_finite) and not self.mode


def declined(question: Question, mode: int) -> Answer:
    return Answer(np.empty(0), np.empty((0, question.x.size)), mode)


class Model(Protocol):
    """The user's functions."""

    def __call__(self, question: Question) -> Answer: ...

    def for_worker(self) -> "Model":
        """A copy that can be called without changing this one's own record of its calls."""

    def allows(self, x: Reals) -> bool:
        """Whether x may be evaluated before the solver asks for it."""


class Forecast(NamedTuple):
    """The questions that are expected after the present one. Only probes need derivatives."""

    questions: list[Question]
    is_gamble: bool = False
    """They will be asked only if the present point is accepted as a step."""
    long_shots: Sequence[Question] = ()
    """More, that rest on the answers to those. They suit workers whose tasks can be withdrawn."""


Known: TypeAlias = Callable[[Question], Answer | None]
