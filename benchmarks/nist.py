"""NIST's 27 nonlinear regression data sets, from both starts, with exact Jacobians.

Digits are those to which the worst parameter agrees with its certified value. A success is false if
it misses the certified answer, and is not stationary. e04us has its default tolerances, and
scipy.optimize.least_squares has tolerances of 1e-12.
"""

from collections.abc import Sequence
from functools import partial

import numpy as np

from benchmarks import nist_data
from benchmarks.counting import Points
from benchmarks.outcome import Outcome, Verdict, silence
from benchmarks.problem import Array, Fit
from benchmarks.registry import Selection, SelectionError
from benchmarks.report import markdown_table
from benchmarks.solvers import Fitter, load_fitter, with_scipy
from benchmarks.solvers.offered import as_offered
from benchmarks.tally import Task, by_solver

CERTIFIED_DIGITS = 11
REQUIRED_DIGITS = 4


def digits_agreed(x: Array, certified: Array) -> float:
    error = np.max(np.abs(x / certified - 1))
    return float(-np.log10(max(error, 10.0**-CERTIFIED_DIGITS))) if error < 1 else 0.0


def tasks(selection: Selection) -> list[Task]:
    if selection.nist is None:
        raise SelectionError("it needs --nist, with the folder of NIST's files")
    datasets = [nist_data.read(selection.nist, name) for name in selection.among(nist_data.MODELS)]
    return [
        Task(fit.name, solver, partial(_run, solver, fit, certified))
        for fits, certified, _ in datasets
        for fit in fits
        for solver in selection.solvers
    ]


def _run(solver: str, fit: Fit, certified: Array) -> list[Outcome]:
    points = Points()
    with silence():
        answer = _fitter(solver)(points.watch_fit(fit))
        digits = digits_agreed(answer.x, certified)
        is_solved = digits >= REQUIRED_DIGITS
        is_false = answer.claims_success and not (is_solved or _is_stationary(fit, answer.x))
    verdict = Verdict(is_solved, is_false, answer.denies, f"{digits:.1f} digits")
    return [verdict.of(fit.name, solver, "all", answer.status, len(points))]


def _fitter(name: str) -> Fitter:
    tight = partial(with_scipy.least_squares, tolerance=1e-12)
    return tight if name == "least_squares" else load_fitter(as_offered(name))


def _is_stationary(fit: Fit, x: Array) -> bool:
    """Whether the residuals are at about a right angle to each column of the Jacobian."""
    residuals, jacobian = fit.model(x) - fit.y, fit.jacobian(x)
    lengths = np.linalg.norm(residuals) * np.linalg.norm(jacobian, axis=0)
    return bool(np.all(np.abs(residuals @ jacobian) <= 1e-2 * lengths))


def table(outcomes: Sequence[Outcome]) -> str:
    rows = [
        [solver, len(runs), sum(run.solved for run in runs), sum(run.points for run in runs)]
        for solver, runs in by_solver(outcomes).items()
    ]
    return markdown_table(["solver", "runs", f"to {REQUIRED_DIGITS} digits", "points in all"], rows)
