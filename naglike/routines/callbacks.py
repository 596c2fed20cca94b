"""Calls the user's functions in the Toolbox's form, and stores their replies in a State."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from ..sqp.differences import blank_derivatives
from ..sqp.protocol import CONSTRAINTS, DERIVATIVES, OBJECTIVE, UNKNOWN, VALUES, Integers, Reals
from ..sqp.state import State
from .coercion import REAL, corner, integer_scalar, leading, numeric, real_scalar
from .errors import InputError

Callback: TypeAlias = Callable[..., Any]

CONFUN = "mode, c, cjac, user = confun(mode, ncnln, n, ldcj, needc, x, cjac, nstate, user)"
OBJFUN = "mode, objf, objgrd, user = objfun(mode, n, x, objgrd, nstate, user)"
MODEL = "mode, f, fjac, user = objfun(mode, m, n, ldfj, needfi, x, fjac, nstate, user)"


class Callbacks:
    """Every array handed to a function is new, so the function may keep it or write into it."""

    def __init__(self, s: State, confun: Any, objfun: Callback, user: Any) -> None:
        if s.sizes.ncnln and not callable(confun):
            raise InputError(f"confun must be a function when ncnln > 0: {CONFUN}")
        if s.settings.sense and not callable(objfun):
            raise InputError(f"objfun must be a function: {OBJFUN if s.y is None else MODEL}")
        self.s, self.confun, self.objfun, self.user = s, confun, objfun, user
        self.confun_state = self.objfun_state = 1

    def constraints(self, need: int) -> int:
        s = self.s
        n, _, ncnln, _ = s.sizes
        needc = s.wanted_constraints
        cjac = blank_derivatives(s, CONSTRAINTS)
        nstate, self.confun_state = self.confun_state, 0
        reply = self.confun(
            need - 1, ncnln, n, ncnln, needc.copy(), s.query.copy(), cjac, nstate, self.user
        )
        try:
            mode, c, cjac = self.unpack(reply)
            if mode >= 0 and need & VALUES:
                store_values("c", c, s.constraint_reply, needc)
            if mode >= 0 and need & DERIVATIVES:
                store_derivatives(
                    "cjac", cjac, s.trial_jacobian, s.settings.incomplete & CONSTRAINTS
                )
        except InputError as error:
            raise InputError(f"in what confun returned, {error}. Its form is {CONFUN}") from None
        return mode

    def objective(self, need: int) -> int:
        s = self.s
        n, _, _, m = s.sizes
        nstate, self.objfun_state = self.objfun_state, 0
        if s.y is None:
            objgrd = blank_derivatives(s, OBJECTIVE)[0]
            reply = self.objfun(need - 1, n, s.query.copy(), objgrd, nstate, self.user)
        else:
            wanted = s.wanted[:m]
            is_single = need == VALUES and m > 1 and np.count_nonzero(wanted) == 1
            needfi = int(wanted.argmax()) + 1 if is_single else -1
            fjac = blank_derivatives(s, OBJECTIVE) if need & DERIVATIVES else np.zeros((m, n))
            reply = self.objfun(need - 1, m, n, m, needfi, s.query.copy(), fjac, nstate, self.user)
        try:
            mode, value, derivatives = self.unpack(reply)
            if mode >= 0 and need & VALUES:
                if s.y is None:
                    s.reply[0] = value if isinstance(value, float) else real_scalar("objf", value)
                else:
                    store_values("f", value, s.objective_reply, wanted)
            if mode >= 0 and need & DERIVATIVES:
                name, target = "fjac", s.trial_objective_derivatives
                if s.y is None:
                    name, target = "objgrd", target[0]
                store_derivatives(name, derivatives, target, s.settings.incomplete & OBJECTIVE)
        except InputError as error:
            form = OBJFUN if s.y is None else MODEL
            raise InputError(f"in what objfun returned, {error}. Its form is {form}") from None
        return mode

    def unpack(self, reply: Any) -> tuple[int, Any, Any]:
        if not isinstance(reply, tuple | list) or len(reply) != 4:
            count = len(reply) if isinstance(reply, tuple | list) else int(reply is not None)
            raise InputError(f"there must be 4 outputs, not {count}")
        mode, value, derivatives, self.user = reply
        return mode if type(mode) is int else integer_scalar("mode", mode), value, derivatives


def store_values(name: str, given: Any, target: Reals, wanted: Integers) -> None:
    if type(given) is np.ndarray and given.shape == target.shape and given.dtype is REAL:
        target[:] = given
        return
    array = numeric(name, given)
    # A MATLAB array grows as it is set, so it may end at the last element that was asked for.
    count = min(max(array.size, int(np.flatnonzero(wanted)[-1]) + 1), target.size)
    target[:count] = leading(name, array, count)


def store_derivatives(name: str, given: Any, target: Reals, may_be_absent: int) -> None:
    if type(given) is np.ndarray and given.shape == target.shape and given.dtype is REAL:
        target[:] = given
        return
    array = numeric(name, given)
    if array.size == 0 and may_be_absent:
        target.fill(UNKNOWN)
    elif target.ndim == 1:
        target[:] = leading(name, array, target.size, "n")
    else:
        target[:] = corner(name, array, *target.shape)
