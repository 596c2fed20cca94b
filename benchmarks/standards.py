"""What counts as solved, and as a false success. Fits and roots have standards of their own."""

from dataclasses import dataclass

import numpy as np

from benchmarks.judge import FEASIBLE, judge
from benchmarks.outcome import Verdict
from benchmarks.problem import Answer, Array, Problem


def by_error(answer: Answer, violation: float, error: float) -> Verdict:
    """For a problem that has a solution. A false success is 100 times further out than solved."""
    is_solved = violation <= 1e-5 and error <= 1e-4
    is_near = violation <= 1e-3 and error <= 1e-2
    note = f"violation {violation:.1e}, error {error:.1e}"
    return Verdict(is_solved, answer.claims_success and not is_near, answer.denies, note)


@dataclass(frozen=True)
class KnownAnswer:
    """Judges by the least value, with the error in f over 1 + |f|."""

    clean: Problem
    """In clean units, with the answer as its x0."""
    unit: Array
    """The clean problem's x is the solver's times this."""

    def __call__(self, answer: Answer) -> Verdict:
        p, x = self.clean, self.unit * answer.x
        values, lengths = p.rows(x), np.linalg.norm(p.normals(x), axis=1)
        distances = np.maximum(p.lower - values, values - p.upper) / np.maximum(1, lengths)
        best = p.objective(p.x0)
        return by_error(answer, float(np.max(distances)), (p.objective(x) - best) / (1 + abs(best)))


@dataclass(frozen=True)
class FirstOrder:
    """Accepts any first-order point, and any feasible point with the best value known."""

    clean: Problem
    best_f: float | None
    """With one, the problem is known to be feasible, and so a denial is wrong."""
    scale: Array | float = 1.0
    """The clean problem's x is the solver's over this."""
    feasible: float = FEASIBLE
    closeness: float = 1e-6

    def __call__(self, answer: Answer) -> Verdict:
        quality, best = judge(self.clean, answer.x / self.scale), self.best_f
        return Verdict(
            quality.solved(best, self.feasible, self.closeness),
            answer.claims_success and quality.clearly_wrong(best),
            answer.denies and best is not None,
            f"{answer.iterations} iterations, violation {quality.violation:.1e},"
            f" residual {quality.residual:.1e}, f {quality.f:.9g} against {best}",
        )
