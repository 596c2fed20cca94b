"""Fit NIST's 27 nonlinear regression data sets from both starts, with exact Jacobians.

Digits are those to which the worst parameter agrees with its certified value. Points are the
distinct points at which the model or its Jacobian was evaluated. e04us has its default tolerances,
and scipy.optimize.least_squares has tolerances of 1e-12.
"""

from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks import nist_data
from benchmarks.counting import Points
from benchmarks.problem import Array, Fit
from benchmarks.report import command_parser, markdown_table
from benchmarks.solvers import FITTERS, Fitter, load_fitter, with_scipy

CERTIFIED_DIGITS = 11
REQUIRED_DIGITS = 4


class Run(NamedTuple):
    digits: float
    points: int
    status: str

    def cells(self) -> list[object]:
        mark = "" if self.digits >= REQUIRED_DIGITS else " (missed)"
        return [f"{self.digits:.1f}{mark}", self.points, self.status]


def digits_agreed(x: Array, certified: Array) -> float:
    error = np.max(np.abs(x / certified - 1))
    return float(-np.log10(max(error, 10.0**-CERTIFIED_DIGITS))) if error < 1 else 0.0


def attempt(fitter: Fitter, fit: Fit, certified: Array) -> Run:
    points = Points()
    with np.errstate(all="ignore"):  # the models overflow far from the answer
        answer = fitter(points.watch_fit(fit))
    return Run(digits_agreed(answer.x, certified), len(points), answer.status)


def fitter_for(name: str) -> Fitter:
    tight = partial(with_scipy.least_squares, tolerance=1e-12)
    return tight if name == "least_squares" else load_fitter(name)


def report(results: dict[str, list[Run]], solvers: list[str]) -> str:
    header = ["run", *(title for s in solvers for title in (f"{s} digits", "points", "exit"))]
    rows = [[name, *(c for run in runs for c in run.cells())] for name, runs in results.items()]
    totals = [
        f"- {solver}: {sum(run.digits >= REQUIRED_DIGITS for run in runs)} of {len(runs)} runs to"
        f" {REQUIRED_DIGITS} digits, {sum(run.points for run in runs)} points in all"
        for solver, runs in zip(solvers, zip(*results.values(), strict=True), strict=True)
    ]
    return "\n".join([markdown_table(header, rows), "", *totals])


def main() -> None:
    parser = command_parser("nist", __doc__)
    add, names = parser.add_argument, list(nist_data.MODELS)
    add("folder", type=Path, help="where NIST's .dat files are")
    add("--solvers", nargs="+", choices=FITTERS, default=FITTERS, help="default: all")
    add("--problems", nargs="+", choices=names, default=names, metavar="NAME", help="default: all")
    args = parser.parse_args()
    try:
        datasets = [nist_data.read(args.folder, name) for name in args.problems]
    except OSError as error:
        parser.error(str(error))
    fitters = [fitter_for(name) for name in args.solvers]
    results = {
        fit.name: [attempt(fitter, fit, certified) for fitter in fitters]
        for fits, certified, _ in datasets
        for fit in fits
    }
    print(report(results, args.solvers))


if __name__ == "__main__":
    main()
