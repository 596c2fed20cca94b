"""Measure how naglike's time and memory grow, and how it behaves in prolonged use. Needs Linux.

sizes      e04uc's time and peak memory against n
majors     the cost of a major iteration on logit, less the callbacks, in matrix-vector products
threads    the time with a BLAS thread for each core, over that with one (less the callbacks)
repeats    the time with an equality row given twice, over that without
fits       e04us's time and peak memory against m
leaks      resident memory across many small solves
interrupt  the longest that Ctrl-C would wait in a long solve, with a row repeated if there is one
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
from benchmarks.probes import Cost, Split
from benchmarks.processes import Failure, run_isolated, use_one_blas_thread
from benchmarks.report import command_parser, markdown_table, positive, progress

K = TypeVar("K")
T = TypeVar("T")
Figures = Mapping[str, Callable[[Cost], float]]

MIB = 2**20
TIME_LIMIT = 1800  # seconds for one measurement
BATCHES = 5
REPEATS_SIZE = 800
LOGITS = models.logit, models.logit_with_rows
MODELS = models.portfolio, models.control, models.box, *LOGITS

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
    for model in MODELS:
        costs = measure(partial(probes.solve_cost, model), args.sizes)
        tables.append(
            cost_table(f"{model.__name__}, n", costs, {**PER_MAJOR, **PER_MINOR, **MEMORY})
        )
    return "\n\n".join(tables)


def majors(args: argparse.Namespace) -> str:
    tables = []
    for model in LOGITS:
        speeds = measure(partial(probes.speed, model, args.rounds), args.sizes)
        rows: list[Sequence[object]] = []
        for rules in ("classic", "adaptive"):
            splits: dict[int, Split] = {n: getattr(speed, rules) for n, speed in speeds.items()}
            times = {n: split.per_major for n, split in splits.items()}
            rows += [
                [f"{rules}: seconds", *(figure(s.seconds) for s in splits.values()), None],
                ["the callbacks' share", *(f"{s.share:.0%}" for s in splits.values()), None],
                ["ms a major", *(figure(1000 * t) for t in times.values()), exponent(times)],
                ["in products", *(figure(t / speeds[n].product) for n, t in times.items()), None],
            ]
        for title, products in {
            "ms a product": {n: speed.product for n, speed in speeds.items()},
            "after the callbacks": {n: speed.cold_product for n, speed in speeds.items()},
        }.items():
            cells = [figure(1000 * t) for t in products.values()]
            rows.append([title, *cells, exponent(products)])
        tables.append(markdown_table([f"{model.__name__}, n", *speeds, "exponent"], rows))
    return "\n\n".join(tables)


def threads(args: argparse.Namespace) -> str:
    rows: list[Sequence[object]] = []
    for model in MODELS:
        times = measure(partial(probes.thread_gain, model, args.rounds), args.sizes)
        ratios = {
            n: f"{many.seconds / one.seconds:.2f} ({many.per_major / one.per_major:.2f})"
            for n, (one, many) in times.items()
        }
        rows.append([model.__name__, *map(ratios.get, args.sizes)])
    gains = measure(partial(probes.fit_thread_gain, args.rounds), args.sizes)
    rows.append(
        ["e04us, m = 5 n", *(f"{gains[n]:.2f}" if n in gains else None for n in args.sizes)]
    )
    return markdown_table(["default threads / one, n", *args.sizes], rows)


def repeats(args: argparse.Namespace) -> str:
    probe = partial(probes.repeated_row, REPEATS_SIZE, args.rounds)
    rows = [
        [model.__name__, figure(plain), figure(repeated), f"{repeated / plain:.2f}"]
        for model, (plain, repeated) in measure(probe, [models.portfolio, LOGITS[1]]).items()
    ]
    return markdown_table([f"n = {REPEATS_SIZE}", "seconds", "a row repeated", "ratio"], rows)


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
    waits = measure(partial(probes.longest_deafness, n), MODELS)
    rows = [[model.__name__, f"{seconds:.2f}"] for model, seconds in waits.items()]
    return markdown_table([f"n = {n}", "longest wait for Ctrl-C, seconds"], rows)


def imports(args: argparse.Namespace) -> str:
    rows = []
    for module in ("numpy", "scipy.linalg", "scipy.optimize", "naglike"):
        seconds, subpackages = min(probes.import_cost(module) for _ in range(5))
        rows.append([module, f"{1000 * seconds:.0f}", ", ".join(subpackages) or None])
    return markdown_table(["import", "milliseconds", "SciPy subpackages loaded"], rows)


PARTS = {
    part.__name__: part
    for part in (sizes, majors, threads, repeats, fits, leaks, interrupt, imports)
}


def main() -> None:
    parser = command_parser("growth", __doc__)
    add = partial(parser.add_argument, help="default: %(default)s")
    add("--parts", nargs="+", choices=PARTS, default=list(PARTS))
    add("--sizes", nargs="+", type=positive, default=[125, 250, 500, 1000, 2000])
    add("--observations", nargs="+", type=positive, default=[10_000, 100_000, 1_000_000])
    add("--rounds", type=positive, default=3)
    add("--solves", type=positive, default=100_000)
    args = parser.parse_args()
    use_one_blas_thread()
    for name in args.parts:
        print(PARTS[name](args), end="\n\n", flush=True)


if __name__ == "__main__":
    main()
