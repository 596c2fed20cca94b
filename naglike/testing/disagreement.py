"""Shows the first difference, and says how near two solutions come."""

from collections.abc import Iterator

from .comparison import Comparison, Difference
from .leeway import least_tolerance
from .logs import name_of
from .reader import OBJECTIVE
from .records import Cell, Record


def disagreement(comparison: Comparison) -> str | None:
    if not (difference := next(comparison.differences(), None)):
        return None
    lines = [*describe(comparison, difference)]
    if comparison.tolerance.solutions_only and difference.column:
        lines += nearness(comparison, difference)
    return "\n".join(lines)


def describe(comparison: Comparison, difference: Difference) -> Iterator[str]:
    (number, *solves), records, column, _ = difference
    old, new = printouts = comparison.old, comparison.new
    yield f"The printouts differ in solve {number}: {in_words(comparison, difference)}"
    for printout, record in zip(printouts, records, strict=True):
        if record:
            yield from point_at(printout.name, record, record.cells[column] if column else None)
    for printout, solve, record in zip(printouts, solves, records, strict=True):
        if (line := solve.handover) and (not record or line.number < record.line.number):
            yield f"In {printout.name} the adaptive rules took over at line {line.number}."
    if len(old.solves) != len(new.solves):
        yield f"Solves: {len(old.solves)} in {old.name}, {len(new.solves)} in {new.name}."
    if len(old.solves) < len(new.solves) and not comparison.from_solve:
        yield f"If {old.name} has only some of them, --from-solve N says which is its first."


def in_words(comparison: Comparison, difference: Difference) -> str:
    (first, second), column = difference.records, difference.column
    if first and second and column:
        texts = (record.cells[column].text or "blank" for record in (first, second))
        what = f"{name_of(first)}, column {column}" if len(first.cells) > 1 else first.title
        return what + ": {} became {}".format(*texts)
    if first and second:
        return f"{name_of(first)} has other columns"
    present = first or second
    assert present
    return f"{(comparison.new if first else comparison.old).name} has no {name_of(present)}"


def point_at(name: str, record: Record, cell: Cell | None) -> Iterator[str]:
    yield f"{name}, line {record.line.number}:"
    yield f"  {record.line.text}"
    if cell:
        yield f"  {' ' * cell.start}{'^' * max(len(cell.text), 1)}"


def nearness(comparison: Comparison, shown: Difference) -> Iterator[str]:
    differences = [*comparison.differences()]
    if all(OBJECTIVE in m.old.ending and OBJECTIVE in m.new.ending for m in comparison.matches()):
        titles = {record.title for found in differences for record in found.records if record}
        yield f"The objectives {'differ' if OBJECTIVE in titles else 'agree'}."
    least = least_tolerance(comparison, differences)
    if not isinstance(least, Difference):
        switches = [f"--rtol {least.rtol:g}"] if least.rtol else []
        switches += [f"--atol {least.atol:g}"] if least.atol is not None else []
        yield f"The least tolerance that would pass is {' '.join(switches)}."
    elif least != shown:
        where = f"in solve {least.match.number}, {in_words(comparison, least)}"
        yield f"No tolerance would do: {where}."
