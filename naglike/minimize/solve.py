"""One call of minimize: read the problem, run e04uc's loop, and build the result."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from scipy.optimize import OptimizeResult

from ..routines import forward
from ..routines.catalogue import E04UC
from ..routines.coercion import INTEGER, REAL, as_integers, numeric
from ..routines.errors import InputError
from ..routines.problem import Arrays, check_sizes, require_finite
from ..sqp.protocol import Reals
from .constraints import Constraints
from .functions import Evaluator, Memory, read_objective
from .history import PrintingRecorder, Recorder
from .options import configure
from .result import RESTART, build_result


def solve(
    fun: Callable[..., Any],
    x0: Any,
    args: Any,
    jac: Any,
    bounds: Any,
    constraints: Any,
    callback: Callable[..., Any] | None,
    options: dict[str, Any],
) -> OptimizeResult:
    x, memory, earlier = read_start(x0), Memory(), options.pop("warm_start", None)
    objective = read_objective(fun, jac, args, x.size)
    recorder = Recorder(objective, callback)
    rows = Constraints(bounds, constraints, x, memory)
    check_sizes(E04UC, rows.sizes)
    memory.make_room(x.size, [objective, *rows.functions])
    evaluator = Evaluator(objective, rows.functions, memory)
    config = configure(options, rows.sizes, evaluator.derivative_level, earlier is not None)
    arrays = new_arrays(rows, x)
    if earlier is not None:
        load_warm_start(earlier, arrays)

    observer = PrintingRecorder(recorder, config.values) if config.prints else recorder
    solution = forward.solve(config, arrays, evaluator.confun, evaluator.objfun, observer=observer)
    if solution.ending.ifail == E04UC.bad_input:
        raise InputError(solution.ending.message)
    return build_result(solution, arrays, rows, objective, recorder.history(x.size))


def read_start(x0: Any) -> Reals:
    x = np.array(numeric("x0", x0), REAL, ndmin=1)
    if x.ndim != 1 or not x.size:
        raise InputError(f"x0 must be a vector with at least one element, but has shape {x.shape}")
    require_finite("x0", x)
    return x


def new_arrays(rows: Constraints, x: Reals) -> Arrays:
    """The functions' values and derivatives stay NaN if the solve never has any."""
    (n, _, ncnln, _), total = rows.sizes, rows.sizes.total
    return Arrays(
        a=rows.a,
        bl=rows.lower,
        bu=rows.upper,
        istate=np.zeros(total, INTEGER),
        c=np.full(ncnln, np.nan),
        cjac=np.full((ncnln, n), np.nan),
        clamda=np.zeros(total),
        r=np.zeros((n, n)),
        x=x,
        objgrd=np.full(n, np.nan),
    )


def load_warm_start(earlier: Any, arrays: Arrays) -> None:
    restart = earlier.get("restart") if isinstance(earlier, Mapping) else None
    if not isinstance(restart, Mapping):
        raise InputError("warm_start must be a result of naglike.minimize")
    for name in RESTART:
        given, target = numeric(f"warm_start's {name}", restart.get(name)), getattr(arrays, name)
        if given.shape != target.shape:
            raise InputError("warm_start has other numbers of variables or constraints")
        target[:] = as_integers(name, given) if name == "istate" else given
