"""The line on the terminal that shows how a solve is going."""

import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from typing import NamedTuple

ERASE_REST = "\x1b[K"


class Standing(NamedTuple):
    iteration: int
    figures: dict[str, float]
    """Those of the iterate, by name. There are none before the first."""


def is_terminal() -> bool:
    return sys.stderr is not None and sys.stderr.isatty()


class Progress:
    def __init__(self) -> None:
        self.began = time.monotonic()

    def line(self, standing: Standing, evaluations: int) -> str:
        fields = [f"iteration {standing.iteration}", f"evaluations {evaluations}"]
        fields += [f"{name} {value:.7g}" for name, value in standing.figures.items()]
        fields.append(str(timedelta(seconds=int(time.monotonic() - self.began))))
        return "  ".join(fields)[: shutil.get_terminal_size().columns - 1]

    @contextmanager
    def showing(self, standing: Standing, evaluations: int) -> Iterator[None]:
        """The line is there only while the solver waits, so a printout never runs into it."""
        show(f"{self.line(standing, evaluations)}{ERASE_REST}\r")
        try:
            yield
        finally:
            show(ERASE_REST)

    def finish(self, standing: Standing, evaluations: int) -> None:
        show(f"{self.line(standing, evaluations)}\n")


def show(text: str) -> None:
    sys.stderr.write(text)
    sys.stderr.flush()
