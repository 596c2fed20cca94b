"""Runs a Problem through a Toolbox solver or `minimize`, with one form of result for all."""

from types import SimpleNamespace

import numpy as np
from scipy.optimize import LinearConstraint, NonlinearConstraint

import naglike

from .drivers import solve

DOORS = ("e04uc", "e04uf", "e04wd", "minimize")


def run(door, problem, level=3, *options, limit=None, tolerance=None):
    """`limit` is on major iterations, and `tolerance` is for the nonlinear constraints.

    `minimize` does not get the other `options`.
    """
    problem = problem.at_derivative_level(level)
    kind = "Major" if door == "e04wd" else "Nonlinear"
    named = {"Major Iterations Limit": limit, f"{kind} Feasibility Tolerance": tolerance}
    named = {name: value for name, value in named.items() if value is not None}
    if door == "minimize":
        return through_minimize(problem, named)
    texts = (f"{name} = {value}" for name, value in named.items())
    result = solve(door, problem, f"Derivative Level = {level}", *options, *texts)
    result.is_optimal = result.ifail == 0
    result.succeeded = result.ifail in (0, 3 if door == "e04wd" else 1)
    result.point_count = len({call.x.tobytes() for call in result.calls})
    return result


def through_minimize(problem, options):
    n, linear, bl, bu = problem.n, problem.n + problem.nclin, problem.bl, problem.bu
    rows = [LinearConstraint(problem.a, bl[n:linear], bu[n:linear])] if problem.nclin else []
    if problem.ncnln:
        jac = problem.jacobian or "2-point"
        rows.append(NonlinearConstraint(problem.constraints, bl[linear:], bu[linear:], jac=jac))
    r = naglike.minimize(
        problem.objective,
        np.array(problem.x0, float),
        jac=problem.gradient,
        bounds=list(zip(bl[:n], bu[:n], strict=True)),
        constraints=rows,
        **options,
    )
    return SimpleNamespace(
        x=r.x,
        objf=r.fun,
        message=r.message,
        is_optimal=r.status == 0,
        succeeded=r.success,
        point_count=r.nfev,
    )
