"""One call of minimize: read the problem, run e04uc's loop, and build the result."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np
from scipy.optimize import OptimizeResult

from ..evaluations.questions import Aids, Misled, aids_asked_for
from ..routines import forward
from ..routines.catalogue import E04UC
from ..routines.coercion import REAL, numeric
from ..routines.errors import InputError
from ..routines.problem import check_sizes, require_finite
from ..sqp.layout import Sizes
from ..sqp.protocol import CurvatureCheck, Reals
from .arrays import load_warm_start, new_arrays
from .constraints import Constraints
from .evaluator import Evaluator
from .feasibility import Fence, first_point
from .functions import Objective, read_objective
from .history import PrintingRecorder, Recorder
from .options import configure
from .result import add_covariance, build_result
from .stored import StoredFunctions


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
    x = read_start(x0)
    aids = aids_asked_for(
        options.pop("workers", None), options.pop("journal", None), options.pop("progress", False)
    )
    objective = read_objective(fun, jac, args, x.size)
    given = Constraints(bounds, constraints, x.size)
    if aids:
        with suppress(Misled):
            return run(objective, given, x.copy(), callback, dict(options), aids)
        aids = aids.without_workers()
    return run(objective, given, x, callback, options, aids)


def run(
    objective: Objective,
    given: Constraints,
    x: Reals,
    callback: Callable[..., Any] | None,
    options: dict[str, Any],
    aids: Aids | None,
) -> OptimizeResult:
    earlier = options.pop("warm_start", None)
    evaluator = Evaluator(objective, list(given.functions), Fence(given))
    stored = StoredFunctions(evaluator, aids) if aids else None
    counted = stored.tally if stored else evaluator
    recorder = Recorder(counted.objective, callback)
    if given.unmeasured:
        (stored or evaluator).measure(given.unmeasured, first_point(given, x))
    rows = given.rows()
    for each in {evaluator, counted}:
        each.memory.make_room(x.size, evaluator.functions)
    start = x.clip(rows.lower[: x.size], rows.upper[: x.size])
    config = configure(options, rows.sizes, evaluator.derivative_level, earlier is not None, start)
    arrays = new_arrays(rows, x)
    if earlier is not None:
        load_warm_start(earlier, arrays)

    observer = PrintingRecorder(recorder, config.values) if config.prints else recorder
    solution = forward.solve(
        config, arrays, evaluator.confun, evaluator.objfun, observer=observer, objective_first=True,
        aids=stored.aids_for(config) if stored else None,
        model=stored.model(config) if stored else None,
    )  # fmt: skip
    if solution.ending.ifail == E04UC.bad_input:
        raise InputError(solution.ending.message)
    (stored or evaluator).leave_at(arrays.x)
    result = build_result(solution, arrays, rows, counted, recorder.history(x.size))
    if config.settings.curvature_check == CurvatureCheck.FULL:
        add_covariance(result, arrays)
    return result


def read_start(x0: Any) -> Reals:
    x = np.atleast_1d(numeric("x0", x0))
    if x.ndim != 1 or not x.size:
        raise InputError(f"x0 must be a vector with at least one element, but has shape {x.shape}")
    check_sizes(E04UC, Sizes(x.size, 0, 0))
    x = x.astype(REAL)
    require_finite("x0", x)
    return x
