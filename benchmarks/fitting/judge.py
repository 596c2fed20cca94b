"""Judge a fit by F beside the least F, and never beside 1 + |F|.

Solved is an F within 0.1% of the least. A false success is over 1% above it, at a point from which
SciPy, on the rescaled problem, still gains 1% nearby.
"""

from dataclasses import replace

import numpy as np
from scipy import optimize

from benchmarks.disguises import rescaled
from benchmarks.fitting.study import Study
from benchmarks.outcome import Verdict
from benchmarks.problem import Answer, Array, Problem
from benchmarks.solvers import with_scipy

SOLVED, WRONG = 1e-3, 1e-2  # of F
NEARBY = 0.5  # of each parameter, or of its true value if that is larger


def polished(study: Study, x: Array, reach: float = np.inf) -> Array:
    """Where SciPy goes from x, on the problem in units of each parameter's own size."""
    p, size = study.problem(x), np.maximum(np.abs(x), np.abs(study.truth))
    lower, upper = p.lower.copy(), p.upper.copy()
    lower[: p.n] = np.maximum(lower[: p.n], x - reach * size)
    upper[: p.n] = np.minimum(upper[: p.n], x + reach * size)
    p = replace(p, lower=lower, upper=upper)
    try:
        found = _by_least_squares(study, p, size) if study.fit(x) else _by_slsqp(p, size)
    except (ValueError, np.linalg.LinAlgError):  # The model is undefined there.
        return x
    return found if is_feasible(p, found) and p.objective(found) < p.objective(x) else x


def _by_least_squares(study: Study, p: Problem, size: Array) -> Array:
    fit = study.fit(p.x0)
    assert fit
    misfit = float(np.linalg.norm(fit.model(p.x0) - fit.y)) or 1.0

    def residuals(t: Array) -> Array:
        return (fit.model(p.x0 + t * size) - fit.y) / misfit

    def jacobian(t: Array) -> Array:
        return fit.jacobian(p.x0 + t * size) * size / misfit

    found = optimize.least_squares(
        residuals, np.zeros(p.n), jacobian,
        ((p.lower - p.x0) / size, (p.upper - p.x0) / size),
        x_scale="jac", ftol=1e-13, xtol=1e-15, gtol=1e-15, max_nfev=300,
    )  # fmt: skip
    result: Array = p.x0 + found.x * size
    return result


def _by_slsqp(p: Problem, size: Array) -> Array:
    scaled = rescaled(p, 1 / size, 1 / (abs(p.objective(p.x0)) or 1.0), np.array(1.0)).problem
    return with_scipy.slsqp(scaled, tolerance=1e-14).x * size


def is_feasible(p: Problem, x: Array) -> bool:
    values = p.rows(x)
    return bool((np.maximum(p.lower - values, values - p.upper) <= 1e-5).all())


def verdict(study: Study, least: float, answer: Answer) -> Verdict:
    return Verdict(*_grade(study, least, answer.x, answer.claims_success), answer.denies)


def _grade(study: Study, least: float, x: Array, claims_success: bool) -> tuple[bool, bool]:
    """Whether x is a solution, and whether it is a false success."""
    p = study.problem(x)
    f = p.objective(x)
    if not (np.isfinite(f) and is_feasible(p, x)):
        return False, claims_success
    if not claims_success or f - least <= WRONG * abs(least):
        return f - least <= SOLVED * abs(least), False
    return False, f - p.objective(polished(study, x, NEARBY)) > WRONG * abs(f)
