"""What the command asks of a worker."""

from pathlib import Path
from typing import NamedTuple

from benchmarks.registry import Selection

ROOT = Path(__file__).resolve().parents[2]


class Request(NamedTuple):
    set: str
    selection: Selection
    every: int
    """Run only one problem or batch in this many."""
    jobs: int
    cache: Path
