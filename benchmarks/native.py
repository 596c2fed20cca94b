"""Time what the shared library adds to each callback, on Hock-Schittkowski 71.

A C program and naglike.fortran take turns at the same solve. Python's time leaves out that spent
inside its own functions, and its arrays need no conversion. The cost of a callback is the
difference between the best times, over the number of callbacks; for e04ufa, of returns for a value.
"""

import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter
from typing import Any

import numpy as np

from benchmarks.models import hs71
from benchmarks.processes import use_one_blas_thread
from benchmarks.report import command_parser, markdown_table, positive
from naglike import e04wb, fortran

TARGET = 25.0  # microseconds a callback
HS71 = hs71()
A, BL, BU, X = HS71.a, HS71.lower, HS71.upper, HS71.x0
C_TWIN = Path(__file__).with_name("native_hs71.c")


class Functions:
    """They count their calls and their own time."""

    calls, seconds = 0, 0.0

    def objfun(self, mode: int, n: int, x: Any, objf: float, objgrd: Any, *_: Any) -> Any:
        start = perf_counter()
        objf, objgrd[:] = HS71.objective(x), HS71.gradient(x)
        self.calls, self.seconds = self.calls + 1, self.seconds + perf_counter() - start
        return mode, objf

    def confun(self, mode: int, *inputs: Any) -> int:
        start = perf_counter()
        x, c, cjac = inputs[4:7]
        c[:], cjac[:] = HS71.constraints(x), HS71.jacobian(x)
        self.calls, self.seconds = self.calls + 1, self.seconds + perf_counter() - start
        return mode


def time_python(routine: str) -> tuple[float, int]:
    user, (cwsav, lwsav, iwsav, rwsav, _) = Functions(), e04wb(routine)
    x, c, cjac, objgrd, r = X.copy(), np.zeros(2), np.zeros((2, 4)), np.zeros(4), np.zeros((4, 4))
    istate, needc, clamda = np.zeros(7, np.int64), np.zeros(2, np.int64), np.zeros(7)
    iwork, work, irevcm, objf = np.zeros(17, np.int64), np.zeros(192), 0, 0.0
    start = perf_counter()
    if routine == "e04uca":
        fortran.e04uca(
            4, 1, 2, 1, 2, 4, A, BL, BU, user.confun, user.objfun, 0, istate, c, cjac, clamda, objf,
            objgrd, r, x, iwork, 17, work, 192, None, None, lwsav, iwsav, rwsav, 0,
        )  # fmt: skip
    while routine == "e04ufa":
        irevcm, _, objf, _ = fortran.e04ufa(
            irevcm, 4, 1, 2, 1, 2, 4, A, BL, BU, 0, istate, c, cjac, clamda, objf, objgrd, r, x,
            needc, iwork, 17, work, 192, cwsav, lwsav, iwsav, rwsav, 0,
        )  # fmt: skip
        if irevcm == 0:
            break
        if irevcm <= 3:
            _, objf = user.objfun(2, 4, x, objf, objgrd)
        else:
            user.confun(2, 2, 4, 2, needc, x, c, cjac)
    return perf_counter() - start - user.seconds, user.calls


def time_c(twin: "subprocess.Popen[str]", routine: str) -> tuple[float, int]:
    assert twin.stdin and twin.stdout
    print(routine, file=twin.stdin, flush=True)
    seconds, calls = twin.stdout.readline().split()
    return float(seconds), int(calls)


def row(twin: "subprocess.Popen[str]", routine: str, rounds: int) -> list[object]:
    turns = [(time_c(twin, routine), time_python(routine)) for _ in range(rounds)]
    (c, calls), (python, python_calls) = map(min, zip(*turns, strict=True))
    if calls != python_calls:
        sys.exit(f"{routine} made {calls} callbacks from C, but {python_calls} from Python")
    return [routine, calls, *(f"{1e6 * s:.0f}" for s in (c, python, (c - python) / calls))]


def compile_twin(program: Path) -> None:
    flags = subprocess.run([sys.executable, "-m", "naglike", "flags"], stdout=subprocess.PIPE)
    if flags.returncode:
        sys.exit(flags.returncode)
    subprocess.run(["gcc", "-O2", C_TWIN, *flags.stdout.split(), "-o", program], check=True)


def time_start(program: Path) -> float:
    start = perf_counter()
    subprocess.run(program, input=b"e04uca", stdout=subprocess.DEVNULL, check=True)
    return perf_counter() - start


def main() -> None:
    parser = command_parser("native", __doc__)
    parser.add_argument("--rounds", type=positive, default=500, help="solves (default: 500)")
    rounds = parser.parse_args().rounds
    use_one_blas_thread()
    with TemporaryDirectory() as folder:
        program, pipe = Path(folder, "twin"), subprocess.PIPE
        compile_twin(program)
        with subprocess.Popen(program, stdin=pipe, stdout=pipe, text=True) as twin:
            rows = [row(twin, routine, rounds) for routine in ("e04uca", "e04ufa")]
        whole_run = min(time_start(program) for _ in range(3))
    header = ["hs71", "callbacks", "C µs", "Python µs", f"µs a callback (target {TARGET:g})"]
    print(markdown_table(header, rows))
    print(f"\nA program that starts, solves it once and ends takes {whole_run:.2f} s.")


if __name__ == "__main__":
    main()
