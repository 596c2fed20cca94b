"""Calls the user's functions in the Toolbox's form, and stores their replies in a State."""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from ..buffers.copies import assign_if_alike
from ..sqp.derivatives.differences import blank_derivatives
from ..sqp.protocol import CONSTRAINTS, DERIVATIVES, OBJECTIVE, UNKNOWN, VALUES, Reals
from ..sqp.state import State
from .catalogue import Routine
from .coercion import computed, computed_scalar, corner, integer_scalar, leading
from .errors import InputError

Callback: TypeAlias = Callable[..., Any]


class Signature(NamedTuple):
    name: str
    values: str
    derivatives: str
    inputs: str

    def __str__(self) -> str:
        inputs = f"mode, {self.inputs}, x, {self.derivatives}, nstate, user"
        return f"mode, {self.values}, {self.derivatives}, user = {self.name}({inputs})"


class Callbacks:
    """Every array handed to a function is new, so the function may keep it or write into it."""

    def __init__(self, s: State, routine: Routine, confun: Any, objfun: Any, user: Any) -> None:
        self.s, self.routine, self.user = s, routine, user
        self.confun, self.objfun = confun, objfun
        self.confun_state = self.objfun_state = 1
        if s.sizes.ncnln and not callable(confun):
            raise InputError(f"confun must be a function when ncnln > 0: {self.form(CONSTRAINTS)}")
        if s.settings.sense and not callable(objfun):
            raise InputError(f"objfun must be a function: {self.form(OBJECTIVE)}")

    def form(self, group: int) -> Signature:
        c, gradient = self.routine.function_names
        if group == CONSTRAINTS:
            return Signature("confun", c, "cjac", "ncnln, n, ldcj, needc")
        if self.s.y is None:
            return Signature("objfun", "objf", gradient, "n")
        return Signature("objfun", "f", gradient, "m, n, ldfj, needfi")

    def constraints(self, need: int) -> int:
        s = self.s
        n, _, ncnln, _ = s.sizes
        needc, cjac = s.wanted_constraints.copy(), blank_derivatives(s, CONSTRAINTS, s.jacobian)
        nstate, self.confun_state = self.confun_state, 0
        reply = self.confun(
            need - 1, ncnln, n, ncnln, needc, s.query.copy(), cjac, nstate, self.user
        )
        return self.store(reply, need, CONSTRAINTS, s.constraint_reply, s.trial_jacobian)

    def objective(self, need: int) -> int:
        s = self.s
        n, _, _, m = s.sizes
        nstate, self.objfun_state = self.objfun_state, 0
        if s.y is None:
            objgrd = blank_derivatives(s, OBJECTIVE, s.objective_row)
            reply = self.objfun(need - 1, n, s.query.copy(), objgrd, nstate, self.user)
            return self.store(reply, need, OBJECTIVE, s.objective_reply, s.trial_objective_row)
        wanted = s.wanted[:m]
        is_single = need == VALUES and m > 1 and np.count_nonzero(wanted) == 1
        needfi = int(wanted.argmax()) + 1 if is_single else -1
        last = s.objective_derivatives
        fjac = blank_derivatives(s, OBJECTIVE, last) if need & DERIVATIVES else np.zeros((m, n))
        reply = self.objfun(need - 1, m, n, m, needfi, s.query.copy(), fjac, nstate, self.user)
        return self.store(reply, need, OBJECTIVE, s.objective_reply, s.trial_objective_derivatives)

    def store(self, reply: Any, need: int, group: int, values: Reals, derivatives: Reals) -> int:
        """Keep what was asked for, and ignore the rest. Returns the mode."""
        try:
            if type(reply) is not tuple or len(reply) != 4:
                require_four_outputs(reply)
            mode, given_values, given_derivatives, self.user = reply
            if type(mode) is not int:
                mode = integer_scalar("mode", mode)
            if mode < 0:
                return int(mode)
            if need & VALUES:
                if isinstance(given_values, float) and len(values) == 1:
                    values[0] = given_values
                elif not assign_if_alike(values, given_values):
                    self.convert_values(group, given_values, values)
            if need & DERIVATIVES and not assign_if_alike(derivatives, given_derivatives):
                self.convert_derivatives(group, given_derivatives, derivatives)
        except InputError as error:
            form = self.form(group)
            raise InputError(f"in what {form.name} returned, {error}. Its form is {form}") from None
        return 0

    def convert_values(self, group: int, given: Any, target: Reals) -> None:
        s, name = self.s, self.form(group).values
        if group == OBJECTIVE and s.y is None:
            target[0] = computed_scalar(name, given)
            return
        array = computed(name, given)
        # A MATLAB array grows as it is set, so it may end at the last element that was asked for.
        last_wanted = int(np.flatnonzero(s.wanted[s.rows(group)])[-1])
        count = min(max(array.size, last_wanted + 1), target.size)
        target[:count] = leading(name, array, count)

    def convert_derivatives(self, group: int, given: Any, target: Reals) -> None:
        name = self.form(group).derivatives
        array = computed(name, given)
        if array.size == 0 and group & self.s.settings.incomplete:
            target.fill(UNKNOWN)
        elif target.ndim == 1:
            target[:] = leading(name, array, target.size, "n")
        else:
            target[:] = corner(name, array, *target.shape)


def require_four_outputs(reply: Any) -> None:
    count = len(reply) if isinstance(reply, tuple | list) else int(reply is not None)
    if count != 4:
        raise InputError(f"there must be 4 outputs, not {count}")
