"""Judge a point from the problem's own functions, whatever the solver says of it.

violation: the largest bound or constraint violation, each over 1 + |bound|.
residual: the distance from the gradient to the cone of the active normals, over max(1, |gradient|).
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.optimize import lsq_linear, nnls

from benchmarks.problem import Array, Problem

FEASIBLE = 1e-6
FEASIBLE_WITHOUT_DERIVATIVES = 1e-5
ACTIVE = 1e-5


@dataclass(frozen=True)
class Quality:
    """The measures of a point. Each is infinite where it cannot be computed."""

    f: float = math.inf
    violation: float = math.inf
    residual: float = math.inf

    def solved(
        self, best_f: float | None, feasible: float = FEASIBLE, closeness: float = 1e-6
    ) -> bool:
        """Feasible, and either stationary or as low as the best value known."""
        is_least = self.residual <= 1e-4 or self._reaches(best_f, closeness)
        return self.violation <= feasible and is_least

    def clearly_wrong(self, best_f: float | None) -> bool:
        """So far from a solution that a claim of success is false."""
        return self.violation > 1e-4 or (self.residual > 1e-2 and not self._reaches(best_f, 1e-3))

    def _reaches(self, best_f: float | None, tolerance: float) -> bool:
        return best_f is not None and self.f <= best_f + tolerance * (1 + abs(best_f))


def judge(problem: Problem, x: Array) -> Quality:
    if not np.isfinite(x).all():
        return Quality()
    f = problem.objective(x)
    values = problem.rows(x)
    if not (math.isfinite(f) and np.isfinite(values).all()):
        return Quality()
    slacks = np.concatenate([_slack(values, problem.lower), _slack(-values, -problem.upper)])
    normals = problem.normals(x)
    active = np.vstack([normals, -normals])[slacks <= ACTIVE]
    return Quality(f, max(0.0, -float(slacks.min())), _residual(problem.gradient(x), active))


def _slack(values: Array, lower: Array) -> Array:
    """How far each value lies above its lower bound, over 1 + |bound|."""
    scale: Array = 1 + np.abs(np.where(np.isfinite(lower), lower, 0))
    return (values - lower) / scale


def _residual(gradient: Array, normals: Array) -> float:
    if not (np.isfinite(gradient).all() and np.isfinite(normals).all()):
        return math.inf
    size = float(np.linalg.norm(gradient))
    return (_distance_from_cone(gradient, normals) if len(normals) else size) / max(1.0, size)


def _distance_from_cone(gradient: Array, normals: Array) -> float:
    try:
        return float(nnls(normals.T, gradient, maxiter=100 * len(normals))[1])
    except (RuntimeError, np.linalg.LinAlgError):  # SciPy 1.13's, on dependent normals
        return float(np.linalg.norm(lsq_linear(normals.T, gradient, (0, np.inf), "bvls").fun))
