"""The arguments that the solvers share, and the solve of those that take callbacks."""

from typing import NamedTuple

import numpy as np

from ..routines import forward
from ..routines.catalogue import Routine
from ..routines.coercion import INTEGER, REAL
from ..routines.errors import Exit
from ..routines.problem import Arrays, check_sizes
from ..routines.saved import TAG, Configuration
from ..routines.workspace import check_workspace
from ..sqp.layout import Sizes
from ..sqp.protocol import Reals
from .call import Call
from .callbacks import Subroutines
from .options import find_options
from .own_arrays import OwnArraySubroutines

TOTAL = "n + nclin + ncnln"

Ended = tuple[Exit, tuple[int, float]]


class Outputs(NamedTuple):
    iter: int
    objf: float
    ifail: int


def read_sizes(call: Call, routine: Routine) -> Sizes:
    terms = call.integer("m") if "m" in call else 1
    sizes = Sizes(call.integer("n"), call.integer("nclin"), call.integer("ncnln"), terms)
    check_sizes(routine, sizes)
    return sizes


def read_arrays(call: Call, sizes: Sizes, c_name: str, r: Reals, objgrd: Reals) -> Arrays:
    (n, nclin, ncnln, _), total = sizes, sizes.total
    return Arrays(
        a=call.input_matrix("a", "lda", nclin, n),
        bl=call.input_vector("bl", total, TOTAL),
        bu=call.input_vector("bu", total, TOTAL),
        istate=call.vector("istate", total, TOTAL, INTEGER),
        c=call.vector(c_name, ncnln, "ncnln"),
        cjac=call.matrix("cjac", "ldcj", ncnln, n),
        clamda=call.vector("clamda", total, TOTAL),
        r=r,
        x=call.vector("x", n, "n"),
        objgrd=objgrd,
    )


def read_e04u_arrays(call: Call, sizes: Sizes) -> Arrays:
    n, _, _, m = sizes
    r = call.matrix("r", "ldr", n, n)
    if "objgrd" in call:
        return read_arrays(call, sizes, "c", r, call.vector("objgrd", n, "n"))
    arrays = read_arrays(call, sizes, "c", r, call.matrix("fjac", "ldfj", m, n))
    arrays.y = call.input_vector("y", m, "m") if "y" in call else np.zeros(m)
    arrays.f = call.vector("f", m, "m")
    return arrays


def solve_e04u(routine: Routine, call: Call) -> Ended:
    saved, sizes = find_options(call, routine), read_sizes(call, routine)
    iwork, work = call.workspace("iwork", INTEGER), call.workspace("work", REAL)
    if probe := check_workspace(routine, sizes, iwork, work):
        return probe, (0, 0.0)
    arrays = read_e04u_arrays(call, sizes)
    ended = solve(call, saved.configure(sizes), arrays, (iwork.size, work.size))
    if iwork[0] != TAG:  # A program may lend E04WDF's IW, which must stay whole.
        iwork[0] = arrays.departure
    return ended


def solve(
    call: Call, config: Configuration, arrays: Arrays, provided: tuple[int, int] | None = None
) -> Ended:
    user = (OwnArraySubroutines if call.is_compiled else Subroutines)(call, config)
    objfun = user.objective if arrays.y is None else user.model
    solution = forward.solve(
        config, arrays, user.constraints, objfun, name=call.name, provided=provided
    )
    if call.is_compiled:  # The zeros that stayed unset have kept their sign.
        arrays.cjac += 0.0
        arrays.objgrd += 0.0
    return solution.ending, (solution.iterations, solution.objf)
