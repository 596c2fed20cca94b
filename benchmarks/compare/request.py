"""What the command asks of a worker."""

from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]
SETS = (
    "convex",
    "families",
    "cutest",
    "disguised",
    "denials",
    "flawed",
    "separable",
    "fitting",
    "nist",
    "published",
    "roots",
)


class Request(NamedTuple):
    set: str
    first_seed: int
    seeds: int
    """These two are the convex set's."""
    every: int
    """Run only one problem or batch in this many."""
    nist: Path | None
    jobs: int
    cache: Path
