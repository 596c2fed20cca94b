"""The checks of an LP's or a QP's data, its solve and its printout."""

from typing import NamedTuple

import numpy as np

from ...linalg import Integers, Reals
from ...qp.inertia import solver
from ...qp.inertia.objectives import Linear
from ...qp.problem import Problem, Result
from ...report.qp import QpReport
from ...sqp.kernels.points import widen_bounds
from ..errors import InputError
from ..problem import bounds_complaint, check_istate, require_finite
from .objectives import from_matrix
from .plans import Plan
from .triangles import Triangle

TOTAL = "n + nclin"


class Data(NamedTuple):
    """Contiguous arrays of exactly the problem's sizes. None is written to."""

    a: Reals
    lower: Reals
    upper: Reals
    cvec: Reals
    x: Reals
    istate: Integers | None


def checked(
    plan: Plan,
    a: Reals,
    bl: Reals,
    bu: Reals,
    cvec: Reals | None,
    x: Reals,
    istate: Integers | None,
) -> Data:
    """cvec is None if the problem type has none, and istate for a cold start."""
    require_finite("x", x)
    require_finite(plan.routine.matrix_name, a)
    if cvec is None:
        cvec = np.zeros(plan.n)
    require_finite("cvec", cvec)
    lower, upper = np.empty(bl.size), np.empty(bl.size)
    infinite = plan.values["Infinite Bound Size"]
    if (i := widen_bounds(bl, bu, infinite, lower, upper)) >= 0:
        raise InputError(bounds_complaint(bl, bu, plan.n, plan.nclin, i, infinite))
    if istate is not None:
        check_istate(istate)
    return Data(a, lower, upper, cvec, x, istate)


def solve(
    plan: Plan,
    data: Data,
    objective: Linear,
    name: str,
    provided: tuple[int, int] | None = None,
    rank: int | None = None,
) -> Result:
    """`name`, the workspace `provided` and the objective's `rank` are for the printout."""
    problem = Problem(objective, data.a, data.lower, data.upper)
    level = plan.values["Print Level"]
    if not level:
        return solver.solve(problem, plan.settings, data.x, data.istate)
    report = QpReport(name, plan.routine.style, plan.values)
    report.opening(provided or plan.workspace, plan.workspace, rank)
    observer = report.iteration if level >= 5 else None
    result = solver.solve(problem, plan.settings, data.x, data.istate, observer)
    report.closing(problem, result, plan.exits[result.status].message)
    return result


def solve_and_factorize(
    plan: Plan,
    data: Data,
    a: np.ndarray,
    b: Reals,
    kx: Integers,
    name: str,
    provided: tuple[int, int] | None = None,
) -> Result:
    """e04nc's solve, which overwrites its a and kx, and its b if that is read."""
    if plan.is_linear:
        kx[:] = np.arange(1, plan.n + 1)
        return solve(plan, data, Linear(data.cvec), name, provided)
    objective = from_matrix(plan, data.cvec, "a", a, b if plan.is_fit else None, kx)
    triangle = Triangle(objective, plan.settings.rank_tolerance)
    result = solve(plan, data, objective, name, provided, triangle.rank)
    triangle.store(a, b if plan.is_fit else None, kx, result.x)
    return result
