"""Finds the first difference between two printouts, and shows it."""

from collections.abc import Iterator
from itertools import zip_longest
from typing import NamedTuple

from . import logs
from .reader import IFAIL, MAJORS, MINORS, PrintoutError
from .records import Cell, Printout, Record, Solve
from .rounding import Tolerance, sizes_in

Pair = tuple[Record | None, Record | None]


class Difference(NamedTuple):
    records: Pair
    column: str | None = None
    """None if one printout lacks the record, or has another in its place."""


def first_difference(old: Printout, new: Printout, tolerance: Tolerance) -> str | None:
    for printout in (old, new):
        if tolerance.solutions_only and not any(solve.ending for solve in printout.solves):
            raise PrintoutError(f"{printout.name} holds a log, but no solution to compare")
    solves = zip_longest(old.solves, new.solves, fillvalue=Solve())
    for number, (first, second) in enumerate(solves, start=1):
        if difference := next(differences(first, second, tolerance), None):
            return "\n".join(describe(difference, number, (old, new), (first, second)))
    return None


def differences(old: Solve, new: Solve, tolerance: Tolerance) -> Iterator[Difference]:
    sizes = sizes_in(old, new)
    for first, second in pairs(old, new, tolerance.solutions_only):
        if not first or not second or not are_alike(first, second):
            yield Difference((first, second))
            continue
        for column in first.cells:
            other = second.cells.get(column)
            if other and not tolerance.accepts(first, column, other, sizes):
                yield Difference((first, second), column)


def pairs(old: Solve, new: Solve, solutions_only: bool) -> Iterator[Pair]:
    """What is to be compared with what, in the order of printing."""
    remarks = {t: (old.remarks[t], new.remarks[t]) for t in old.remarks if t in new.remarks}
    if not solutions_only:
        yield from (pair for title, pair in remarks.items() if title != IFAIL)
        yield from zip_longest(old.path, new.path)
    for title in old.ending | new.ending:
        if not (solutions_only and title in (MAJORS, MINORS)):
            yield old.ending.get(title), new.ending.get(title)
    if IFAIL in remarks:
        yield remarks[IFAIL]
    if not (old.path or old.ending) or not (new.path or new.ending):
        yield next(old.records(), None), next(new.records(), None)


def are_alike(first: Record, second: Record) -> bool:
    """Two logs of one method may show different columns, and are compared on those in common."""
    if first.title == second.title == logs.MAJOR:
        return not {"Major", "Merit Function"} & (first.cells.keys() ^ second.cells.keys())
    if first.title == second.title == logs.MINOR:
        return ("Ninf" in first.cells) == ("Ninf" in second.cells)
    return first.title == second.title and first.cells.keys() == second.cells.keys()


def describe(
    difference: Difference,
    number: int,
    printouts: tuple[Printout, Printout],
    solves: tuple[Solve, Solve],
) -> Iterator[str]:
    (first, second), column = difference
    old, new = printouts
    if first and second and column:
        texts = (record.cells[column].text or "blank" for record in (first, second))
        what = f"{name_of(first)}, column {column}" if len(first.cells) > 1 else first.title
        what += ": {} became {}".format(*texts)
    elif first and second:
        what = f"{name_of(first)} became {name_of(second)}"
        what += ", with other columns" if first.title == second.title else ""
    else:
        present = first or second
        assert present
        what = f"{(new if first else old).name} has no {name_of(present)}"
    yield f"The printouts differ in solve {number}: {what}"
    for printout, record in zip(printouts, difference.records, strict=True):
        if record:
            yield from point_at(printout.name, record, record.cells[column] if column else None)
    for printout, solve, record in zip(printouts, solves, difference.records, strict=True):
        if (line := solve.handover) and (not record or line.number < record.line.number):
            yield f"In {printout.name} the adaptive rules took over at line {line.number}."
    if len(old.solves) != len(new.solves):
        yield f"Solves: {len(old.solves)} in {old.name}, {len(new.solves)} in {new.name}."


def name_of(record: Record) -> str:
    if record.title not in (logs.MAJOR, logs.MINOR):
        return record.title
    return f"{record.title} {record.cells.get('Major', next(iter(record.cells.values()))).text}"


def point_at(name: str, record: Record, cell: Cell | None) -> Iterator[str]:
    yield f"{name}, line {record.line.number}:"
    yield f"  {record.line.text}"
    if cell:
        yield f"  {' ' * cell.start}{'^' * max(len(cell.text), 1)}"
