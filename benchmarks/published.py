"""The tests' published runs. One is solved if it ends at the published point and count."""

import sys
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.outcome import Outcome, silence
from benchmarks.registry import Selection
from benchmarks.solvers.offered import is_offered
from benchmarks.tally import Task

DIGITS = 9


def tasks(selection: Selection) -> list[Task]:
    sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))
    runs, drivers = import_module("support.published_runs").RUNS, import_module("support.drivers")
    return [
        Task(name, runs[name].solver, partial(_run, drivers, name, runs[name]))
        for name in selection.among(runs)
        if runs[name].solver in selection.solvers
    ]


def _run(drivers: Any, name: str, run: Any) -> list[Outcome]:
    with silence():
        result = drivers.solve(run.solver, run.problem, *run.options, *_unchecked())
    points = len(np.unique(result.points(), axis=0))
    is_same = points == run.points and np.allclose(result.x, run.x, 10.0**-DIGITS, 0)
    is_followed = bool(is_same and result.ifail == 0)
    return [Outcome(name, run.solver, "all", f"ifail {result.ifail}", is_followed, points=points)]


def _unchecked() -> list[str]:
    """The published counts do not include the check of a success, in a commit that has one."""
    option = "Curvature Check = No"
    return [option] if is_offered(option) else []
