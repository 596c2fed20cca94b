"""Any solver by its name, with or without derivatives. The peers get forward differences."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import optimize

import naglike
from benchmarks.problem import Answer, Array, Fit, Problem
from benchmarks.solvers import FRONT_DOORS, load_solver, with_naglike, with_scipy
from benchmarks.solvers.offered import as_offered

UNSET = -11111.0
NO_DERIVATIVES = "Derivative Level = 0"


def solve(
    solver: str,
    p: Problem,
    has_derivatives: bool,
    options: Sequence[str] = (),
    warm: Answer | None = None,
) -> Answer:
    """Only e04uc and e04wd take options, and only the front doors a warm start."""
    if solver == "minimize":
        return _minimize(p, has_derivatives, warm)
    if solver == "minuit":  # Its own differences are a part of its method.
        from benchmarks.solvers.with_minuit import minuit

        return minuit(p, has_derivatives)
    if solver not in FRONT_DOORS:
        return load_solver(as_offered(solver))(p if has_derivatives else _differenced(p))
    routine = with_naglike.e04uc if solver == "e04uc" else with_naglike.e04wd
    if has_derivatives:
        return routine(p, options, warm)
    p = replace(p, gradient=_unset(p.n), jacobian=_unset(p.ncnln, p.n))
    return routine(p, [*options, NO_DERIVATIVES], warm)


def solve_fit(fit: Fit, has_derivatives: bool, solver: str = "e04us") -> Answer:
    if solver == "least_squares":
        return with_scipy.least_squares_scaled(fit, has_derivatives)
    if has_derivatives:
        return with_naglike.e04us(fit)
    fit = replace(fit, jacobian=_unset(fit.y.size, fit.x0.size))
    return with_naglike.e04us(fit, [NO_DERIVATIVES])


def _minimize(p: Problem, has_derivatives: bool, warm: Answer | None) -> Answer:
    n, linear = p.n, p.n + p.nclin
    jacobian: Any = p.jacobian if has_derivatives else "2-point"
    rows: list[Any] = []
    if p.nclin:
        rows.append(optimize.LinearConstraint(p.a, p.lower[n:linear], p.upper[n:linear]))
    if p.ncnln:
        limits = p.lower[linear:], p.upper[linear:]
        rows.append(optimize.NonlinearConstraint(p.constraints, *limits, jac=jacobian))
    result = naglike.minimize(
        p.objective,
        p.x0,
        jac=p.gradient if has_derivatives else None,
        bounds=optimize.Bounds(p.lower[:n], p.upper[:n]),
        constraints=rows,
        options={"warm_start": warm.outputs} if warm else None,
    )
    status = f"status {result.status}"
    return Answer(result.x, bool(result.success), status, result.nit, result.message, result)


def _unset(*shape: int) -> Callable[[Array], Array]:
    return lambda x: np.full(shape, UNSET)


def _differenced(p: Problem) -> Problem:
    def slopes(function: Callable[[Array], Any], *shape: int) -> Callable[[Array], Array]:
        return lambda x: np.reshape(optimize.approx_fprime(x, function), shape)

    jacobian = slopes(p.constraints, p.ncnln, p.n) if p.ncnln else p.jacobian
    return replace(p, gradient=slopes(p.objective, p.n), jacobian=jacobian)
