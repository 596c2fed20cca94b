"""NIST's fits. A success is false if it misses the certified answer, and is not stationary."""

from functools import partial

import numpy as np

from benchmarks import nist_data
from benchmarks.compare.request import Request
from benchmarks.compare.sets.methods import as_offered
from benchmarks.counting import Points
from benchmarks.nist import REQUIRED_DIGITS, digits_agreed
from benchmarks.outcome import Outcome, silence
from benchmarks.problem import Array, Fit
from benchmarks.solvers import load_fitter
from benchmarks.tally import Task

SOLVERS = ("e04us", "e04us_adaptive")


def tasks(request: Request) -> list[Task]:
    assert request.nist
    datasets = [nist_data.read(request.nist, name) for name in nist_data.MODELS]
    return [
        Task(fit.name, solver, partial(_run, solver, fit, certified))
        for fits, certified, _ in datasets
        for fit in fits
        for solver in SOLVERS
    ]


def _run(solver: str, fit: Fit, certified: Array) -> list[Outcome]:
    points = Points()
    with silence():
        answer = load_fitter(as_offered(solver))(points.watch_fit(fit))
        is_solved = digits_agreed(answer.x, certified) >= REQUIRED_DIGITS
        is_false = answer.claims_success and not (is_solved or _is_stationary(fit, answer.x))
    verdicts = is_solved, is_false, answer.denies
    return [Outcome(fit.name, solver, "all", answer.status, *verdicts, len(points))]


def _is_stationary(fit: Fit, x: Array) -> bool:
    """Whether the residuals are at about a right angle to each column of the Jacobian."""
    residuals, jacobian = fit.model(x) - fit.y, fit.jacobian(x)
    lengths = np.linalg.norm(residuals) * np.linalg.norm(jacobian, axis=0)
    return bool(np.all(np.abs(residuals @ jacobian) <= 1e-2 * lengths))
