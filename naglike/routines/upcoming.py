"""The points that a paused e04uf solve is going to ask for."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ..evaluations.lookahead import forecast, is_differencing, question_of
from ..evaluations.questions import Answer, Question
from ..sqp.protocol import VALUES, Integers, Mask, Reals
from ..sqp.state import State
from .coercion import REAL, computed, computed_scalar, leading
from .errors import InputError
from .exchange import CONSTRAINT_REQUEST
from .migration import MARK
from .problem import Arrays
from .saved import ENGINE_COUNTERS, ENGINE_SCALARS, Saved
from .seals import Extent, check_seals
from .workspace import check_workspace


class Upcoming(NamedTuple):
    """A row for each point, in the order in which they will be asked for."""

    x: Reals
    needf: Mask
    needc: Integers


def upcoming(
    arrays: Arrays, iwork: Integers, work: Reals, saved: Saved, known: Callable[[Reals], Any]
) -> Upcoming:
    """Works on copies of the caller's arrays."""
    config = saved.configure(saved.last_sizes())
    if check_workspace(config.routine, config.sizes, iwork, work):
        raise InputError("iwork and work must be as the last call left them")
    buffers = saved.integers[ENGINE_COUNTERS], saved.reals[ENGINE_SCALARS], iwork, work
    s = State(config.sizes, config.settings, arrays.a, arrays.r, buffers)

    def answer_to(question: Question) -> Answer | None:
        return read_known(question, known(question.x.copy()))

    questions = []
    if s.pending and s.mark == MARK:
        check_seals(s, arrays, saved, Extent.ALL)
        if s.pending % CONSTRAINT_REQUEST == VALUES and is_differencing(s):
            present = question_of(s)
            if s.pending < CONSTRAINT_REQUEST:  # The constraints have been answered.
                present.needs[1:] = 0
            questions = [] if answer_to(present) else [present]
            questions += forecast(s, answer_to).questions
    x = np.array([question.x for question in questions]).reshape(-1, s.sizes.n)
    needs = np.array([question.needs for question in questions], np.int64)
    needs = needs.reshape(-1, s.sizes.functions)
    return Upcoming(x, needs[:, 0] > 0, needs[:, 1:])


def read_known(question: Question, reply: Any) -> Answer | None:
    if reply is None:
        return None
    if not isinstance(reply, tuple | list) or len(reply) != 2:
        raise InputError("known(x) must return (objf, c), or None if they are not known")
    rows, values = question.value_rows, np.zeros(question.needs.size, REAL)
    if rows[0]:
        values[0] = computed_scalar("objf from known(x)", reply[0])
    if rows[1:].any():
        values[1:] = leading("c from known(x)", computed("c", reply[1]), rows.size - 1, "ncnln")
    return Answer(values[rows], np.empty((0, question.x.size)))
