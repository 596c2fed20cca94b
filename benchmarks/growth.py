"""Measure how naglike's time and memory grow, and how it behaves in prolonged use. Needs Linux.

sizes      e04uc's time and peak memory against n
fits       e04us's time and peak memory against m
leaks      resident memory across many small solves
interrupt  how long Ctrl-C takes to get through a long solve
imports    the time of `import naglike`, and the SciPy subpackages that it loads

The times a major and a minor iteration are the whole solve's time over each count, so both are
upper bounds. Peak memory includes the caller's arrays and whatever the callbacks allocate; it is
compared with the documented `work` and `r`. An exponent is the slope of a log-log fit over the
three largest sizes.
"""

import argparse
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import TypeVar

import numpy as np
from tqdm import tqdm

from benchmarks import models, probes
from benchmarks.probes import Cost
from benchmarks.processes import Failure, run_isolated, use_one_blas_thread
from benchmarks.report import command_parser, markdown_table, positive, progress

K = TypeVar("K")
T = TypeVar("T")
Figures = Mapping[str, Callable[[Cost], float]]

MIB = 2**20
TIME_LIMIT = 1800  # seconds for one measurement
BATCHES = 5
DELAYS = (0.25, 0.5, 1.0, 2.0, 4.0)

MEMORY: Figures = {
    "peak MiB": lambda cost: cost.peak / MIB,
    "documented MiB": lambda cost: cost.documented / MIB,
    "peak / documented": lambda cost: cost.peak / cost.documented,
}
PER_MAJOR: Figures = {
    "seconds": lambda cost: cost.seconds,
    "majors": lambda cost: cost.majors,
    "ms a major": lambda cost: 1000 * cost.seconds / max(1, cost.majors),
}
PER_MINOR: Figures = {
    "minors": lambda cost: cost.minors,
    "ms a minor": lambda cost: 1000 * cost.seconds / max(1, cost.minors),
}


def measure(probe: Callable[[K], T], cases: Sequence[K]) -> dict[K, T]:
    """Run a probe on each case, in a process of its own. A failure is reported and left out."""
    outcomes = run_isolated({case: partial(probe, case) for case in cases}, 1, TIME_LIMIT)
    results = {}
    for case, outcome in progress(outcomes, len(cases)):
        if isinstance(outcome, Failure):
            tqdm.write(f"No result for {case}: {outcome.reason}")
        else:
            results[case] = outcome
    return results


def figure(value: float) -> str:
    return f"{value:.0f}" if value >= 100 else f"{value:.3g}"


def exponent(values: Mapping[int, float]) -> str | None:
    largest = [size for size in sorted(values)[-3:] if values[size] > 0]
    if len(largest) < 2:
        return None
    return f"{np.polyfit(np.log(largest), np.log([values[s] for s in largest]), 1)[0]:.2f}"


def cost_table(title: str, costs: Mapping[int, Cost], figures: Figures) -> str:
    rows: list[Sequence[object]] = [
        [size, *(figure(f(cost)) for f in figures.values()), cost.status, cost.solved]
        for size, cost in costs.items()
    ]
    slopes = [exponent({size: f(cost) for size, cost in costs.items()}) for f in figures.values()]
    rows.append(["exponent", *slopes, None, None])
    return markdown_table([title, *figures, "exit", "solved"], rows)


def sizes(args: argparse.Namespace) -> str:
    tables = []
    for model in (models.portfolio, models.control, models.box):
        costs = measure(partial(probes.solve_cost, model), args.sizes)
        tables.append(
            cost_table(f"{model.__name__}, n", costs, {**PER_MAJOR, **PER_MINOR, **MEMORY})
        )
    return "\n\n".join(tables)


def fits(args: argparse.Namespace) -> str:
    costs = measure(probes.fit_cost, args.observations)
    return cost_table("e04us, m", costs, {**PER_MAJOR, **MEMORY})


def leaks(args: argparse.Namespace) -> str:
    batch = max(1, args.solves // BATCHES)
    probe = partial(probes.resident_trace, batches=BATCHES, batch_size=batch)
    traces = measure(probe, ["e04uc", "e04uf", "e04wd"])
    header = ["resident MiB after solves", *(batch * (i + 1) for i in range(BATCHES))]
    rows = [[name, *(f"{size / MIB:.2f}" for size in trace)] for name, trace in traces.items()]
    return markdown_table(header, rows)


def interrupt(args: argparse.Namespace) -> str:
    n = max(args.sizes)
    rows = [
        [delay, *((f"{seconds:.3f}" for seconds in result) if result else (None, "finished first"))]
        for delay, result in measure(partial(probes.interrupt, n), DELAYS).items()
    ]
    header = [f"portfolio{n}, Ctrl-C at second", "seconds since a callback", "seconds to stop"]
    return markdown_table(header, rows)


def imports(args: argparse.Namespace) -> str:
    rows = []
    for module in ("numpy", "scipy.linalg", "scipy.optimize", "naglike"):
        seconds, subpackages = min(probes.import_cost(module) for _ in range(5))
        rows.append([module, f"{1000 * seconds:.0f}", ", ".join(subpackages) or None])
    return markdown_table(["import", "milliseconds", "SciPy subpackages loaded"], rows)


PARTS = {part.__name__: part for part in (sizes, fits, leaks, interrupt, imports)}


def main() -> None:
    parser = command_parser("growth", __doc__)
    add = partial(parser.add_argument, help="default: %(default)s")
    add("--parts", nargs="+", choices=PARTS, default=list(PARTS))
    add("--sizes", nargs="+", type=positive, default=[125, 250, 500, 1000, 2000])
    add("--observations", nargs="+", type=positive, default=[10_000, 100_000, 1_000_000])
    add("--solves", type=positive, default=100_000)
    args = parser.parse_args()
    use_one_blas_thread()
    for name in args.parts:
        print(PARTS[name](args), end="\n\n", flush=True)


if __name__ == "__main__":
    main()
