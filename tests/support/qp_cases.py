"""Random LPs and QPs, and independent answers to them."""

import itertools
from typing import NamedTuple

import numpy as np
from scipy.linalg import null_space
from scipy.optimize import linprog

from naglike.qp.inertia.objectives import LeastSquares, Linear, Quadratic
from naglike.qp.inertia.solver import solve
from naglike.qp.problem import Problem, Settings

INF = np.inf


class Case(NamedTuple):
    h: np.ndarray
    c: np.ndarray
    a: np.ndarray
    lower: np.ndarray
    upper: np.ndarray
    x0: np.ndarray
    fit: tuple | None = None  # (M, b), which then stands for h

    @property
    def normals(self):
        return np.vstack([np.eye(len(self.c)), self.a])

    def problem(self):
        if self.fit:
            objective = LeastSquares(self.c, *self.fit)
        else:
            objective = Quadratic(self.c, self.h) if self.h.any() else Linear(self.c)
        return Problem(objective, self.a, self.lower, self.upper)

    def solve(self, start=None, observer=None, **settings):
        x, sides = (self.x0, None) if start is None else (start.x, start.sides)
        return solve(self.problem(), Settings(**settings), x, sides, observer)

    def value(self, x):
        if self.fit:
            return self.c @ x + np.sum((self.fit[0] @ x - self.fit[1]) ** 2) / 2
        return self.c @ x + x @ self.h @ x / 2

    def gradient(self, x):
        if self.fit:
            return self.c + self.fit[0].T @ (self.fit[0] @ x - self.fit[1])
        return self.c + self.h @ x

    def violations(self, x):
        values = self.normals @ x
        return np.maximum(0, np.maximum(self.lower - values, values - self.upper))

    def in_units(self, columns, rows, scale=1.0):
        """The same problem in x / columns, with its rows and its objective multiplied."""
        each = np.concatenate([1 / columns, rows])
        fit = self.fit and (scale**0.5 * self.fit[0] * columns, scale**0.5 * self.fit[1])
        h, c = scale * self.h * np.outer(columns, columns), scale * self.c * columns
        a = self.a * np.outer(rows, columns)
        return Case(h, c, a, self.lower * each, self.upper * each, self.x0 / columns, fit)


def case(h, c, a, lower, upper, x0=None):
    n = len(c)
    h = np.zeros((n, n)) if h is None else h
    parts = h, c, np.reshape(a, (-1, n)), lower, upper, np.zeros(n) if x0 is None else x0
    return Case(*(np.array(part, float, order="C") for part in parts))


def draw(rng, shape, is_whole):
    """Small whole numbers give ties, dependent rows and zero multipliers."""
    if is_whole:
        return rng.integers(-2, 3, shape) * (rng.random(shape) < rng.uniform(0.2, 1)).astype(float)
    return rng.normal(size=shape)


def polytope(rng, most, is_boxed=False, is_feasible=True):
    """An LP. Many of its constraints pass through one point, if it is feasible."""
    n, m, is_whole = rng.integers(1, most + 1), rng.integers(0, 2 * most), rng.random() < 0.6
    a = draw(rng, (m, n), is_whole)
    if m > 2 and rng.random() < 0.3:
        a[-1] = a[0] - a[1]
    point = draw(rng, n, is_whole)
    values = np.concatenate([point, a @ point])
    if not is_feasible:
        values[n:] += draw(rng, m, is_whole)
    gaps = rng.choice([0, 1, 2, INF], (2, n + m), p=rng.dirichlet([1, 1, 1, 2]))
    if is_boxed:
        gaps[:, :n] = np.minimum(gaps[:, :n], 3)
    x0 = rng.choice([0, 1, 10]) * draw(rng, n, is_whole)
    return case(None, draw(rng, n, is_whole), a, values - gaps[0], values + gaps[1], x0)


def convex(rng, most, is_definite=False):
    lp = polytope(rng, most)
    n = len(lp.c)
    root = draw(rng, (rng.integers(1, n + 3), n), rng.random() < 0.5)
    return lp._replace(h=root.T @ root + is_definite * np.eye(n) / 10)


