"""The solvers as a compiled program runs them: each pauses wherever it would call back.

The program's code then runs with no Python frame on the stack, so it may leave by `longjmp` or by
an exception. A solve that is never resumed can simply be dropped. Each must have a Context
of its own.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

from ..report import units
from ..routines.callbacks import Callbacks
from ..routines.forward import Loop, Stop
from ..routines.npsol import NPSOL
from ..routines.problem import start_solve
from ..sqp.protocol import CONSTRAINTS, OBJECTIVE
from ..sqp.state import State
from . import e04fy, e04jy, e04uc, e04us, e04wd, npsol_calls
from .call import Call
from .e04un import without_needfi
from .failure import perform_in_steps
from .npsol_files import units_of
from .own_arrays import OwnArraySubroutines
from .problem import BLANKS, Ended, Pose, Solver
from .program import Steps

Arguments = dict[str, Any]


def solve(pose: Pose, call: Call) -> Steps[Ended]:
    with pose(call) as (config, arrays, provided):
        own = OwnArraySubroutines(call, config)
        confun, objfun = own.constraints, own.objective if arrays.y is None else own.model
        s = State(config.sizes, config.settings, arrays.a, arrays.r, None, None, arrays.y)
        callbacks = Callbacks(s, config.routine, confun, objfun, None, False)
        start_solve(s, config, arrays)
        loop = Loop(s, config, arrays, call.name, provided)
        with suppress(Stop):
            for objective, constraints in loop:
                loop.mode = 0
                if constraints:
                    reply = yield from confun(*callbacks.confun_inputs(constraints))
                    loop.mode = callbacks.store(reply, constraints, CONSTRAINTS)
                if objective and not loop.mode:
                    reply = yield from objfun(*callbacks.objfun_inputs(objective))
                    loop.mode = callbacks.store(reply, objective, OBJECTIVE)
        solution = loop.solution()
        arrays.cjac += 0.0  # The zeros that stayed unset have kept their sign.
        arrays.objgrd += 0.0
    return solution.ending, (solution.iterations, solution.objf)


def run(solver: Solver[Any], call: Call) -> Steps[Any]:
    return perform_in_steps(call, solve(solver.pose, call), solver.refusal, solver.outputs, BLANKS)


def nags(solver: Solver[Any], name: str, arguments: Arguments) -> Steps[Any]:
    return run(solver, Call(name, arguments))


def older_fit(name: str, arguments: Arguments) -> Steps[Any]:
    return nags(e04us.SOLVER, name, arguments | {"objfun": without_needfi(arguments["objfun"])})


def npsol(name: str, arguments: Arguments) -> Steps[Any]:
    units.current.set(units_of(NPSOL))
    return run(npsol_calls.SOLVER, npsol_calls.as_e04ucf(arguments))


SOLVERS: dict[str, Callable[[str, Arguments], Steps[Any]]] = {
    **dict.fromkeys(("E04UCF", "E04UCA"), partial(nags, e04uc.SOLVER)),
    **dict.fromkeys(("E04USF", "E04USA"), partial(nags, e04us.SOLVER)),
    **dict.fromkeys(("E04UNF", "E04UPF"), older_fit),
    "E04WDF": partial(nags, e04wd.SOLVER),
    "NPSOL": npsol,
    **{name: easy.in_steps for name, easy in (e04fy.SOLVERS | e04jy.SOLVERS).items()},
}
"""Each takes its name and its arguments, and ends with the outputs of `naglike.fortran`'s."""
