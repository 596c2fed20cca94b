"""Records each iterate, and shows it to the user's callback."""

import inspect
import sys
from collections.abc import Callable
from contextlib import suppress
from enum import Enum
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from ..options.table import Values
from ..report.e04u import E04uReport
from ..routines.errors import InputError
from ..routines.forward import Stop
from ..sqp.observer import Iteration, Observer
from ..sqp.protocol import Reals
from ..sqp.state import State
from .functions import Function
from .result import new_result


class Iterate(NamedTuple):
    nit: int
    nfev: int
    fun: float
    constr_violation: float
    optimality: float
    step: float
    x: Reals


class Form(Enum):
    """SciPy's forms of callback. The last is trust-constr's, which returns true to stop."""

    POINT = "callback(xk)"
    RESULT = "callback(intermediate_result)"
    POINT_AND_STATE = "callback(xk, state)"


class Recorder(Observer[State]):
    def __init__(self, objective: Function, callback: Callable[..., Any] | None) -> None:
        if not (callback is None or callable(callback)):
            raise InputError(f"callback must be a function, not {type(callback).__name__}")
        self.objective, self.callback = objective, callback
        self.form = Form.POINT if callback is None else form_of(callback)
        self.iterates: list[Iterate] = []

    def major_iteration(self, s: State, iteration: Iteration) -> None:
        residuals, nfev = iteration.residuals, self.objective.nfev
        iterate = Iterate(
            s.major, nfev, s.f, residuals.violation, residuals.stationarity, s.last_step, s.x.copy()
        )
        if self.iterates and (last := self.iterates[-1]).nit == s.major:  # It was judged again.
            self.iterates[-1] = iterate._replace(step=last.step)
            return
        self.iterates.append(iterate)
        if self.callback is not None and s.major:
            self.show(self.callback, iterate._replace(x=s.x.copy()))

    def show(self, callback: Callable[..., Any], iterate: Iterate) -> None:
        try:
            if self.form is Form.POINT:
                callback(iterate.x)
            elif self.form is Form.RESULT:
                callback(intermediate_result=new_result(**iterate._asdict()))
            elif callback(iterate.x.copy(), new_result(**iterate._asdict())):
                raise Stop
        except StopIteration:
            raise Stop from None

    def history(self, n: int) -> np.recarray[Any, Any]:
        return np.array(self.iterates, record_type(n)).view(np.recarray)


@lru_cache(maxsize=64)
def record_type(n: int) -> np.dtype[Any]:
    formats = (int, int, float, float, float, float, (float, (n,)))
    return np.dtype((np.record, list(zip(Iterate._fields, formats, strict=True))))


class PrintingRecorder(E04uReport):
    """A solve has one observer, so this one does the printing and passes each iterate on."""

    def __init__(self, recorder: Recorder, values: Values) -> None:
        super().__init__("minimize", values)
        self.recorder = recorder

    def major_iteration(self, s: State, iteration: Iteration) -> None:
        super().major_iteration(s, iteration)
        self.recorder.major_iteration(s, iteration)


def signature_of(callback: Callable[..., Any]) -> inspect.Signature:
    if sys.version_info >= (3, 14):  # It would evaluate the annotations, whose names may not exist.
        from annotationlib import Format

        return inspect.signature(callback, annotation_format=Format.FORWARDREF)
    return inspect.signature(callback)


def form_of(callback: Callable[..., Any]) -> Form:
    try:
        signature = signature_of(callback)
    except ValueError:  # Some built-in functions have no signature.
        return Form.POINT
    if set(signature.parameters) == {"intermediate_result"}:
        return Form.RESULT
    for form, arguments in ((Form.POINT, ["xk"]), (Form.POINT_AND_STATE, ["xk", "state"])):
        with suppress(TypeError):
            signature.bind(*arguments)
            return form
    raise InputError(f"callback must be one of {', '.join(form.value for form in Form)}")
