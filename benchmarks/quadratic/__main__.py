"""Verdicts and times on a folder of problems, as docs/contributing/qp-benchmarks.md describes."""

import argparse
import math
import time
import warnings
from pathlib import Path
from statistics import geometric_mean

from naglike import NagWarning

from ..processes import use_one_blas_thread
from .problems import SETS, Problem, is_right, load
from .solvers import SOLVERS, Solve, call_naglike

ROUNDS, ROUND_SECONDS = 4, 0.005


def least_time(solve: Solve) -> float:
    least, end = math.inf, time.process_time() + ROUND_SECONDS
    while (start := time.process_time()) < end or least == math.inf:
        solve()
        least = min(least, time.process_time() - start)
    return least


def times_of(problem: Problem, names: list[str]) -> dict[str, float]:
    """Of the solvers that get it right. They take turns, so a busy machine slows all alike."""
    solves = {name: SOLVERS[name](problem) for name in names}
    times = {name: math.inf for name, solve in solves.items() if is_right(problem, solve())}
    for _ in range(ROUNDS):
        for name in times:
            times[name] = min(times[name], least_time(solves[name]))
    return times


def summarise(title: str, problems: list[Problem], names: list[str], verbose: bool) -> None:
    results = [times_of(problem, names) for problem in problems]
    for problem, times in zip(problems if verbose else [], results, strict=False):
        print(f"{problem.name:12}", *(f"{1e3 * times.get(n, math.nan):9.3f}" for n in names))
    answers = [(p, call_naglike(p)()) for p in problems]
    warm = sum(call_naglike(p, answer)().iter for p, answer in answers if answer.ifail <= 1)
    print(f"{title}: {len(problems)} problems; {warm} iterations in warm starts from the answers")
    for name in names:
        right = [times[name] for times in results if name in times]
        ratios = [t["naglike"] / t[name] for t in results if {"naglike", name} <= t.keys()]
        if ratios:
            print(
                f"  {name:8}{len(right):3} right {1e3 * geometric_mean(right):8.3f} ms;"
                f" ours takes {geometric_mean(ratios):.2f} times as long"
            )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--sets", nargs="+", choices=SETS, default=SETS)
    parser.add_argument("--peers", nargs="*", choices=[*SOLVERS][1:], default=[*SOLVERS][1:])
    parser.add_argument("--verbose", action="store_true", help="give each problem's milliseconds")
    args = parser.parse_args()
    use_one_blas_thread()
    warnings.simplefilter("ignore", NagWarning)
    for title in args.sets:
        problems = list(load(args.folder / f"{title}.npz"))
        summarise(title, problems, ["naglike", *args.peers], args.verbose)


if __name__ == "__main__":
    main()
