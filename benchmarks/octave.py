"""Time what the Octave bridge adds to each call.

The same work runs in Octave and in Python. The cost of a call is the difference between the best
times, over the number of calls. For e04uc those are its callbacks and the call itself, and the cost
includes evaluating the functions in Octave. So a callback is timed on a quartic that is cheap and
takes many, as well as on Hock-Schittkowski 71, which takes few. Option calls are timed as a loop of
solves repeats them, which needs no round trip, and with new values.

With --against, another installation of naglike takes turns with this one, and each cost is also
given as a share of that one's.
"""

import os
import sys
from contextlib import ExitStack
from itertools import product
from pathlib import Path
from subprocess import PIPE, Popen

import numpy as np

from benchmarks.processes import use_one_blas_thread
from benchmarks.report import command_parser, markdown_table, positive, progress

TWINS = Path(__file__).with_name("octave_hs71")
TASKS = [
    "a callback, on the quartic",
    "a callback, on hs71",
    "an option call, repeated",
    "an option call, new",
    "a call of e04uf, on hs71",
]


class Bridge:
    """One installation's Octave and Python, kept running so that bridges can take short turns."""

    def __init__(self, stack: ExitStack, python: str, transport: str) -> None:
        environment = {**os.environ, "NAGLIKE_TRANSPORT": transport}
        self.twins = [
            stack.enter_context(
                Popen([python, "-P", *words], stdin=PIPE, stdout=PIPE, bufsize=0, env=environment)
            )
            for words in (["-m", "naglike", "octave", f"{TWINS}.m"], [f"{TWINS}.py"])
        ]
        self.best = np.full((len(TASKS), 2), np.inf)

    def take_turn(self, task: int) -> None:
        (octave, calls), (python,) = (time_task(twin, task) for twin in self.twins)
        self.best[task] = np.minimum(self.best[task], [octave / calls, python / calls])

    def milliseconds(self, task: int) -> float:
        octave, python = self.best[task]
        return 1000 * float(octave - python)


def time_task(twin: Popen[bytes], task: int) -> list[float]:
    assert twin.stdin and twin.stdout
    twin.stdin.write(b"%d" % task)
    if not (figures := twin.stdout.readline().split()):
        sys.exit(twin.wait())
    return list(map(float, figures))


def describe(bridge: Bridge, other: Bridge | None, task: int) -> str:
    cost = bridge.milliseconds(task)
    return f"{cost:.2f} ({cost / other.milliseconds(task):.0%})" if other else f"{cost:.2f}"


def main() -> None:
    parser = command_parser("octave", __doc__)
    parser.add_argument("--rounds", type=positive, default=60, help="turns (default: 60)")
    parser.add_argument("--against", metavar="PYTHON", help="the other installation's Python")
    arguments = parser.parse_args()
    use_one_blas_thread()
    with ExitStack() as stack:
        bridges = {name: Bridge(stack, sys.executable, name) for name in ("pipes", "java")}
        if arguments.against:
            bridges["other"] = Bridge(stack, arguments.against, "pipes")
        for _ in progress(range(arguments.rounds), arguments.rounds):
            for task, bridge in product(range(len(TASKS)), bridges.values()):
                bridge.take_turn(task)
    rows = [
        [name, *(describe(bridge, bridges.get("other"), task) for bridge in bridges.values())]
        for task, name in enumerate(TASKS)
    ]
    print(markdown_table(["ms for", *bridges], rows))


if __name__ == "__main__":
    main()
