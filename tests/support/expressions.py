"""Problems written as plain formulas, differentiated exactly by the complex step."""

import numpy as np

from .problems import INF, Problem


def differentiate(function):
    def derivative(x):
        return np.array([function(x + 1e-30j * unit) for unit in np.eye(len(x))]).imag.T / 1e-30

    return derivative


def formula(objective, x0, bounds=None, linear=(), nonlinear=(), **rest):
    """`bounds` are pairs; `linear` holds (row, low, high); `nonlinear` (function, low, high)."""

    @np.errstate(all="ignore")
    def f(x):
        return objective(*x)

    @np.errstate(all="ignore")
    def c(x):
        return np.array([function(*x) + 0 * x[0] for function, _, _ in nonlinear])

    pairs = [*(bounds or [(-INF, INF)] * len(x0)), *(row[1:] for row in (*linear, *nonlinear))]
    bl, bu = zip(*pairs, strict=True)
    parts = {"a": tuple(row for row, _, _ in linear), "gradient": differentiate(f)}
    if nonlinear:
        parts |= {"constraints": c, "jacobian": differentiate(c)}
    return Problem(x0=x0, bl=bl, bu=bu, objective=f, **parts | rest)


def values_at(problem, x):
    """(x, a @ x, c(x))"""
    rows = np.reshape(problem.a, (-1, problem.n)) @ x
    return np.concatenate([x, rows, problem.constraints(x) if problem.ncnln else []])


def normals_at(problem, x):
    jacobian = problem.jacobian(x) if problem.ncnln else np.empty((0, problem.n))
    return np.vstack([np.eye(problem.n), np.reshape(problem.a, (-1, problem.n)), jacobian])


def violations(problem, x):
    values = values_at(problem, x)
    return np.maximum(problem.bl - values, values - problem.bu).clip(0)
