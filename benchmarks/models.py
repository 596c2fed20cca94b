"""Models with cheap NumPy callbacks, so that timing a solve times the solver."""

from dataclasses import replace

import numpy as np
from scipy.special import expit

from benchmarks.problem import Array, Fit, Problem


def hs71() -> Problem:
    """Hock-Schittkowski 71, in the form of the e04uf example."""

    def gradient(x: Array) -> Array:
        x1, x2, x3, x4 = x
        return np.array([x4 * (2 * x1 + x2 + x3), x1 * x4, x1 * x4 + 1, x1 * (x1 + x2 + x3)])

    def jacobian(x: Array) -> Array:
        x1, x2, x3, x4 = x
        return np.array([2 * x, [x2 * x3 * x4, x1 * x3 * x4, x1 * x2 * x4, x1 * x2 * x3]])

    return Problem(
        "hs71",
        x0=np.array([1.0, 5, 5, 1]),
        lower=np.array([1, 1, 1, 1, -np.inf, -np.inf, 25]),
        upper=np.array([5, 5, 5, 5, 20, 40, np.inf]),
        a=np.ones((1, 4)),
        objective=lambda x: float(x[0] * x[3] * (x[0] + x[1] + x[2]) + x[2]),
        gradient=gradient,
        constraints=lambda x: np.array([x @ x, x[0] * x[1] * x[2] * x[3]]),
        jacobian=jacobian,
    )


def portfolio(n: int, seed: int = 0) -> Problem:
    """A budget, n/10 sector caps and one quadratic limit on risk. Many bounds end active."""
    rng = np.random.default_rng(seed)
    factors = rng.standard_normal((n, 10)) / np.sqrt(n)
    d, mu = rng.uniform(0.5, 1.5, n), rng.standard_normal(n)
    k = max(1, n // 10)
    sectors = np.arange(n) % k == np.arange(k)[:, None]

    def risk(x: Array) -> Array:
        exposure = x @ factors
        return np.array([exposure @ exposure + d @ (x * x)])

    return Problem(
        f"portfolio{n}",
        x0=np.ones(n),
        lower=np.concatenate([np.zeros(n), [n], np.full(k + 1, -np.inf)]),
        upper=np.concatenate([np.full(n, 10.0), [n], np.full(k, 1.5 * n / k), [2.5 * n]]),
        a=np.vstack([np.ones(n), sectors]),
        objective=lambda x: float(np.logaddexp(0, x).sum() / 2 - mu @ x),
        gradient=lambda x: expit(x) / 2 - mu,
        constraints=risk,
        jacobian=lambda x: 2 * (factors @ (x @ factors) + d * x)[None, :],
    )


def control(n: int) -> Problem:
    """Steer y' = u - y^3 from 1 towards 0, in n/2 implicit Euler steps. x is (y, u)."""
    k = n // 2
    h, steps = 5 / k, np.arange(k)
    weights = np.repeat([1.0, 0.1], k)
    limits = np.repeat([np.inf, 0.5], k)
    constant_part = np.hstack([-np.eye(k, k=-1), -h * np.eye(k)])

    def dynamics(x: Array) -> Array:
        y, u = x[:k], x[k:]
        previous: Array = np.concatenate([[1.0], y[:-1]])
        return y - previous - h * (u - y**3)

    def jacobian(x: Array) -> Array:
        matrix = constant_part.copy()
        matrix[steps, steps] = 1 + 3 * h * x[:k] ** 2
        return matrix

    return Problem(
        f"control{2 * k}",
        x0=np.repeat([1.0, 0.0], k),
        lower=np.concatenate([-limits, np.zeros(k)]),
        upper=np.concatenate([limits, np.zeros(k)]),
        a=np.empty((0, 2 * k)),
        objective=lambda x: float(weights @ (x * x) / 2),
        gradient=lambda x: weights * x,
        constraints=dynamics,
        jacobian=jacobian,
    )


def box(n: int, seed: int = 0) -> Problem:
    """A convex chain with bounds only: sum(cosh(x - t)) + |diff(x)|^2 / 2 on [-1, 1]^n."""
    target = 2 * np.random.default_rng(seed).standard_normal(n)
    return Problem(
        f"box{n}",
        x0=np.zeros(n),
        lower=-np.ones(n),
        upper=np.ones(n),
        a=np.empty((0, n)),
        objective=lambda x: float(np.cosh(x - target).sum() + np.sum(np.diff(x) ** 2) / 2),
        gradient=lambda x: np.sinh(x - target) - np.diff(np.diff(x), prepend=0, append=0),
    )


def logit(n: int, k: int = 0, seed: int = 0) -> Problem:
    """A logistic fit to 3n observations, with k linear equalities. Its Hessian is dense."""
    rng = np.random.default_rng(seed)
    mixing = np.eye(n) + rng.standard_normal((n, n)) / np.sqrt(n)
    design = rng.standard_normal((3 * n, n)) @ mixing / np.sqrt(n)
    totals = rng.integers(0, 2, 3 * n) @ design
    limits = np.repeat([3.0, 0.0], [n, k])
    return Problem(
        f"logit{n}x{k}",
        x0=np.zeros(n),
        lower=-limits,
        upper=limits,
        a=rng.standard_normal((k, n)),
        objective=lambda b: float(np.logaddexp(0, design @ b).sum() - totals @ b),
        gradient=lambda b: expit(design @ b) @ design - totals,
    )


def logit_with_rows(n: int, seed: int = 0) -> Problem:
    return logit(n, max(1, n // 10), seed)


def with_repeated_row(problem: Problem) -> Problem:
    """The same problem, with its first linear row given twice."""
    n = problem.n
    return replace(
        problem,
        name=f"{problem.name}, a row repeated",
        lower=np.insert(problem.lower, n, problem.lower[n]),
        upper=np.insert(problem.upper, n, problem.upper[n]),
        a=np.vstack([problem.a[0], problem.a]),
    )


def regression(m: int, n: int = 10, seed: int = 0) -> Fit:
    """Fit tanh(D x) to m noisy observations. The bounds cut off the largest true coefficients."""
    rng = np.random.default_rng(seed)
    design = rng.standard_normal((m, n)) / np.sqrt(n)
    y = np.tanh(design @ np.linspace(-1.25, 1.25, n)) + 0.05 * rng.standard_normal(m)
    return Fit(
        f"regression{m}x{n}",
        x0=np.full(n, 0.1),
        lower=-np.ones(n),
        upper=np.ones(n),
        y=y,
        model=lambda x: np.tanh(design @ x),
        jacobian=lambda x: (1 - np.tanh(design @ x) ** 2)[:, None] * design,
    )
