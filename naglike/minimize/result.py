"""From e04uc's outputs to an OptimizeResult."""

import math
from typing import Any

import numpy as np
from scipy.optimize import OptimizeResult

from ..routines.covariance import covariance_from
from ..routines.forward import Solution
from ..routines.problem import Arrays
from ..sqp.kernels.residuals import measure
from ..sqp.protocol import UNKNOWN, Reals, Side, Verdict
from .arrays import RESTART
from .constraints import Rows
from .evaluator import Evaluator

STOPPED = 99, "`callback` raised `StopIteration`."  # as SciPy's own methods report it


def new_result(**fields: Any) -> OptimizeResult:
    result = OptimizeResult()
    result.update(fields)
    return result


def build_result(
    solution: Solution, arrays: Arrays, rows: Rows, evaluator: Evaluator, history: Any
) -> OptimizeResult:
    n, verdict, ending = rows.sizes.n, solution.verdict, solution.ending
    status, message = STOPPED if verdict is Verdict.STOPPED else (ending.ifail, ending.message)
    has_values = not np.isnan(arrays.objgrd).all()
    for derivatives in (arrays.objgrd, arrays.cjac):
        derivatives[derivatives == UNKNOWN] = np.nan
    point = np.concatenate([arrays.x, arrays.a @ arrays.x, arrays.c])
    is_active = arrays.istate > Side.INACTIVE
    objective, constraints = evaluator.objective, evaluator.constraints
    # No difference can be taken along a fixed variable.
    is_fixed = rows.lower[:n] == rows.upper[:n]
    is_unknown = is_fixed & (evaluator.derivative_level < 3)
    return new_result(
        message=message,
        success=verdict in (Verdict.OPTIMAL, Verdict.NEARLY_OPTIMAL),
        status=status,
        fun=solution.objf if has_values else math.nan,
        x=arrays.x,
        jac=arrays.objgrd if objective.has_jac else np.where(is_fixed, np.nan, arrays.objgrd),
        constr=point[rows.order],
        multipliers=arrays.clamda[rows.order],
        active=is_active[rows.order],
        bound_multipliers=np.where(is_unknown, np.nan, arrays.clamda[:n]),
        active_bounds=is_active[:n],
        **residuals(arrays, point, has_values),
        nit=solution.iterations,
        nfev=objective.nfev,
        njev=objective.njev,
        constr_nfev=sum(function.nfev for function in constraints),
        constr_njev=sum(function.njev for function in constraints),
        left_path_at=arrays.departure - 1 if arrays.departure else None,
        history=history,
        restart={name: getattr(arrays, name) for name in RESTART},
    )


def add_covariance(result: OptimizeResult, arrays: Arrays) -> None:
    """After a solve that was to measure the whole Hessian. It does so only at a success."""
    normals = np.vstack([arrays.a, np.nan_to_num(arrays.cjac)])
    result["covariance"] = (
        covariance_from(arrays.r, arrays.istate, normals) if result.success else None
    )


def residuals(arrays: Arrays, point: Reals, has_values: bool) -> dict[str, float]:
    lower, upper = arrays.bl, arrays.bu
    found = measure(
        arrays.objgrd, arrays.a, arrays.cjac, lower, upper, point, arrays.istate, arrays.clamda
    )
    # fmax passes over constraints that were never evaluated.
    violation = np.fmax.reduce(np.maximum(lower - point, point - upper), initial=0.0)
    return {
        "constr_violation": float(violation),
        "optimality": found.stationarity if has_values else math.nan,
        "complementarity": found.complementarity if has_values else math.nan,
    }
