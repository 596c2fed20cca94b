"""Wall time beside SLSQP with the same workers, on models that sleep and have no derivatives.

A round is the time of one evaluation, so a solve's rounds are its time over that. Tolerances mean
different things to SLSQP and minimize, so each gets the loosest that brings x within `--accuracy`
of the answer. e04uc keeps its defaults. SLSQP takes `workers` from SciPy 1.16.
"""

import time
import warnings
from collections.abc import Callable
from concurrent.futures import Executor, ProcessPoolExecutor, ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import partial
from itertools import product
from typing import Any

import numpy as np
import scipy.optimize

import naglike
from naglike.sqp.protocol import Reals

from .report import command_parser, markdown_table, positive, progress

TOLERANCES = [10.0**-digits for digits in range(4, 15)]


@dataclass(frozen=True)
class Model:
    """An evaluation at one point sleeps for `pause`, shared between its functions."""

    kind: str
    n: int
    is_constrained: bool
    pause: float = 0.0

    @property
    def start(self) -> Reals:
        return np.resize([-1.2, 1.0], self.n) if self.kind == "valley" else np.zeros(self.n)

    def wait(self) -> None:
        if self.pause:
            time.sleep(self.pause / (1 + self.is_constrained))

    def objective(self, x: Reals) -> float:
        self.wait()
        if self.kind == "valley":
            return float(scipy.optimize.rosen(x))
        error = x - np.linspace(0.5, 1.5, self.n)
        if self.kind == "bowl":
            return float(np.geomspace(1, 100, self.n) @ error**2 + np.sum(error**4))
        decay = np.exp(-np.abs(np.subtract.outer(range(self.n), range(self.n))))
        return float(10 * np.sum((decay @ (error + error**3 / 3)) ** 2))

    def room(self, x: Reals) -> Reals:
        self.wait()
        return np.array([0.8 * self.n - x @ x, 1.5 - x[0] * x[-1] - x[-1] ** 2])

    @property
    def constraints(self) -> Any:
        return [{"type": "ineq", "fun": self.room}] if self.is_constrained else []


def with_slsqp(ftol: float, model: Model, workers: Any) -> Reals:
    options = {"ftol": ftol, "maxiter": 2000, "workers": getattr(workers, "map", workers)}
    solve: Any = scipy.optimize.minimize
    arguments = {"method": "SLSQP", "constraints": model.constraints, "options": options}
    return np.array(solve(model.objective, model.start, **arguments).x)


def with_minimize(tol: float, model: Model, workers: Any) -> Reals:
    arguments = {"constraints": model.constraints, "workers": workers, "tol": tol}
    return np.array(naglike.minimize(model.objective, model.start, **arguments).x)


def with_e04uc(model: Model, workers: Any) -> Reals:
    def objfun(mode: int, n: int, x: Reals, objgrd: Reals, *_: Any) -> tuple[Any, ...]:
        return mode, model.objective(x) if mode != 1 else 0.0, objgrd, None

    def confun(mode: int, *inputs: Any) -> tuple[Any, ...]:
        x, cjac = inputs[4:6]
        return mode, model.room(x) if mode != 1 else np.zeros(2), cjac, None

    n, ncnln = model.n, 2 * model.is_constrained
    _, lwsav, iwsav, rwsav, _ = naglike.e04wb("e04uc")
    for option in ("Derivative Level = 0", "Major Iteration Limit = 2000"):
        lwsav, iwsav, rwsav, _ = naglike.e04ue(option, lwsav, iwsav, rwsav)
    bl, zeros = np.r_[np.full(n, -np.inf), np.zeros(ncnln)], np.zeros(n + ncnln)
    return naglike.e04uc(
        [], bl, zeros + np.inf, confun, objfun, zeros, np.zeros((ncnln, n)), zeros,
        np.zeros((n, n)), model.start, lwsav, iwsav, rwsav, workers=workers,
    ).x  # fmt: skip


Solver = Callable[[Model, Any], Reals]


def serial_evaluations(solver: Solver, model: Model) -> int:
    """Calls of the objective."""
    calls = []

    class Counted(Model):
        def objective(self, x: Reals) -> float:
            calls.append(1)
            return super().objective(x)

    solver(Counted(model.kind, model.n, model.is_constrained), None)
    return len(calls)


def loosest(solver: Callable[[float, Model, Any], Reals], model: Model, accuracy: float) -> Solver:
    """With the loosest tolerance that comes within `accuracy` of the best it can do."""
    points = [solver(tol, model, None) for tol in TOLERANCES]
    errors = [np.abs(x - points[-1]).max() for x in points]
    tol = next(tol for tol, error in zip(TOLERANCES, errors, strict=True) if error <= accuracy)
    return partial(solver, tol)


def compare(model: Model, pool: Executor, pause: float, accuracy: float) -> list[object]:
    row: list[object] = [model.kind, model.n, 2 * model.is_constrained]
    times = []
    for solver in (
        *(loosest(each, model, accuracy) for each in (with_slsqp, with_minimize)),
        with_e04uc,
    ):
        began = time.perf_counter()
        solver(replace(model, pause=pause), pool)
        times.append(time.perf_counter() - began)
        row.append(f"{times[-1] / pause:.0f} / {serial_evaluations(solver, model)}")
    return [*row, f"{times[1] / times[0]:.2f}"]


def main() -> None:
    parser = command_parser("workers", __doc__)
    parser.add_argument("--workers", type=positive, default=16)
    parser.add_argument("--pause", type=float, default=0.05, help="seconds for an evaluation")
    parser.add_argument("--accuracy", type=float, default=1e-5, help="in x")
    parser.add_argument("--sizes", type=positive, nargs="+", default=[4, 16, 64])
    kinds = ["bowl", "fit", "valley"]
    parser.add_argument("--models", nargs="+", choices=kinds, default=kinds[:2])
    parser.add_argument("--processes", action="store_true", help="in place of threads")
    given = parser.parse_args()
    warnings.simplefilter("ignore", naglike.NagWarning)
    models = [Model(*each) for each in product(given.models, given.sizes, (False, True))]
    with (ProcessPoolExecutor if given.processes else ThreadPoolExecutor)(given.workers) as pool:
        list(pool.map(time.sleep, [0.1] * given.workers))
        rows = [
            compare(model, pool, given.pause, given.accuracy)
            for model in progress(models, len(models))
        ]
    print("Rounds with workers / evaluations without them")
    header = "Model", "n", "Constraints", "SLSQP", "minimize", "e04uc", "minimize's time / SLSQP's"
    print(markdown_table(header, rows))


if __name__ == "__main__":
    main()
