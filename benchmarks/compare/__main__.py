"""Run the reliability sets on this tree and on earlier commits, and list what is lost or gained.

This tree's benchmark code runs and judges both. Counts are given as before -> now. Points are the
geometric mean of this tree's over the earlier one's, where both solve. Exits 1 if a problem is
lost, or if a false success or a wrong denial is new.

Builds and results are cached. A result is used again only if naglike's files, the set's code and
problems, and the versions of Python, NumPy and SciPy are all the same.
"""

import argparse
import os
import sys
from pathlib import Path

from benchmarks.compare.builds import BuildError, built
from benchmarks.compare.changes import Pair, paired, report
from benchmarks.compare.request import ROOT, Request
from benchmarks.compare.worker import outcomes_of
from benchmarks.processes import use_one_blas_thread
from benchmarks.registry import SETS, Selection, every_set
from benchmarks.report import command_parser, positive
from benchmarks.tally import new_seed


def parse_arguments() -> argparse.Namespace:
    parser = command_parser("compare", __doc__)
    add = parser.add_argument
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "naglike-benchmarks")
    add("commits", nargs="+", metavar="COMMIT", help="or the folder of a built checkout")
    add("--sets", nargs="+", choices=SETS, help="default: all, but nist only with --nist")
    add("--nist", type=Path, metavar="FOLDER", help="where NIST's .dat files are")
    add("--seed", type=int, default=new_seed(), help="the convex set's first (default: a new one)")
    count = len(SETS["convex"].seeds)
    add("--count", type=positive, default=count, help=f"of its seeds (default: {count})")
    add("--every", type=positive, default=1, metavar="N", help="run a sample, of one in N")
    add("--jobs", type=positive, default=1, help="processes at a time (default: 1)")
    add("--cache", type=Path, default=cache, metavar="FOLDER", help=f"default: {cache}")
    args = parser.parse_args()
    args.sets = args.sets or every_set(args.nist)
    if "nist" in args.sets and not (args.nist and args.nist.is_dir()):
        parser.error("the set nist needs --nist, with the folder of NIST's files")
    return args


def compare(args: argparse.Namespace) -> dict[str, dict[str, list[Pair]]]:
    """By commit, and then by set."""
    cache = args.cache.resolve()
    folders = {commit: built(commit, cache) for commit in args.commits}
    results: dict[str, dict[str, list[Pair]]] = {commit: {} for commit in folders}
    for name in args.sets:
        seeds = range(args.seed, args.seed + args.count) if name == "convex" else SETS[name].seeds
        selection = Selection(SETS[name].solvers, seeds, nist=args.nist)
        request = Request(name, selection, args.every, args.jobs, cache)
        now = outcomes_of(ROOT, request)
        for commit, folder in folders.items():
            if before := outcomes_of(folder, request):
                results[commit][name] = paired(before, now)
            else:
                print(f"{commit} has no routine for the set {name}.")
    return results


def main() -> int:
    args = parse_arguments()
    use_one_blas_thread()
    if "convex" in args.sets:
        print(f"The convex set has --seed {args.seed} --count {args.count}.", flush=True)
    try:
        results = compare(args)
    except (BuildError, ImportError, OSError) as error:
        print(error, file=sys.stderr)
        return 2
    for commit, pairs_by_set in results.items():
        print(f"\n## Against {commit}\n\n{report(pairs_by_set)}")
    sets = [pairs for pairs_by_set in results.values() for pairs in pairs_by_set.values()]
    return any(pair.is_worse for pairs in sets for pair in pairs)


if __name__ == "__main__":
    sys.exit(main())
