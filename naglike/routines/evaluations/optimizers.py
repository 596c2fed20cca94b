"""Joins the store to the engine, and to callbacks in the Toolbox's form."""

import copy
import math
from typing import Any

import numpy as np

from ...evaluations.lookahead import forecast, question_of, write_reply
from ...evaluations.progress import Standing
from ...evaluations.questions import Aids, Answer, Forecast, Known, Question, declined
from ...evaluations.records import Problem, digests
from ...evaluations.store import Store
from ...evaluations.tangents import Tangent
from ...sqp.derivatives.differences import are_forward
from ...sqp.protocol import CONSTRAINTS, OBJECTIVE, SUCCESSES, UNKNOWN, Phase, Reals, Side, Verdict
from ...sqp.scaling.rescaling import per_function
from ...sqp.state import State
from ...sqp.verdict.ending import Ending
from ..callbacks import Callbacks
from ..catalogue import ROUTINES
from ..problem import Arrays
from ..results import objective_value
from ..saved import Configuration

GROUP_NAMES = "none", "the objective", "the constraints", "both"


class CallbackModel:
    """confun and objfun, as a Model. They reply into a State of their own."""

    def __init__(
        self, config: Configuration, confun: Any, objfun: Any, user: Any, objective_first: bool
    ) -> None:
        self.name, self.code = config.routine.name, config.routine.code
        self.sizes, self.settings = config.sizes._replace(nclin=0), config.settings
        self.confun, self.objfun = confun if self.sizes.ncnln else None, objfun
        self.user, self.objective_first, self.nstates = user, objective_first, (1, 1)

    def __call__(self, question: Question) -> Answer:
        (n, _, _, terms), needs = self.sizes, question.needs
        y = np.zeros(terms) if self.settings.least_squares else None
        s = State(self.sizes, self.settings, np.empty((0, n)), np.empty((0, 0)), None, None, y)
        s.query[:], s.wanted[:] = question.x, needs > 0
        if question.given is not None:
            s.derivatives[:] = question.given
        callbacks = Callbacks(
            s, ROUTINES[self.code], *self.functions(), self.user, self.objective_first
        )
        callbacks.confun_state, callbacks.objfun_state = self.nstates
        try:
            mode = callbacks.answer(
                needs[s.rows(OBJECTIVE)].max(), needs[s.rows(CONSTRAINTS)].max(initial=0)
            )
        finally:
            self.user = callbacks.user
            self.nstates = callbacks.confun_state, callbacks.objfun_state
        if mode < 0:
            return declined(question, mode)
        return Answer(s.reply[question.value_rows], s.trial_derivatives[question.derivative_rows])

    def functions(self) -> tuple[Any, Any]:
        return self.confun, self.objfun

    def for_worker(self) -> "CallbackModel":
        return copy.copy(self)

    def allows(self, x: Reals) -> bool:
        return True

    def note(self, question: Question) -> None:
        """The engine has asked this, wherever its answer is to come from."""

    def layout(self) -> Problem:
        """Whatever else the journal must record of the functions."""
        return {}


class EngineSolver:
    """The engine, as the store's Solver."""

    def __init__(
        self, s: State, config: Configuration, arrays: Arrays, model: CallbackModel, aids: Aids
    ) -> None:
        self.s, self.arrays, self.model = s, arrays, model
        self.precision = s.settings.precision
        self.undefined_mode = None if config.routine.stops_with_mode else -1
        self.last_derivatives = np.full(s.derivatives.shape, UNKNOWN)
        self.store = Store(aids, model, self)

    @property
    def user(self) -> Any:
        return self.model.user

    def problem(self) -> Problem:
        """Options are left out: a recorded answer is true whatever led to its question."""
        s, arrays = self.s, self.arrays
        data = {"x": arrays.x, "bl": arrays.bl, "bu": arrays.bu, "a": arrays.a, "y": arrays.y}
        return {
            "routine": self.model.name,
            **s.sizes._asdict(),
            **self.model.layout(),
            "the group without derivatives": GROUP_NAMES[s.settings.incomplete],
            "digests": digests(data | {"set of constant derivatives": s.derivatives}),
        }

    def forecast(self, known: Known) -> Forecast:
        s = self.s
        if not s.has_values:  # The first call may set the model up.
            return Forecast([])
        return forecast(s, known, self.last_derivatives)

    def standing(self) -> Standing:
        s = self.s
        if not s.has_values:
            return Standing(s.major, {})
        with np.errstate(all="ignore"):
            excess = np.maximum(s.lower - s.point, s.point - s.upper) * s.unit
        violation = float(f"{excess.max(initial=0):.1e}") + 0.0
        return Standing(s.major, {"F": objective_value(s) * s.f_unit, "violation": violation})

    def base(self) -> Reals:
        return self.s.trial_x * self.s.x_unit

    def nudge(self, x: Reals, lengths: Reals) -> Reals:
        s, unit = self.s, self.s.x_unit
        usual = math.cbrt(self.precision) * (unit + np.abs(x))  # Curvature shows over this.
        lengths = np.where(lengths > 0, lengths, usual)
        up = np.minimum(lengths, s.upper[: x.size] * unit - x).clip(min=0)
        down = np.minimum(lengths, x - s.lower[: x.size] * unit).clip(min=0)
        return np.where(up >= down, up, -down)

    def confirm(self, verdict: Verdict) -> None:
        """Raises if the verdict rests on answers that this process would not have given."""
        s = self.s
        if s.has_values and verdict is not Verdict.STOPPED:
            with np.errstate(all="ignore"):
                units = per_function(s, s.unit, s.f_unit)
                slopes = np.where(s.derivatives == UNKNOWN, 0, s.derivatives)
                slopes *= units[:, None] / s.x_unit
                is_resting = (s.side[: s.sizes.n] > Side.INACTIVE) | (s.x == 0)
                tangent = Tangent(
                    s.x * s.x_unit, s.values * units, slopes, is_resting, are_forward(s)
                )
            self.store.confirm(tangent, tests_slopes=verdict in SUCCESSES)

    def answer(self, objective: int, constraints: int) -> int:
        """Meet the engine's present request, as `Callbacks.answer` does."""
        question = question_of(self.s)
        self.model.note(question)
        if (
            self.s.phase == Phase.CLOSE
        ):  # It leaves the model at the answer, so the checks go first.
            self.confirm(Verdict(self.s[Ending].verdict))
            answer = self.store.answer_here(question)
        else:
            answer = self.store.answer(question)
        if answer.mode >= 0:
            write_reply(self.s, question, answer)
            self.last_derivatives[question.derivative_rows] = answer.derivatives
        return answer.mode
