"""Solve systems of equations of mixed size. Exits 1 if any success is false.

The error is the largest distance of an unknown from its root, over its size, raised to the root's
multiplicity. Solved is ifail 0 with an error within 1e-5, or 10 xtol if that is more. A false
success is ifail 0 with an error over both 1e-3 and 100 xtol, or where there is no root.
"""

import sys

from benchmarks.processes import use_one_blas_thread
from benchmarks.report import command_parser, positive
from benchmarks.roots.tasks import SEEDS, tasks
from benchmarks.tally import add_run_arguments, has_fault, run_tasks, summary


def main() -> bool:
    parser = command_parser("roots", __doc__)
    parser.add_argument("--first", type=int, default=0, metavar="SEED", help="default: 0")
    parser.add_argument("--count", type=positive, default=SEEDS, help=f"default: {SEEDS}")
    add_run_arguments(parser)
    args = parser.parse_args()
    use_one_blas_thread()
    outcomes = run_tasks(tasks(range(args.first, args.first + args.count)), args.jobs)
    print(summary(outcomes, args.verbose))
    return has_fault(outcomes)


if __name__ == "__main__":
    sys.exit(main())
