"""Run reliability sets, and count what each solver solves and how often its verdict misleads.

Points are the distinct points at which any function was evaluated, as a geometric mean over the
runs solved. Exits 1 if a verdict of naglike's misleads, except in the set flawed, or is missing.
"""

import argparse
import sys
from pathlib import Path

from benchmarks.outcome import Outcome
from benchmarks.processes import use_one_blas_thread
from benchmarks.registry import SETS, Selection, SelectionError, Set, every_set
from benchmarks.report import command_parser, positive
from benchmarks.tally import TIME_LIMIT, has_fault, listing, new_seed, run_tasks


def make_parser() -> argparse.ArgumentParser:
    sets = [f"  {name:10} {entry.about}" for name, entry in SETS.items()]
    parser = command_parser("", "\n".join([__doc__, "sets:", *sets]))
    add = parser.add_argument
    add("sets", nargs="+", choices=[*SETS, "all"], metavar="SET", help="one of those, or all")
    add("--solvers", nargs="+", metavar="NAME", help="default: naglike's")
    add("--peers", action="store_true", help="run the other projects' solvers too")
    add("--problems", nargs="+", default=(), metavar="NAME", help="or groups (default: all)")
    add("--first", type=first_seed, metavar="SEED", help="a number, or new (default: the docs')")
    add("--count", type=positive, help="of seeds (default: the docs')")
    add("--nist", type=Path, metavar="FOLDER", help="where NIST's .dat files are")
    add("--hand-overs", action="store_true", help="how often the classic rules give way, on convex")
    add("--jobs", type=positive, default=1, help="processes at a time (default: 1)")
    add("--time-limit", type=positive, default=TIME_LIMIT, help="of a process (%(default)s s)")
    add("-v", "--verbose", action="count", default=0, help="list the unsolved runs; twice, all")
    add("--output", type=Path, metavar="FOLDER", help="write each table and performance profile")
    return parser


def first_seed(text: str) -> int:
    return new_seed() if text == "new" else int(text)


def selection(entry: Set, args: argparse.Namespace) -> Selection:
    seeds = entry.published_seeds or entry.seeds
    if seeds:
        first = seeds.start if args.first is None else args.first
        seeds = range(first, first + (args.count or len(seeds)))
    solvers = dict.fromkeys([*(args.solvers or entry.solvers), *entry.peers * args.peers])
    return Selection(list(solvers), seeds, args.problems, args.nist)


def write_files(name: str, outcomes: list[Outcome], folder: Path) -> None:
    from benchmarks import performance_profile  # Matplotlib is slow to import

    folder.mkdir(parents=True, exist_ok=True)
    (folder / f"{name}.md").write_text(SETS[name].table(outcomes) + "\n")
    performance_profile.draw(outcomes, folder / f"{name}.png")


def report(name: str, chosen: Selection, outcomes: list[Outcome], args: argparse.Namespace) -> str:
    seeds = f", seeds {chosen.seeds[0]} to {chosen.seeds[-1]}" if chosen.seeds else ""
    parts = [f"## {name}{seeds}", listing(outcomes, args.verbose), SETS[name].table(outcomes)]
    if args.hand_overs and name == "convex":
        from benchmarks.convex.hand_overs import hand_overs

        parts.append(hand_overs(chosen))
    return "\n\n".join(filter(None, parts))


def main() -> bool:
    parser = make_parser()
    args = parser.parse_args()
    use_one_blas_thread()
    plans = []
    for name in every_set(args.nist) if "all" in args.sets else args.sets:
        chosen = selection(SETS[name], args)
        try:
            plans.append((name, chosen, SETS[name].tasks(chosen)))
        except (SelectionError, ImportError, OSError) as error:
            parser.error(f"the set {name}: {error}")
    is_faulty = False
    for name, chosen, tasks in plans:
        outcomes = run_tasks(tasks, args.jobs, name, args.time_limit)
        print(report(name, chosen, outcomes, args), end="\n\n", flush=True)
        if args.output:
            write_files(name, outcomes, args.output)
        is_faulty |= has_fault(outcomes, SETS[name].may_mislead)
    return is_faulty


if __name__ == "__main__":
    sys.exit(main())
