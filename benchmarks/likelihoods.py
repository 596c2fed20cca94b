"""Fit well-scaled likelihoods without derivatives, through minimize and through SciPy's SLSQP.

Each objective is the mean negative log-likelihood of 1000 simulated observations. Points are the
distinct points at which it was evaluated. A fit is solved if it is feasible to 1e-6, and its
objective is within 1e-6 of the best that either solver found.
"""

from collections.abc import Callable
from statistics import geometric_mean, median
from typing import Any, NamedTuple

import numpy as np
from scipy import optimize, signal, special

import naglike
from benchmarks.counting import Points
from benchmarks.problem import ITERATION_LIMIT, Array
from benchmarks.report import command_parser, markdown_table, positive

OBSERVATIONS = 1000
TOLERANCE = 1e-6


class Likelihood(NamedTuple):
    objective: Callable[[Array], float]
    x0: list[float]
    bounds: optimize.Bounds
    constraints: list[optimize.LinearConstraint]


def garch(random: np.random.Generator) -> Likelihood:
    """GARCH(1,1): r_t = mu + e_t, with variance v_t = omega + alpha e_(t-1)^2 + beta v_(t-1)."""
    returns, variance = np.empty(OBSERVATIONS), 1.0
    for t, draw in enumerate(random.standard_normal(OBSERVATIONS)):
        shock = draw * variance**0.5
        returns[t], variance = 0.05 + shock, 0.05 + 0.1 * shock**2 + 0.85 * variance
    first = returns.var()

    def objective(x: Array) -> float:
        mu, omega, alpha, beta = x
        squares = (returns - mu) ** 2
        news = np.concatenate([[first], omega + alpha * squares[:-1]])
        variances = signal.lfilter([1.0], [1.0, -beta], news)
        return float(np.mean(np.log(variances) + squares / variances) / 2)

    bounds = optimize.Bounds([-np.inf, 1e-6, 0, 0], [np.inf, np.inf, 1, 1])
    stationary = optimize.LinearConstraint([[0, 0, 1, 1]], ub=1)
    return Likelihood(objective, [0, 0.1, 0.05, 0.8], bounds, [stationary])


def mixture(random: np.random.Generator) -> Likelihood:
    """Two normal components: their weights, which sum to 1, their means and their deviations."""
    is_second, draws = random.random(OBSERVATIONS) < 0.6, random.standard_normal(OBSERVATIONS)
    data = np.where(is_second, 1.5 + draws, -1 + 0.6 * draws)[:, None]

    def objective(x: Array) -> float:
        weights, means, deviations = x.reshape(3, 2)
        logs = np.log(weights / deviations) - ((data - means) / deviations) ** 2 / 2
        return float(-np.mean(np.logaddexp(*logs.T)))

    bounds = optimize.Bounds(np.repeat([1e-3, -np.inf, 0.05], 2), np.repeat([1, np.inf, np.inf], 2))
    total = optimize.LinearConstraint([[1, 1, 0, 0, 0, 0]], 1, 1)
    return Likelihood(objective, [0.5, 0.5, -0.5, 0.5, 1, 1], bounds, [total])


def student(random: np.random.Generator) -> Likelihood:
    """A regression with Student's t errors: three coefficients, the scale and the freedom."""
    design = np.column_stack([np.ones(OBSERVATIONS), random.standard_normal((OBSERVATIONS, 2))])
    data = design @ [0.5, 1, -0.7] + 0.8 * random.standard_t(4, OBSERVATIONS)

    def objective(x: Array) -> float:
        scale, freedom = x[3:]
        tails = np.mean(np.log1p(((data - design @ x[:3]) / scale) ** 2 / freedom))
        constant = special.betaln(freedom / 2, 0.5) + np.log(scale * freedom**0.5)
        return float(constant + (freedom + 1) / 2 * tails)

    bounds = optimize.Bounds([-np.inf] * 3 + [0.01, 1], [np.inf] * 4 + [100])
    return Likelihood(objective, [0, 0, 0, 1, 6], bounds, [])


MODELS = {"garch": garch, "mixture": mixture, "student": student}


class Run(NamedTuple):
    points: int
    value: float
    """Infinite at an infeasible point."""


def attempt(likelihood: Likelihood, solver: dict[str, Any]) -> Run:
    objective, x0, bounds, constraints = likelihood
    points = Points()
    result = optimize.minimize(
        points.watch(objective), x0, bounds=bounds, constraints=constraints, **solver
    )
    limits: list[Any] = [bounds, *constraints]
    slack = min(np.min(each.residual(result.x)) for each in limits)
    return Run(len(points), objective(result.x) if slack >= -TOLERANCE else np.inf)


def summary(name: str, seeds: int, solvers: list[dict[str, Any]]) -> list[object]:
    samples = [MODELS[name](np.random.default_rng(seed)) for seed in range(seeds)]
    runs = np.array([[attempt(sample, solver) for solver in solvers] for sample in samples])
    points, values = runs[..., 0], runs[..., 1]
    is_solved = np.isfinite(values) & (values <= values.min(axis=1, keepdims=True) + TOLERANCE)
    ratios = [ours / theirs for ours, theirs in points[is_solved.all(axis=1)]]
    return [
        name,
        *(f"{count} of {seeds}" for count in is_solved.sum(axis=0)),
        *(f"{median(column):.0f}" for column in points.T),
        f"{geometric_mean(ratios):.2f}" if ratios else None,
    ]


def main() -> None:
    parser = command_parser("likelihoods", __doc__)
    parser.add_argument("--models", nargs="+", choices=MODELS, default=MODELS, help="default: all")
    parser.add_argument("--seeds", type=positive, default=20, help="samples of each; default: 20")
    parser.add_argument("--ftol", type=float, default=1e-9, help="SLSQP's; default: 1e-9")
    args = parser.parse_args()
    solvers: dict[str, dict[str, Any]] = {
        "minimize": {"method": naglike.minimize},
        "SLSQP": {"method": "SLSQP", "options": {"maxiter": ITERATION_LIMIT, "ftol": args.ftol}},
    }
    titles = [f"{solver} {what}" for what in ("solved", "median points") for solver in solvers]
    rows = [summary(name, args.seeds, [*solvers.values()]) for name in args.models]
    print(markdown_table(["model", *titles, "ratio where both solve"], rows))


if __name__ == "__main__":
    main()
