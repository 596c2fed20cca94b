"""Reads a callback's reply in any form that the Toolbox allows, and says what is wrong with it."""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from ..sqp.protocol import CONSTRAINTS, OBJECTIVE, UNKNOWN
from ..sqp.state import State
from .catalogue import Routine
from .coercion import computed, computed_scalar, corner, integer_scalar, leading
from .errors import InputError

Callback: TypeAlias = Callable[..., Any]


class Signature(NamedTuple):
    name: str
    values: str
    derivatives: str
    text: str

    def __str__(self) -> str:
        return self.text


@cache
def signature(routine: Routine, group: int) -> Signature:
    name = "confun" if group == CONSTRAINTS else "objfun"
    form = routine.row.callbacks[name]
    _, values, derivatives, _ = form.toolbox.outputs
    return Signature(name, values.name, derivatives.name, form.in_python(name))


def check_count(reply: Any, outputs: int) -> None:
    count = len(reply) if isinstance(reply, tuple | list) else int(reply is not None)
    if count != outputs:
        raise InputError(f"there must be {outputs} outputs, not {count}")


def read_mode(reply: Any) -> int:
    check_count(reply, 4)
    return integer_scalar("mode", reply[0])


def store_values(s: State, name: str, group: int, given: Any) -> None:
    target = s.reply[s.rows(group)]
    if group == OBJECTIVE and s.y is None:
        target[0] = computed_scalar(name, given)
        return
    array = computed(name, given)
    # A MATLAB array grows as it is set, so it may end at the last element that was asked for.
    last_wanted = int(np.flatnonzero(s.wanted[s.rows(group)])[-1])
    count = min(max(array.size, last_wanted + 1), target.size)
    target[:count] = leading(name, array, count)


def store_derivatives(s: State, name: str, group: int, given: Any) -> None:
    target, array = s.trial_derivatives[s.rows(group)], computed(name, given)
    if array.size == 0 and group & s.settings.incomplete:
        target.fill(UNKNOWN)
    elif group == OBJECTIVE and s.y is None:
        target[:] = leading(name, array, target.size, "n")
    else:
        target[:] = corner(name, array, *target.shape)
