"""Says what two printouts agree on, and what was not compared."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby

from .comparison import Comparison, Match
from .logs import MAJOR, name_of
from .reader import EXIT
from .records import Record, Solve


def agreement(comparison: Comparison) -> str:
    """For a comparison that found no difference."""
    old, new, matches = comparison.old, comparison.new, [*comparison.matches()]
    solves_by_coverage = defaultdict(list)
    for match in matches:
        solves_by_coverage[coverage(comparison, match)].append(match.number)
    others = set(range(1, len(new.solves) + 1)) - {match.number for match in matches}
    is_partial = old.is_bare or others or any(left for _, left in solves_by_coverage)
    what = "solutions" if comparison.tolerance.solutions_only else "printouts"
    count = f"{len(matches)} solve{'s' * (len(matches) > 1)}"
    if not is_partial:
        return f"The {what} agree ({count})."
    lines = [f"The {what} agree in what both have ({count})."]
    for (compared, left), numbers in solves_by_coverage.items():
        where = f" in {numbered('solve', numbers)}" if len(new.solves) > 1 else ""
        lines += [f"Compared{where}: {compared or 'nothing'}."]
        lines += [f"Not compared{where}: {left}."] if left else []
    lines += [f"Not compared: {numbered('solve', others)} of {new.name}."] if others else []
    return "\n".join(lines)


def coverage(comparison: Comparison, match: Match) -> tuple[str, str]:
    """What was compared, and what was not."""
    compared: list[Record] = []
    left: list[Record] = []
    columns = {found.column: None for found in comparison.mismatches_in(match) if found.column}
    for first, second in comparison.pairs_in(match):
        if first and second:
            compared.append(second)
            shared = first.cells.keys() & second.cells.keys()
            columns |= {name: None for name in first.cells | second.cells if name not in shared}
        else:
            left += filter(None, (first, second))
    lone = [f"column{'s' * (len(columns) > 1)} {', '.join(columns)}"] if columns else []
    return "; ".join(listed(compared, match.new)), "; ".join((*listed(left, match.new), *lone))


def listed(records: list[Record], solve: Solve) -> Iterator[str]:
    """Rows and major iterations go by their numbers. What lies between those is only counted."""
    asides = {id(record) for record in solve.path if record.title != MAJOR}
    numbers: defaultdict[str, list[int]] = defaultdict(list)
    for record in records:
        if record.title == EXIT:
            numbers[f"{EXIT} ({record.cells['message'].text})"] = []
        elif id(record) not in asides:
            found = re.fullmatch(r"(.*?)(?: (\d+))?", name_of(record))
            assert found
            numbers[found[1]] += [int(found[2])] if found[2] else []
    yield from (numbered(noun, found) if found else noun for noun, found in numbers.items())
    if count := sum(id(record) in asides for record in records):
        yield f"{count} line{'s' * (count > 1)} of minor iterations, vectors and the like"


def numbered(noun: str, numbers: Iterable[int]) -> str:
    """As in "variables 1 to 3, 7"."""
    ordered = sorted(set(numbers))
    runs = ([n for _, n in run] for _, run in groupby(enumerate(ordered), lambda p: p[1] - p[0]))
    spans = (f"{run[0]} to {run[-1]}" if run[1:] else str(run[0]) for run in runs)
    return f"{noun}{'s' * (len(ordered) > 1)} {', '.join(spans)}"
