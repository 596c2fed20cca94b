"""Fit curves and maximise likelihoods, as laboratories and statisticians write them.

Solved is an F within 0.1% of the least. A false success is over 1% above it, at a point from which
SciPy, on the rescaled problem, still gains 1% nearby. Exits 1 if naglike had one.
"""

import sys

from benchmarks.fitting.tasks import FAMILIES, SEEDS, SOLVERS, tasks
from benchmarks.processes import use_one_blas_thread
from benchmarks.report import command_parser, positive
from benchmarks.tally import add_run_arguments, has_fault, new_seed, run_tasks, summary


def main() -> bool:
    parser = command_parser("fitting", __doc__)
    add = parser.add_argument
    add("--first", type=int, default=new_seed(), metavar="SEED", help="default: a new one")
    add("--count", type=positive, default=SEEDS, help=f"default: {SEEDS}")
    add("--families", nargs="+", choices=FAMILIES, default=list(FAMILIES), metavar="NAME")
    add("--solvers", nargs="+", choices=(*SOLVERS, "least_squares", "minuit"), default=SOLVERS)
    add_run_arguments(parser)
    args = parser.parse_args()
    use_one_blas_thread()
    seeds = range(args.first, args.first + args.count)
    outcomes = run_tasks(tasks(seeds, args.families, args.solvers), args.jobs)
    print(summary(outcomes, args.verbose))
    return has_fault(outcomes)


if __name__ == "__main__":
    sys.exit(main())