def least_squares(rng, most):
    lp = polytope(rng, most)
    n, m, is_whole = len(lp.c), rng.integers(1, 2 * most), rng.random() < 0.5
    matrix = draw(rng, (m, n), is_whole)
    if rng.random() < 0.3:
        matrix = draw(rng, (m, 2), is_whole) @ draw(rng, (2, n), is_whole)
    fit = matrix, draw(rng, m, is_whole)
    return lp._replace(h=matrix.T @ matrix, c=lp.c * rng.integers(2), fit=fit)


def indefinite(rng, most, is_boxed=True):
    lp = polytope(rng, most, is_boxed)
    half = draw(rng, lp.h.shape, rng.random() < 0.7)
    h = np.triu(half, rng.integers(2))
    return lp._replace(h=h + h.T, c=lp.c * rng.integers(2))


def highs(c, normals, lower, upper):
    """Status 0 is optimal, 2 infeasible and 3 unbounded."""
    rows, bounds = np.vstack([normals, -normals]), np.concatenate([upper, -lower])
    kept = bounds < INF
    return linprog(c, rows[kept], bounds[kept], bounds=(None, None), options={"presolve": False})


def least_infeasibility(problem):
    total, n = problem.normals.shape
    elastic = np.hstack([problem.normals, np.eye(total), -np.eye(total)])
    normals = np.vstack([elastic, np.eye(n + 2 * total)[n:]])
    lower = np.concatenate([problem.lower, np.zeros(2 * total)])
    upper = np.concatenate([problem.upper, np.full(2 * total, INF)])
    return highs(np.repeat([0, 1], [n, 2 * total]), normals, lower, upper).fun


def falls_for_ever(problem):
    """Whether a feasible convex problem has a ray with no curvature that leads downhill."""
    n = len(problem.c)
    lower = np.concatenate([np.where(problem.lower > -INF, 0, -INF), np.zeros(n), -np.ones(n)])
    upper = np.concatenate([np.where(problem.upper < INF, 0, INF), np.zeros(n), np.ones(n)])
    flat = null_space(problem.h, 1e-12)
    normals = np.vstack([problem.normals, np.eye(n) - flat @ flat.T, np.eye(n)])
    return highs(problem.c, normals, lower, upper).fun < -1e-6


def assert_first_order(problem, result, tolerance=1e-8):
    x, mu, values = result.x, result.multipliers, problem.normals @ result.x
    assert problem.violations(x).max() <= tolerance * (1 + 1e-6 * abs(x).max())
    assert abs(values - problem.lower)[mu > 0].max(initial=0) <= 1e-7
    assert abs(values - problem.upper)[mu < 0].max(initial=0) <= 1e-7
    size = 1 + abs(mu).max() + abs(x).max()
    assert abs(problem.gradient(x) - mu @ problem.normals).max() <= tolerance * size
    assert abs(result.value - problem.value(x)) <= tolerance * size**2


def least_curvature_on_active_set(problem, x):
    values = problem.normals @ x
    is_active = np.minimum(values - problem.lower, problem.upper - values) < 1e-7
    z = null_space(np.vstack([problem.normals[is_active], 0 * x]), 1e-9)
    return np.linalg.eigvalsh(z.T @ problem.h @ z).min(initial=INF)


def least_curvature_on_faces(problem, x):
    """Over the feasible directions with no slope.

    On a cone, the least lies along an eigenvector of one of its faces.
    """
    normals, g = problem.normals, problem.gradient(x)
    inward = np.vstack([
        normals[normals @ x - problem.lower < 1e-7], -normals[problem.upper - normals @ x < 1e-7]
    ])  # fmt: skip
    level = g[None] * (abs(g).max() > 1e-9)
    on_cone = INF
    for count in range(len(x)):
        for face in itertools.combinations(inward, count):
            z = null_space(np.vstack([level, *face]), 1e-9)
            curvatures, vectors = np.linalg.eigh(z.T @ problem.h @ z)
            for curvature, rates in zip(curvatures, (inward @ z @ vectors).T, strict=True):
                if (rates > -1e-9).all() or (rates < 1e-9).all():
                    on_cone = min(on_cone, curvature)
    return on_cone
