"""Time what the Octave bridge adds to each call, on Hock-Schittkowski 71.

The same whole solves run in Octave and in Python. The cost of a call is the difference between the
best times, over the number of round trips between the two processes: for e04uf, its calls; for
e04uc, its callbacks and the call itself. It includes evaluating the functions in Octave.
"""

import subprocess
import sys
import timeit
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.processes import use_one_blas_thread
from benchmarks.report import command_parser, markdown_table, positive
from naglike import e04uc, e04uf, e04wb

TARGET = 3.0  # milliseconds a call
OCTAVE_TWIN = Path(__file__).with_name("octave_hs71.m")

A, X = np.ones((1, 4)), np.array([1.0, 5.0, 5.0, 1.0])
BL, BU = np.array([1, 1, 1, 1, -np.inf, -np.inf, 25]), np.array([5, 5, 5, 5, 20, 40, np.inf])
ISTATE, CLAMDA, CJAC, R = np.zeros(7, np.int64), np.zeros(7), np.zeros((2, 4)), np.zeros((4, 4))


def objective(x: Any) -> tuple[float, Any]:
    x1, x2, x3, x4 = x
    total = x1 + x2 + x3
    return x1 * x4 * total + x3, np.array([x4 * (x1 + total), x1 * x4, x1 * x4 + 1, x1 * total])


def constraints(x: Any) -> tuple[Any, Any]:
    return np.array([x @ x, x.prod()]), np.array([2 * x, x.prod() / x])


def solve_with_e04uf(saved: Any) -> None:
    c, objf, objgrd, cjac = np.zeros(2), 0.0, np.zeros(4), CJAC
    irevcm, iters, istate, clamda, r, x = 0, 0, ISTATE, CLAMDA, R, X
    state = [np.zeros(17, np.int64), np.zeros(192), *saved]
    while True:
        irevcm, iters, istate, c, cjac, clamda, objf, objgrd, r, x, _, *state, _ = e04uf(
            irevcm, A, BL, BU, iters, istate, c, cjac, clamda, objf, objgrd, r, x, *state
        )
        if irevcm == 0:
            return
        if irevcm <= 3:
            objf, objgrd = objective(x)
        else:
            c, cjac = constraints(x)


def solve_with_e04uc(saved: Any) -> None:
    def confun(mode: int, *inputs: Any) -> Any:
        return mode, *constraints(inputs[4]), None

    def objfun(mode: int, *inputs: Any) -> Any:
        return mode, *objective(inputs[1]), None

    e04uc(A, BL, BU, confun, objfun, ISTATE, CJAC, CLAMDA, R, X, *saved[1:])


SOLVES: dict[str, Callable[[Any], None]] = {"e04uf": solve_with_e04uf, "e04uc": solve_with_e04uc}


def time_python(routine: str, rounds: int) -> float:
    saved = e04wb(routine)[:4]
    return 1000 * min(timeit.repeat(lambda: SOLVES[routine](saved), number=1, repeat=rounds))


def time_octave(routine: str, rounds: int) -> tuple[float, int]:
    """Milliseconds for the best solve, and its round trips."""
    command = [sys.executable, "-m", "naglike", "octave", str(OCTAVE_TWIN), routine, str(rounds)]
    run = subprocess.run(command, stdout=subprocess.PIPE, text=True)
    if run.returncode:
        sys.exit(run.returncode)
    seconds, trips = run.stdout.split()
    return 1000 * float(seconds), int(trips)


def row(routine: str, rounds: int) -> list[object]:
    (octave, trips), python = time_octave(routine, rounds), time_python(routine, rounds)
    return [routine, trips, *(f"{ms:.2f}" for ms in (octave, python, (octave - python) / trips))]


def main() -> None:
    parser = command_parser("octave", __doc__)
    parser.add_argument("--rounds", type=positive, default=30, help="solves (default: 30)")
    rounds = parser.parse_args().rounds
    use_one_blas_thread()
    header = ["hs71", "calls", "Octave ms", "Python ms", f"bridge ms a call (target {TARGET:g})"]
    print(markdown_table(header, [row(routine, rounds) for routine in SOLVES]))


if __name__ == "__main__":
    main()
