"""Learns the coming requests from the engine itself, by running a copy of it on made-up replies.

Where a difference is taken hardly depends on the replies to the others. Where it does, as in the
choice of intervals, a wrong guess wastes an evaluation, and the next forecast has the real reply.
"""

from collections.abc import Callable, Iterator

import numpy as np

from ...sqp.derivatives.blanks import blank_derivatives
from ...sqp.engine import DIFFERENCING, PROBING, advance
from ...sqp.observer import Observer
from ...sqp.protocol import DERIVATIVES, GROUPS, OBJECTIVE, UNKNOWN, Reals, Verdict
from ...sqp.qp.matrices import times_vector
from ...sqp.qp.solver import Summary
from ...sqp.scaling.rescaling import per_function
from ...sqp.state import State
from ...sqp.step import hessian
from .questions import Answer, Key, Question


def horizon(n: int) -> int:
    """The most points in a forecast: enough to check every element of both groups."""
    return 4 * n + 16


def question_of(s: State) -> Question:
    """The engine's present request."""
    terms, needs = s.sizes.terms, (s.wanted > 0).astype(np.uint8)
    needs[:terms] *= s.objective_need
    needs[terms:] *= s.constraint_need
    if not (s.objective_need | s.constraint_need) & DERIVATIVES:
        return Question(s.query.copy(), needs)
    blanks = np.empty((s.sizes.functions, s.sizes.n))
    for group in GROUPS:
        blanks[s.rows(group)] = blank_derivatives(s, group)
    return Question(s.query.copy(), needs, blanks)


def write_reply(s: State, question: Question, answer: Answer) -> None:
    s.reply[question.value_rows] = answer.values
    s.trial_derivatives[question.derivative_rows] = answer.derivatives


def is_differencing(s: State) -> bool:
    """Whether the request is one of a batch of differences, or of probes of the curvature."""
    return s.phase in DIFFERENCING or s.phase in PROBING


class Unforeseeable(Exception):
    """From here on the requests depend on the made-up replies."""


class StopAtSubproblem(Observer[State]):
    def subproblem_solved(self, s: State, qp: Summary) -> None:
        raise Unforeseeable


def coming_questions(
    s: State, known: Callable[[Question], Answer | None], last_derivatives: Reals | None = None
) -> list[Question]:
    """The requests for values after the present one, but for those whose answers are `known`.

    `last_derivatives` shows which elements the caller leaves to be estimated. `s` is not changed.
    """
    coming: dict[Key, Question] = {}
    buffers = s.counters.copy(), s.scalars.copy(), s.iwork.copy(), s.work.copy()
    copy = State(
        s.sizes, s.settings, s.callers_a, s.R.copy(), buffers, StopAtSubproblem(), s.callers_y
    )
    with np.errstate(all="ignore"):
        for count, question in enumerate(requests(copy)):
            if question.given is not None and last_derivatives is None:
                break
            if (answer := known(question)) is None:
                answer = made_up(copy, question, last_derivatives)
                if count and question.given is None:
                    coming[question.key] = question
            if answer.mode < 0:
                copy.reply[question.value_rows] = np.nan
            else:
                write_reply(copy, question, answer)
            if len(coming) == horizon(s.sizes.n):
                break
    return list(coming.values())


def requests(s: State) -> Iterator[Question]:
    """The present request, and then each that the replies to the others hardly affect."""
    major = s.major
    while True:
        yield question_of(s)
        try:
            if isinstance(advance(s), Verdict) or s.major != major or not is_differencing(s):
                return
        except Unforeseeable:
            return


def made_up(s: State, question: Question, last_derivatives: Reals | None) -> Answer:
    """The reply of smooth, well-scaled functions that agree with all that is known of them."""
    move = question.x / s.x_unit - s.x
    size, reach = 1 + np.abs(s.values), 1 + np.abs(s.x)
    slopes = np.where(s.derivatives == UNKNOWN, np.outer(size, 1 / reach), s.derivatives)
    change = times_vector(slopes, move)
    if s.phase in PROBING:  # It curves as BFGS expects, and a fit's terms not at all.
        bend = s.settings.sense * hessian.diagonal(s) * move * (s.y is None)
        change[0] += np.sum(bend * move) / 2
    elif is_differencing(s):
        change += size * np.sum((move / reach) ** 2) / 2
    elif s.y is None and s.settings.sense * change[0] < 0:
        change[s.rows(OBJECTIVE)] /= 2  # as it is at the lowest point of a parabola
    values = (s.values + change) * per_function(s, s.unit, s.f_unit)
    supplied = slopes if last_derivatives is None else last_derivatives
    return Answer(values[question.value_rows], supplied[question.derivative_rows])
