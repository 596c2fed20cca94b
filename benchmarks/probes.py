"""Single measurements of naglike's use of time and memory. Each expects a process to itself.

Memory is resident memory as Linux reports it, so it includes what compiled code allocates.
"""

import io
import re
import signal
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import redirect_stdout
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from benchmarks import models
from benchmarks.judge import judge
from benchmarks.problem import Array, Problem
from benchmarks.solvers import load_solver, with_naglike

DOUBLE = 8  # bytes
WARM_UP_SIZE = 20
ITERATION_COUNTS = re.compile(r"after\s+(\d+) major iterations,\s+(\d+) minor iterations")
IMPORT_SCRIPT = """
import sys, time
start = time.perf_counter()
import {}
print(time.perf_counter() - start, *sys.modules)
"""


class Cost(NamedTuple):
    """The cost of one solve. `peak` and `documented` are in bytes."""

    seconds: float
    peak: int
    documented: int
    status: str
    solved: bool
    majors: int
    minors: int = 0


class Interruption(NamedTuple):
    """Seconds from the last callback to the signal, and from the signal to the caller."""

    busy_for: float
    latency: float


def memory(field: str = "VmRSS") -> int:
    """Resident bytes: now, or at their peak for VmHWM."""
    return 1024 * int(Path("/proc/self/status").read_text().split(f"{field}:")[1].split()[0])


class Meter:
    """The time that a block takes, and how far it raises resident memory at its peak."""

    def __enter__(self) -> "Meter":
        Path("/proc/self/clear_refs").write_text("5")  # forget the earlier peak
        self._resident, self._start = memory(), time.perf_counter()
        return self

    def __exit__(self, *_: object) -> None:
        self.seconds = time.perf_counter() - self._start
        self.peak = memory("VmHWM") - self._resident


def solve_cost(model: Callable[[int], Problem], n: int) -> Cost:
    """One e04uc solve. Only its printout gives the total of minor iterations."""
    problem, options = model(n), ["Major Print Level = 5"]
    with redirect_stdout(io.StringIO()) as printout:
        with_naglike.e04uc(model(WARM_UP_SIZE), options)
        with Meter() as meter:
            answer = with_naglike.e04uc(problem, options)
    majors, minors = map(int, ITERATION_COUNTS.findall(printout.getvalue())[-1])
    doubles = with_naglike.work_length(problem.n, problem.nclin, problem.ncnln) + problem.n**2
    solved = judge(problem, answer.x).solved(None)
    return Cost(meter.seconds, meter.peak, DOUBLE * doubles, answer.status, solved, majors, minors)


def fit_cost(m: int) -> Cost:
    """One e04us solve, against its documented work and r."""
    fit = models.regression(m)
    with_naglike.e04us(models.regression(WARM_UP_SIZE))
    with Meter() as meter:
        answer = with_naglike.e04us(fit)
    n = fit.x0.size
    documented = DOUBLE * (20 * n + m * (n + 3) + n * n)
    solved = judge(fit.as_problem(), answer.x).solved(None)
    return Cost(
        meter.seconds, meter.peak, documented, answer.status, solved, answer.iterations or 0
    )


def resident_trace(solver: str, batches: int, batch_size: int) -> list[int]:
    """Resident bytes after each batch of small solves."""
    solve, problem = load_solver(solver), models.hs71()
    trace = []
    for _ in range(batches):
        for _ in range(batch_size):
            solve(problem)
        trace.append(memory())
    return trace


def interrupt(n: int, delay: float) -> Interruption | None:
    """Interrupt a large solve after `delay` seconds. None if it finishes first.

    A timer's signal runs Ctrl-C's handler. Unlike a thread's, it is on time whoever holds the GIL.
    """
    problem, callbacks = models.portfolio(n), [time.perf_counter()]

    def gradient(x: Array) -> Array:
        callbacks.append(time.perf_counter())
        return problem.gradient(x)

    signal.signal(signal.SIGALRM, signal.default_int_handler)
    due = time.perf_counter() + delay
    try:
        signal.setitimer(signal.ITIMER_REAL, delay)
        with_naglike.e04uc(replace(problem, gradient=gradient))
        signal.setitimer(signal.ITIMER_REAL, 0)
    except KeyboardInterrupt:
        return Interruption(due - callbacks[-1], time.perf_counter() - due)
    return None


def import_cost(module: str) -> tuple[float, list[str]]:
    """Seconds to import a module in a new interpreter, and the SciPy subpackages that it loads."""
    command = [sys.executable, "-c", IMPORT_SCRIPT.format(module)]
    seconds, *loaded = subprocess.check_output(command, text=True).split()
    public = [name for name in loaded if re.fullmatch(r"scipy\.(?!version)[a-z]\w*", name)]
    return float(seconds), sorted(public)
