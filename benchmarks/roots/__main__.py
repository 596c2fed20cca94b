"""Solve systems of equations of mixed size. Exits 1 if any success is false.

The error is the largest distance of an unknown from its root, over its size, raised to the root's
multiplicity. Solved is ifail 0 with an error within 1e-5, or 10 xtol if that is more. A false
success is ifail 0 with an error over both 1e-3 and 100 xtol, or where there is no root.
"""

import sys

from benchmarks.roots.tasks import SEEDS, tasks
from benchmarks.tally import run_command

if __name__ == "__main__":
    sys.exit(run_command("roots", __doc__, tasks, SEEDS))
