"""Solve convex problems whose answers are known. Exits 1 if any verdict of naglike's misleads.

Each answer is judged in clean units. Solved is a violation within 1e-5, and f within 1e-4 (1 + |f|)
of the least. A false success has a violation over 1e-3, or f over 1e-2 (1 + |f|) too high. A wrong
denial calls the problem infeasible or unbounded. Points are a geometric mean over the runs solved.
"""

import io
import sys
from collections import Counter
from contextlib import redirect_stdout

from benchmarks.convex.cases import draw
from benchmarks.convex.judge import CLEAN_UNITS, OTHER_UNITS, attempt
from benchmarks.convex.tasks import tasks
from benchmarks.processes import use_one_blas_thread
from benchmarks.report import command_parser, positive
from benchmarks.solvers.by_name import FRONT_DOORS
from benchmarks.tally import add_run_arguments, has_fault, new_seed, run_tasks, summary

HAND_OVER = "Adaptive rules take over: "


def hand_overs(seeds: range, only_clean: bool) -> str:
    """The share of e04uc's solves that leave the classic rules, and why, as its printout says."""
    tried, causes = Counter[str](), {CLEAN_UNITS: Counter[str](), OTHER_UNITS: Counter[str]()}
    for case in map(draw, seeds):
        if case.has_clean_units or not only_clean:
            with redirect_stdout(io.StringIO()) as printout:
                group = attempt(case, "e04uc", ["Major Print Level = 1"]).group
            tried[group] += 1
            causes[group].update(printout.getvalue().partition(HAND_OVER)[2].splitlines()[:1])
    lines = []
    for group, count in sorted(tried.items()):
        total = causes[group].total()
        lines.append(f"- In {group}, e04uc hands over {total} of {count} ({total / count:.0%})")
        lines += [f"  - {times}: {cause}" for cause, times in causes[group].most_common()]
    return "\n".join(lines)


def main() -> bool:
    parser = command_parser("convex", __doc__)
    add, solvers = parser.add_argument, (*FRONT_DOORS, "slsqp")
    add("--first", type=int, default=new_seed(), metavar="SEED", help="default: a new one")
    add("--count", type=positive, default=600, help="of seeds (default: 600)")
    add("--clean", action="store_true", help="only the problems in clean units")
    add("--solvers", nargs="+", choices=solvers, default=FRONT_DOORS, help="default: naglike's")
    add("--hand-overs", action="store_true", help="also say how often the classic rules give way")
    add_run_arguments(parser)
    args = parser.parse_args()
    use_one_blas_thread()
    seeds = range(args.first, args.first + args.count)
    outcomes = run_tasks(tasks(seeds, args.solvers, args.clean), args.jobs)
    print(f"Seeds {seeds[0]} to {seeds[-1]}", summary(outcomes, args.verbose), sep="\n\n")
    if args.hand_overs:
        print("", hand_overs(seeds, args.clean), sep="\n")
    return has_fault(outcomes)


if __name__ == "__main__":
    sys.exit(main())
