"""SciPy's SLSQP, L-BFGS-B and least_squares."""

from dataclasses import replace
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


def least_squares(fit: Fit, tolerance: float = 1e-8, **changes: Any) -> Answer:
    """The trf method. The default tolerance is SciPy's own."""

    def residuals(x: Array) -> Array:
        return fit.model(x) - fit.y

    choices: dict[str, Any] = {"jac": fit.jacobian, **changes}
    result = optimize.least_squares(
        residuals,
        fit.x0,
        bounds=(fit.lower, fit.upper),
        method="trf",
        ftol=tolerance,
        xtol=tolerance,
        gtol=tolerance,
        max_nfev=ITERATION_LIMIT * fit.x0.size,
        **choices,
    )
    return Answer(result.x, bool(result.success), f"status {result.status}")


def least_squares_scaled(fit: Fit, has_derivatives: bool) -> Answer:
    """With the scaling that SciPy advises for parameters of unknown sizes."""
    start = replace(fit, x0=fit.x0.clip(fit.lower, fit.upper))
    try:
        return least_squares(
            start, x_scale="jac", jac=fit.jacobian if has_derivatives else "2-point"
        )
    except ValueError:  # The model was undefined at the start, or its Jacobian on the way.
        return Answer(fit.x0, False, "ValueError")
