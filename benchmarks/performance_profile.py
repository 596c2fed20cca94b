"""Draw a performance profile (Dolan and Moré, 2002) of evaluation points."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from benchmarks.outcome import Outcome
from benchmarks.tally import by_solver

LARGEST_RATIO = 32


def draw(outcomes: Sequence[Outcome], path: Path) -> None:
    problems = dict.fromkeys(run.problem for run in outcomes)
    costs = {
        solver: {run.problem: max(1, run.points) for run in runs if run.solved}
        for solver, runs in by_solver(outcomes).items()
    }
    table = np.array([[points.get(name, np.inf) for name in problems] for points in costs.values()])
    fewest = table.min(axis=0)
    ratios = table / np.where(np.isfinite(fewest), fewest, 1)
    factors = np.geomspace(1, LARGEST_RATIO, 500)
    figure = Figure(figsize=(7, 4.5), layout="constrained")
    axes = figure.subplots()
    for solver, row in zip(costs, ratios, strict=True):
        axes.step(factors, (row <= factors[:, None]).mean(axis=1), where="post", label=solver)
    axes.set_xscale("log", base=2)
    axes.xaxis.set_major_formatter("{x:g}")
    axes.set(xlim=(1, LARGEST_RATIO), ylim=(0, 1))
    axes.set_xlabel("Evaluation points, as a multiple of the fewest that any solver needed")
    axes.set_ylabel(f"Share of the {table.shape[1]} problems solved")
    axes.grid(alpha=0.3)
    axes.legend(loc="lower right")
    figure.savefig(path, dpi=150)
