"""Slack and epigraph variables, which the objective reads in place of those that matter."""

import numpy as np
from numpy.random import Generator

from benchmarks.families.modelling import Rows, model, squares
from benchmarks.families.reference import Model, by_highs, by_slsqp


def minimax(rng: Generator) -> Model:
    """The polynomial whose largest error is least."""
    t = np.linspace(-1, 1, 25)
    y = 10 * np.abs(t - rng.uniform(-0.5, 0.5)) + np.exp(rng.uniform(0, 2) * t)
    powers, ones = np.vander(t, int(rng.integers(3, 8))), np.ones((t.size, 1))
    rows = [Rows(np.hstack([powers, ones]), lower=y), Rows(np.hstack([powers, -ones]), upper=y)]
    return by_highs(model(lambda x: x[..., -1], np.zeros(powers.shape[1] + 1), rows=rows))


def least_deviations(rng: Generator) -> Model:
    """An L1 regression, with each residual split into two parts that are not negative."""
    m, n = 12, int(rng.integers(2, 5))
    design = np.column_stack([np.ones(m), rng.uniform(0, 10, (m, n - 1))])
    y = design @ rng.normal(size=n) + rng.standard_cauchy(m)
    lower = np.repeat([-np.inf, 0], [n, 2 * m])
    rows = [Rows(np.hstack([design, np.eye(m), -np.eye(m)]), y, y)]
    return by_highs(
        model(lambda x: x[..., n:].sum(axis=-1), np.zeros(lower.size), lower, rows=rows)
    )


def chebyshev_centre(rng: Generator) -> Model:
    """The largest ball in a polytope that lies away from the origin."""
    n = int(rng.integers(2, 7))
    faces = np.vstack([np.eye(n), -np.eye(n), rng.normal(size=(2 * n, n))])
    offsets = faces @ rng.uniform(-20, 20, n) + rng.uniform(1, 5, len(faces))
    rows = [Rows(np.column_stack([faces, np.linalg.norm(faces, axis=1)]), upper=offsets)]
    lower = np.append(np.full(n, -np.inf), 0)
    return by_highs(model(lambda x: -x[..., -1], np.zeros(n + 1), lower, rows=rows))


def enclosing_ball(rng: Generator) -> Model:
    """Its centre, and the square of its radius."""
    n = int(rng.integers(2, 6))
    points = rng.uniform(-5, 5, n) + rng.normal(size=(15, n))
    rows = [Rows(lambda x: squares(x[..., None, :n] - points) - x[..., n:], upper=0)]
    return by_slsqp(model(lambda x: x[..., n], np.zeros(n + 1), rows=rows), is_convex=True)


def soft_margin(rng: Generator) -> Model:
    """A support vector machine: its weights, its offset, and a slack for each sample."""
    m, n, penalty = 16, int(rng.integers(2, 5)), 10 ** rng.uniform(-1, 2)
    labels = np.resize([1.0, -1.0], (m, 1))
    samples = rng.normal(size=(m, n)) + 0.7 * labels
    lower = np.repeat([-np.inf, 0], [n + 1, m])
    p = model(
        lambda x: squares(x[..., :n]) / 2 + penalty * x[..., n + 1 :].sum(axis=-1),
        np.zeros(lower.size),
        lower,
        rows=[Rows(np.hstack([labels * samples, labels, np.eye(m)]), lower=1)],
    )
    return by_slsqp(p, is_convex=True)
