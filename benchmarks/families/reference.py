"""A model, with what independent solvers know of its answer."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize

from benchmarks.disguises import rescaled
from benchmarks.judge import Quality, judge
from benchmarks.outcome import Verdict
from benchmarks.problem import Answer, Array, Fit, Problem
from benchmarks.solvers import with_scipy
from benchmarks.standards import by_error


class Sizes(NamedTuple):
    """What counts as 1 in the variables, the objective and the rows. Only the judge is told."""

    x: ArrayLike = 1.0
    f: float = 1.0
    rows: ArrayLike = 1.0


PLAIN = Sizes()


@dataclass(frozen=True)
class Model:
    problem: Problem
    reference: Array
    """Another solver's answer, or the one that mathematics gives."""
    is_convex: bool
    sizes: Sizes = PLAIN
    fit: Fit | None = None
    """The same problem for e04us."""

    def quality(self, x: Array) -> Quality:
        return judge(_in_sizes(self.problem, self.sizes), x / np.asarray(self.sizes.x))

    def best_f(self) -> float | None:
        """The reference's value, if it meets the first-order conditions."""
        quality = self.quality(self.reference)
        return quality.f if quality.violation <= 1e-7 and quality.residual <= 1e-5 else None

    def verdict(self, answer: Answer) -> Verdict:
        """A convex model must reach its least value. Any other may end at a first-order point."""
        quality, best = self.quality(answer.x), self.best_f()
        gap = math.inf if best is None else (quality.f - best) / (1 + abs(best))
        residual = math.inf if self.is_convex and best is not None else quality.residual
        return by_error(answer, quality.violation, min(gap, residual))


def by_highs(p: Problem) -> Model:
    """For a linear program."""
    n = p.n
    rows = optimize.LinearConstraint(p.a, p.lower[n:], p.upper[n:])
    bounds = optimize.Bounds(p.lower[:n], p.upper[:n])
    result = optimize.milp(p.gradient(p.x0), constraints=rows, bounds=bounds)
    if result.x is None:
        raise ValueError(f"the model has no solution: {result.message}")
    return Model(p, result.x, is_convex=True)


def by_slsqp(
    p: Problem, is_convex: bool, sizes: Sizes = PLAIN, start: ArrayLike | None = None
) -> Model:
    """SLSQP has the advantage of the sizes, and of a better start if there is one."""
    helped = p if start is None else replace(p, x0=np.array(start, float))
    answer = with_scipy.slsqp(_in_sizes(helped, sizes), tolerance=1e-13)
    return Model(p, answer.x * np.asarray(sizes.x), is_convex, sizes)


def by_least_squares(fit: Fit, truth: Array) -> Model:
    """From the parameters that made the data. A parameter's size moves the curve by the misfit."""

    def residuals(ratios: Array) -> Array:
        return fit.model(ratios * truth) - fit.y

    found = optimize.least_squares(
        residuals, np.ones(truth.size), "3-point", method="lm", ftol=1e-15, xtol=1e-15, gtol=1e-15
    )
    problem, x = fit.as_problem(), found.x * truth
    least = problem.objective(x)
    sizes = Sizes(np.sqrt(least) / np.linalg.norm(fit.jacobian(x), axis=0), least)
    return Model(problem, x, False, sizes, fit)


def _in_sizes(p: Problem, sizes: Sizes) -> Problem:
    x, rows = np.asarray(sizes.x, float), np.asarray(sizes.rows, float)
    return rescaled(p, 1 / x, 1 / sizes.f, 1 / rows).problem
