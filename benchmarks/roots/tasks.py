"""The systems, in batches."""

import naglike
from benchmarks.outcome import Outcome
from benchmarks.registry import Selection
from benchmarks.roots.judge import attempt
from benchmarks.roots.systems import draw
from benchmarks.tally import Task, seeded_tasks


def tasks(selection: Selection) -> list[Task]:
    """None, for a naglike from before the root finders."""
    finders = [name for name in selection.solvers if hasattr(naglike, name)]
    return seeded_tasks(_run, selection.seeds, finders)


def _run(seed: int, finder: str) -> Outcome:
    return attempt(draw(seed), finder)
