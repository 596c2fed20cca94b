"""Fit NIST's 27 nonlinear regression data sets from both starts, by the easy fitters and e04yc.

A run is solved if it returns ifail 0 or 5 with every parameter right to four digits. A success is
false if it is not solved, and SciPy's least_squares then lowers its sum of squares by a millionth.
The deviations are e04yc's, against the certified standard deviations. With --units, each parameter
and the residuals are multiplied by random powers of ten, up to that many.
"""

import warnings
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import least_squares

import naglike
from benchmarks import nist_data
from benchmarks.nist import REQUIRED_DIGITS, digits_agreed
from benchmarks.problem import Array, Fit
from benchmarks.report import command_parser, markdown_table

FITTERS = "e04fy", "e04gy"
SUCCESSES = 0, 5
DEVIATION_DIGITS = 3


class Run(NamedTuple):
    ifail: int
    calls: int
    digits: float
    deviation_digits: float
    is_false: bool

    @property
    def is_solved(self) -> bool:
        return self.ifail in SUCCESSES and self.digits >= REQUIRED_DIGITS


def attempt(name: str, fit: Fit, dataset: nist_data.Dataset, units: Array) -> Run:
    f_unit, x_unit, m = units[0], units[1:], fit.y.size

    def residuals(x: Array) -> Array:
        return fit.model(x) - fit.y

    def lsfun(m: int, n: int, xc: Array, *rest: int) -> tuple[Any, ...]:
        x, calls = xc / x_unit, rest[-1] + 1
        fjac = [] if name == "e04fy" else [f_unit * fit.jacobian(x) / x_unit]
        return f_unit * residuals(x), *fjac, calls

    result = getattr(naglike, name)(m, lsfun, fit.x0 * x_unit, user=0)
    x, fsumsq = result.x / x_unit, result.fsumsq / f_unit**2
    deviations = np.sqrt(naglike.e04yc(0, m, result.fsumsq, result.s, result.v).cj) / x_unit
    digits, is_false = digits_agreed(x, dataset.certified), False
    if result.ifail in SUCCESSES and digits < REQUIRED_DIGITS:
        polished = least_squares(residuals, x, fit.jacobian, x_scale="jac")
        is_false = 2 * polished.cost < fsumsq * (1 - 1e-6)
    deviation_digits = digits_agreed(deviations, dataset.deviations)
    return Run(result.ifail, result.user, digits, deviation_digits, is_false)


def summary(name: str, runs: dict[str, Run]) -> str:
    solved = [run for run in runs.values() if run.is_solved]
    agreeing = sum(run.deviation_digits >= DEVIATION_DIGITS for run in solved)
    return (
        f"- {name}: {len(solved)} of {len(runs)} solved, in {sum(r.calls for r in solved)} calls;"
        f" {sum(run.is_false for run in runs.values())} false successes; deviations to"
        f" {DEVIATION_DIGITS} digits in {agreeing} of those solved"
    )


def main() -> None:
    parser = command_parser("easy", __doc__)
    parser.add_argument("folder", type=Path, help="where NIST's .dat files are")
    parser.add_argument("--units", type=float, default=0, help="default: NIST's own")
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    try:
        datasets = [nist_data.read(args.folder, name) for name in nist_data.MODELS]
    except OSError as error:
        parser.error(str(error))
    naglike.nag_issue_warnings(True)
    warnings.simplefilter("ignore")  # The models overflow far from the answer.
    random = np.random.default_rng(args.seed)
    results: dict[str, dict[str, Run]] = {name: {} for name in FITTERS}
    for dataset in datasets:
        for fit in dataset.fits:
            units = 10 ** random.uniform(-args.units, args.units, 1 + fit.x0.size)
            for name in FITTERS:
                results[name][fit.name] = attempt(name, fit, dataset, units)
    misses = [
        [name, title, run.ifail, run.calls, f"{run.digits:.1f}", f"{run.deviation_digits:.1f}"]
        for name, runs in results.items()
        for title, run in runs.items()
        if not run.is_solved or run.deviation_digits < DEVIATION_DIGITS
    ]
    print(markdown_table(["fitter", "missed", "ifail", "calls", "digits", "of deviations"], misses))
    print("", *(summary(name, runs) for name, runs in results.items()), sep="\n")


if __name__ == "__main__":
    main()
