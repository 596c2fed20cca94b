"""Time, iterations and memory on large dense problems. It reads memory from Linux's /proc."""

import time
from functools import partial

import numpy as np

import naglike
from naglike.routines.qp.family import E04MF, E04NC, E04NF

from ..probes import DOUBLE, Meter
from ..processes import run_isolated, use_one_blas_thread

PROBLEMS = (
    ("LP", 500, 500), ("LP", 5000, 100), ("LP", 100, 5000),
    ("QP2", 1000, 500), ("QP2", 1000, 0), ("LS1", 1000, 500), ("LS1", 1000, 0),
)  # fmt: skip
"""The type, n and nclin. A fit has 2 n observations."""
ROUTINES = {"LP": E04MF, "QP2": E04NF, "LS1": E04NC}


def measure(kind: str, n: int, nclin: int) -> str:
    rng, routine = np.random.default_rng(0), ROUTINES[kind]
    a, cvec, x = rng.normal(size=(nclin, n)), rng.normal(size=n), np.zeros(n)
    bl, bu = np.repeat([-0.1, -np.inf], [n, nclin]), np.repeat([0.1, 1], [n, nclin])
    matrix = rng.normal(size=(0 if kind == "LP" else 2 * n, n)) / np.sqrt(n)
    b, matrix = rng.normal(size=2 * n), matrix.T @ matrix if kind == "QP2" else matrix
    _, lw, iw, rw, _ = naglike.e04wb(routine.name)
    solves = {
        "LP": lambda: naglike.e04mf(a, bl, bu, cvec, (), x, lw, iw, rw).iter,
        "QP2": lambda: naglike.e04nf(a, bl, bu, cvec, matrix, None, (), x, lw, iw, rw).iter,
        "LS1": lambda: naglike.e04nc(a, bl, bu, cvec, (), (), x, matrix, b, lw, iw, rw).iter,
    }
    with Meter() as meter:
        start = time.process_time()
        iterations = solves[kind]()
        seconds = time.process_time() - start
    work = DOUBLE * routine.workspace(n, nclin, kind)[1]
    return (
        f"{iterations:6} iterations {seconds:6.2f} s {meter.peak / 2**20:6.1f} MiB:"
        f" {meter.peak / work:.1f} times lwork,"
        f" {meter.peak / (work + a.nbytes + matrix.nbytes):.1f} times that and the matrices"
    )


def main() -> None:
    use_one_blas_thread()
    tasks = {problem: partial(measure, *problem) for problem in PROBLEMS}
    for problem, outcome in run_isolated(tasks, jobs=1, time_limit=300):
        print("{:4} n = {:4}, nclin = {:4}".format(*problem), outcome)


if __name__ == "__main__":
    main()
