"""Single measurements of naglike's use of time and memory. Each expects a process to itself.

Memory is resident memory as Linux reports it, so it includes what compiled code allocates.
"""

import io
import os
import re
import signal
import subprocess
import sys
import time
import timeit
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, redirect_stdout
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple, TypeVar

import numpy as np
from threadpoolctl import threadpool_limits

from benchmarks import models
from benchmarks.judge import judge
from benchmarks.problem import Array, Problem
from benchmarks.solvers import load_solver, with_naglike

T = TypeVar("T")

SPIN = 0.2  # seconds in which idle BLAS threads go to sleep
TICK = 0.01  # seconds between signals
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


class Split(NamedTuple):
    """The seconds of one solve, and those of them that its callbacks took."""

    seconds: float
    callbacks: float
    majors: int

    @property
    def share(self) -> float:
        return self.callbacks / self.seconds

    @property
    def per_major(self) -> float:
        return (self.seconds - self.callbacks) / max(1, self.majors)


Timed = TypeVar("Timed", Split, float)


class Speed(NamedTuple):
    """Solves under each set of rules, and the seconds of a product of an n by n matrix.

    `product` is repeated on its own. `cold_product` follows the callbacks, as a solver's must,
    and so finds in the cache only what they have left there.
    """

    classic: Split
    adaptive: Split
    product: float
    cold_product: float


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


def default_threads() -> AbstractContextManager[object]:
    """What BLAS has when nothing is set: a thread for each core."""
    limits: AbstractContextManager[object] = threadpool_limits(os.cpu_count())
    return limits


def split_time(problem: Problem, options: Sequence[str] = ()) -> Split:
    inside = 0.0

    def timed(function: Callable[[Array], T]) -> Callable[[Array], T]:
        def call(x: Array) -> T:
            nonlocal inside
            start = time.perf_counter()
            result = function(x)
            inside += time.perf_counter() - start
            return result

        return call

    watched = replace(
        problem,
        objective=timed(problem.objective),
        gradient=timed(problem.gradient),
        constraints=timed(problem.constraints),
        jacobian=timed(problem.jacobian),
    )
    start = time.perf_counter()
    answer = with_naglike.e04uc(watched, options)
    seconds = time.perf_counter() - start
    if not judge(problem, answer.x).solved(None):
        raise RuntimeError(f"e04uc did not solve {problem.name}: {answer.status}")
    return Split(seconds, inside, answer.iterations or 0)


def best_time(problem: Problem, rounds: int) -> Split:
    return min(split_time(problem) for _ in range(rounds))


def speed(model: Callable[[int], Problem], rounds: int, n: int) -> Speed:
    """The best of each over `rounds`, in which they take turns."""
    problem, matrix = model(n), np.random.default_rng(0).random((n, n))
    x, results = problem.x0, []
    cold = timeit.Timer(lambda: matrix @ x, lambda: (problem.objective(x), problem.gradient(x)))
    for _ in range(rounds):
        product = min(timeit.repeat(lambda: matrix @ x, number=10)) / 10
        cold_product = float(np.median(cold.repeat(15, number=1)))
        adaptive = split_time(problem, ["Method Adaptive"])
        results.append((split_time(problem), adaptive, product, cold_product))
    return Speed(*map(min, zip(*results, strict=True)))


def with_one_thread_and_many(timing: Callable[[], Timed], rounds: int) -> tuple[Timed, Timed]:
    """The best of each, in turns."""
    one, many = [], []
    for _ in range(rounds):
        one.append(timing())
        with default_threads():
            many.append(timing())
        time.sleep(SPIN)
    return min(one), min(many)


def thread_gain(model: Callable[[int], Problem], rounds: int, n: int) -> tuple[Split, Split]:
    return with_one_thread_and_many(partial(split_time, model(n)), rounds)


def fit_thread_gain(rounds: int, n: int) -> float:
    """e04us's time with the default threads, over that with one."""
    timer = timeit.Timer(partial(with_naglike.e04us, models.regression(5 * n, n)))
    one, many = with_one_thread_and_many(partial(timer.timeit, 1), rounds)
    return many / one


def repeated_row(n: int, rounds: int, model: Callable[[int], Problem]) -> tuple[float, float]:
    """Seconds for a model, and for the same with its first equality row given twice."""
    problems = model(n), models.with_repeated_row(model(n))
    times = [[split_time(problem).seconds for problem in problems] for _ in range(rounds)]
    plain, repeated = map(min, zip(*times, strict=True))
    return plain, repeated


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


def longest_deafness(n: int, model: Callable[[int], Problem]) -> float:
    """The longest that Ctrl-C would have waited, anywhere in a whole solve.

    A timer's signals reach their handler just when Ctrl-C would, whoever holds the GIL.
    """
    problem = model(n)
    if problem.nclin:
        problem = models.with_repeated_row(problem)
    heard = [time.perf_counter()]
    signal.signal(signal.SIGALRM, lambda *_: heard.append(time.perf_counter()))
    signal.setitimer(signal.ITIMER_REAL, TICK, TICK)
    with_naglike.e04uc(problem)
    signal.setitimer(signal.ITIMER_REAL, 0)
    return float(np.diff([*heard, time.perf_counter()]).max())


def import_cost(module: str) -> tuple[float, list[str]]:
    """Seconds to import a module in a new interpreter, and the SciPy subpackages that it loads."""
    command = [sys.executable, "-c", IMPORT_SCRIPT.format(module)]
    seconds, *loaded = subprocess.check_output(command, text=True).split()
    public = [name for name in loaded if re.fullmatch(r"scipy\.(?!version)[a-z]\w*", name)]
    return float(seconds), sorted(public)
