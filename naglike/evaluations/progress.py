"""The lines on the terminal that show how a solve is going.

Each is written whole and never redrawn, since a model or a worker may print at any moment.
"""

import math
import sys
import time
from contextlib import suppress
from datetime import timedelta
from typing import NamedTuple

SHORTEST_GAP, LONGEST_GAP = 1.0, 60.0  # seconds between lines
LOST = OSError, ValueError, AttributeError  # Standard error has hung up, is closed, or is None.


class Standing(NamedTuple):
    iteration: int
    figures: dict[str, float]
    """Those of the iterate, by name. There are none before the first."""


class Progress:
    def __init__(self) -> None:
        self.began = time.monotonic()
        self.last_time, self.last_iteration = -math.inf, -1

    def is_due(self, standing: Standing) -> bool:
        gap = SHORTEST_GAP if standing.iteration != self.last_iteration else LONGEST_GAP
        return time.monotonic() - self.last_time >= gap

    def show(self, standing: Standing, evaluations: int) -> None:
        self.last_time, self.last_iteration = time.monotonic(), standing.iteration
        fields = [f"iteration {standing.iteration}", f"evaluations {evaluations}"]
        fields += [f"{name} {value:.7g}" for name, value in standing.figures.items()]
        fields.append(str(timedelta(seconds=int(self.last_time - self.began))))
        with suppress(*LOST):
            if sys.stderr.isatty():  # It no longer is, once it has hung up.
                say("  ".join(fields))


def say(line: str) -> None:
    """On standard error, if that is still there."""
    with suppress(*LOST):
        sys.stderr.write(f"{line}\n")
        sys.stderr.flush()
