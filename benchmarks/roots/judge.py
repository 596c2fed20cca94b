"""Solve a system, and judge the answer by its distance from the known roots.

The error is the largest distance of an unknown from its root, over its size, raised to the root's
multiplicity. Solved is ifail 0 with an error within 1e-5, or 10 xtol if that is more. A false
success is ifail 0 with an error over both 1e-3 and 100 xtol, or where there is no root.
"""

from functools import partial
from typing import Any

import numpy as np

import naglike
from benchmarks.counting import Points
from benchmarks.outcome import Outcome, Verdict, silence
from benchmarks.roots.systems import System
from benchmarks.solvers.with_naglike import quietly


def attempt(system: System, finder: str) -> Outcome:
    """Only a root that is called one counts as solved, since the verdict is what is on trial."""
    points = Points()
    with silence():
        out = _solve(finder, points.watch(system.residuals), system)
        error = system.error(out.x)
    is_solved = out.ifail == 0 and error <= max(1e-5, 10 * system.xtol)
    is_false = out.ifail == 0 and not error <= max(1e-3, 100 * system.xtol)
    verdict = Verdict(is_solved, is_false, False, f"error {error:.1e}")
    return verdict.of(system.name, finder, system.kind, f"ifail {out.ifail}", len(points))


def _solve(finder: str, f: Any, system: System) -> Any:
    """c05qc is told the band, and scales the unknowns by the Jacobian's columns."""
    routine, x, band = partial(getattr(naglike, finder), xtol=system.xtol), system.x0, system.band
    arguments = {
        "c05qb": (lambda n, x, user, iflag: (f(x), user, iflag), x),
        "c05nb": (lambda n, x, iflag: (f(x), iflag), x),
        "c05qc": (lambda n, x, v, user, i: (f(x), user, i), x, band, band, 1, np.ones(x.size), 0),
    }
    return quietly(routine, *arguments[finder])[0]
