"""Learns the coming requests from the engine itself, by running a copy of it on made-up replies.

Where a difference is taken hardly depends on the replies to the others. Where it does, as in the
choice of intervals, a wrong guess wastes an evaluation, and the next forecast has the real reply.
"""

from collections.abc import Iterator

import numpy as np

from ..qp.solver import Summary
from ..sqp.derivatives.blanks import blank_derivatives
from ..sqp.engine import DIFFERENCING, PROBING, advance
from ..sqp.observer import Observer
from ..sqp.protocol import DERIVATIVES, GROUPS, Phase, Reals, Verdict
from ..sqp.scaling.rescaling import bind_data
from ..sqp.state import State
from .guesses import made_up
from .questions import Answer, Forecast, Key, Known, Question

MOST_PROBES = 1000  # in a forecast, since without derivatives there is one for each pair
# The points of each stage rest on the replies of those before it. Differences are stage 0.
STAGES: dict[int, int] = {Phase.PROBED_DIRECTION: 1, Phase.PROBED_COUPLING: 2}


def horizon(n: int) -> int:
    """The most differences in a forecast: enough to check every element of both groups."""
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


def forecast(s: State, known: Known, last_derivatives: Reals | None = None) -> Forecast:
    """The differences and probes after the present request, but for those that are `known`.

    `last_derivatives` shows which elements the caller leaves to be estimated. Without it, the
    forecast ends at a request for derivatives. `s` is not changed.
    """
    coming: dict[Key, Question] = {}
    long_shots: dict[Key, Question] = {}
    first_guessed = max(STAGES.values())
    buffers = s.counters.copy(), s.scalars.copy(), s.iwork.copy(), s.work.copy()
    copy = State(
        s.sizes, s.settings, s.callers_a, s.R.copy(), buffers, StopAtSubproblem(), s.callers_y
    )
    if copy.is_rescaled:
        bind_data(copy)
    with np.errstate(all="ignore"):
        for count, question in enumerate(requests(copy)):
            if question.given is not None and last_derivatives is None:
                break
            is_probe, stage = copy.phase in PROBING, STAGES.get(copy.phase, 0)
            if (answer := known(question)) is None:
                answer = made_up(copy, question, last_derivatives)
                if count and (is_probe or question.given is None):
                    (long_shots if stage > first_guessed else coming)[question.key] = question
                first_guessed = min(first_guessed, stage)
            if answer.mode < 0:
                copy.reply[question.value_rows] = np.nan
            else:
                write_reply(copy, question, answer)
            if len(coming) + len(long_shots) >= (MOST_PROBES if is_probe else horizon(s.sizes.n)):
                break
    return Forecast(list(coming.values()), not is_differencing(s), list(long_shots.values()))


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
