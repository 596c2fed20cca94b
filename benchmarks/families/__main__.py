"""Solve models written as people write them. Exits 1 if any verdict of naglike's misleads.

Each is run with and without derivatives. Each step of a sequence starts from the last answer, both
cold and warm. Solved is a violation within 1e-5, and f within 1e-4 (1 + |f|) of the reference's or,
unless the model is convex, a first-order residual within 1e-4. A false success is 100 times further
out. A wrong denial calls the model infeasible or unbounded. Points are a geometric mean over the
runs solved.
"""

import sys

from benchmarks.families.catalogue import FAMILIES, MODELS
from benchmarks.families.judge import SOLVERS
from benchmarks.families.tasks import SEEDS, tasks
from benchmarks.processes import use_one_blas_thread
from benchmarks.report import command_parser, positive
from benchmarks.tally import add_run_arguments, has_fault, run_tasks, summary


def main() -> bool:
    parser = command_parser("families", __doc__)
    add, names = parser.add_argument, [*FAMILIES, *MODELS]
    add("--first", type=int, default=0, metavar="SEED", help="default: 0")
    add("--count", type=positive, default=SEEDS, help=f"of seeds for each model (default: {SEEDS})")
    add("--models", nargs="+", choices=names, default=names, metavar="NAME", help=", ".join(names))
    add("--solvers", nargs="+", choices=(*SOLVERS, "slsqp"), default=SOLVERS)
    add_run_arguments(parser)
    args = parser.parse_args()
    use_one_blas_thread()
    chosen = [name for name, (family, _) in MODELS.items() if {name, family} & {*args.models}]
    seeds = range(args.first, args.first + args.count)
    outcomes = run_tasks(tasks(seeds, chosen, args.solvers), args.jobs)
    print(summary(outcomes, args.verbose))
    return has_fault(outcomes)


if __name__ == "__main__":
    sys.exit(main())
