"""SciPy's SLSQP, L-BFGS-B and least_squares."""

from typing import Any

from scipy import optimize

from benchmarks.problem import ITERATION_LIMIT, Answer, Array, Fit, Problem
from benchmarks.solvers.forms import one_sided_blocks


def slsqp(problem: Problem, tolerance: float = 1e-9) -> Answer:
    constraints: list[Any] = [
        {"type": "eq" if block.is_equality else "ineq", "fun": block.values, "jac": block.jacobian}
        for block in one_sided_blocks(problem, sense=1.0)
    ]
    result = optimize.minimize(
        problem.objective,
        problem.x0,
        jac=problem.gradient,
        method="SLSQP",
        bounds=optimize.Bounds(problem.lower[: problem.n], problem.upper[: problem.n]),
        constraints=constraints,
        options={"maxiter": ITERATION_LIMIT, "ftol": tolerance},
    )
    return Answer(result.x, bool(result.success), f"status {result.status}", result.nit)


def lbfgsb(problem: Problem) -> Answer:
    """For bounds only. The tolerances are such that the judge accepts its answers."""
    result = optimize.minimize(
        problem.objective,
        problem.x0,
        jac=problem.gradient,
        method="L-BFGS-B",
        bounds=optimize.Bounds(problem.lower, problem.upper),
        options={"maxiter": ITERATION_LIMIT, "ftol": 1e-13, "gtol": 1e-6},
    )
    return Answer(result.x, bool(result.success), f"status {result.status}", result.nit)


def least_squares(fit: Fit, tolerance: float = 1e-8) -> Answer:
    """The trf method. The default tolerance is SciPy's own."""

    def residuals(x: Array) -> Array:
        return fit.model(x) - fit.y

    result = optimize.least_squares(
        residuals,
        fit.x0,
        jac=fit.jacobian,
        bounds=(fit.lower, fit.upper),
        method="trf",
        ftol=tolerance,
        xtol=tolerance,
        gtol=tolerance,
        max_nfev=ITERATION_LIMIT * fit.x0.size,
    )
    return Answer(result.x, bool(result.success), f"status {result.status}")
