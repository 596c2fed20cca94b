"""Gives Fortran-style callbacks the form that the routines call.

Each array is new, so a Python function may keep it. Function values start as NaN, so that one left
unset cannot pass for a zero.
"""

from typing import Any

import numpy as np

from ..routines.coercion import computed_scalar, integer_scalar
from ..routines.errors import InputError
from ..routines.replies import Callback
from ..routines.saved import Configuration
from ..sqp.protocol import Integers, Reals
from .call import Call
from .storage import Array

Reply = tuple[int, Any, Reals, None]


class Subroutines:
    """A call's confun and objfun, with its iuser and ruser if it has those."""

    def __init__(self, call: Call, config: Configuration) -> None:
        for name, is_needed in (("confun", config.sizes.ncnln), ("objfun", config.settings.sense)):
            if is_needed and not callable(call[name]):
                raise InputError(f"{name} must be a function, not {type(call[name]).__name__}")
        self.confun: Callback = call["confun"]
        self.objfun: Callback = call["objfun"]
        self.user = (call["iuser"], call["ruser"]) if "iuser" in call else ()
        self.ldcj = call.leading_dimension("ldcj", config.sizes.ncnln)
        self.ldfj = call.leading_dimension("ldfj", config.sizes.terms)


class NewArraySubroutines(Subroutines):
    def constraints(
        self, mode: int, ncnln: int, n: int, ldcj: int,
        needc: Integers, x: Reals, cjac: Reals, nstate: int, _: None,
    ) -> Reply:  # fmt: skip
        c, cjac = np.full(ncnln, np.nan), padded(cjac, self.ldcj or ldcj)
        reply = self.confun(mode, ncnln, n, len(cjac), needc, x, c, cjac, nstate, *self.user)
        return returned_flag("confun", "mode", reply, mode), c, cjac[:ncnln], None

    def objective(self, mode: int, n: int, x: Reals, objgrd: Reals, nstate: int, _: None) -> Reply:
        reply = self.objfun(mode, n, x, 0.0, objgrd, nstate, *self.user)
        if not isinstance(reply, tuple | list) or len(reply) != 2:
            raise InputError(f"objfun must return mode, objf, not {reply!r:.60}")
        new_mode = integer_scalar("the mode from objfun", reply[0])
        has_value = new_mode >= 0 and mode != 1
        objf = computed_scalar("the objf from objfun", reply[1]) if has_value else 0.0
        return new_mode, objf, objgrd, None

    def model(
        self, mode: int, m: int, n: int, ldfj: int,
        needfi: int, x: Reals, fjac: Reals, nstate: int, _: None,
    ) -> Reply:  # fmt: skip
        f, fjac = np.full(m, np.nan), padded(fjac, self.ldfj or ldfj)
        reply = self.objfun(mode, m, n, len(fjac), needfi, x, f, fjac, nstate, *self.user)
        return returned_flag("objfun", "mode", reply, mode), f, fjac[:m], None


def padded(matrix: Reals, ld: int) -> Reals:
    """Stored by columns, with the leading dimension that the caller declared."""
    whole = np.zeros((ld, matrix.shape[1]), order="F")
    whole[: len(matrix)] = matrix
    return whole


def returned_flag(name: str, flag: str, reply: Any, on_entry: int) -> int:
    """A subroutine that returns nothing has left its mode or iflag as it was."""
    if isinstance(reply, tuple | list) and len(reply) != 1:
        raise InputError(f"{name} must return {flag} alone, and set its arrays in place")
    return on_entry if reply is None else integer_scalar(f"the {flag} from {name}", reply)


def e04udm(
    mode: int, ncnln: int, n: int, ldcj: int, needc: Array, x: Array, c: Array, cjac: Array,
    nstate: int, iuser: Any, ruser: Any,
) -> int:  # fmt: skip
    """A confun for a problem with no nonlinear constraints. The solvers never call it then."""
    return mode


e04wdp = e04udm
