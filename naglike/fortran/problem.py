"""The arguments that the solvers share, and the solve of those that take callbacks."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeAlias

import numpy as np

from ..routines import forward
from ..routines.catalogue import Routine
from ..routines.coercion import INTEGER, REAL
from ..routines.errors import Exit, InputError
from ..routines.problem import Arrays, check_sizes
from ..routines.saved import TAG, Configuration
from ..routines.workspace import check_workspace
from ..sqp.layout import Sizes
from ..sqp.protocol import Reals
from .call import Call
from .callbacks import NewArraySubroutines
from .failure import perform
from .options import find_options
from .program import Result

TOTAL = "n + nclin + ncnln"
BLANKS = 0, 0.0
"""The iterations and the objective of a call that is refused."""

Ended = tuple[Exit, tuple[int, float]]


class Outputs(NamedTuple):
    iter: int
    objf: float
    ifail: int


class Problem(NamedTuple):
    config: Configuration
    arrays: Arrays
    provided: tuple[int, int] | None = None
    """The lengths of the workspace, for the printout."""


Pose: TypeAlias = Callable[[Call], AbstractContextManager[Problem]]
"""Reads a call's problem, and afterwards notes in its workspace how the solve went."""


@dataclass(frozen=True)
class Solver(Generic[Result]):
    """A routine that takes callbacks. `stepwise.py` runs it for a compiled program."""

    pose: Pose
    refusal: Callable[[InputError], Exit]
    outputs: Callable[[int, float, int], Result]

    def run(self, call: Call) -> Result:
        return perform(call, self.solve, self.refusal, self.outputs, BLANKS)

    def solve(self, call: Call) -> Ended:
        with self.pose(call) as (config, arrays, provided):
            user = NewArraySubroutines(call, config)
            objfun = user.objective if arrays.y is None else user.model
            ending, iterations, objf, *_ = forward.solve(
                config, arrays, user.constraints, objfun, name=call.name, provided=provided
            )
        if ending.ifail == config.routine.bad_input:  # a malformed reply
            ending = self.refusal(InputError(ending.message))
        return ending, (iterations, objf)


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


@contextmanager
def pose_e04u(routine: Routine, call: Call) -> Iterator[Problem]:
    saved, sizes = find_options(call, routine), read_sizes(call, routine)
    iwork, work = call.workspace("iwork", INTEGER), call.workspace("work", REAL)
    if probe := check_workspace(routine, sizes, iwork, work):
        raise InputError(probe.message)
    arrays = read_e04u_arrays(call, sizes)
    yield Problem(saved.configure(sizes), arrays, (iwork.size, work.size))
    if iwork[0] != TAG:  # A program may lend E04WDF's IW, which must stay whole.
        iwork[0] = arrays.departure
