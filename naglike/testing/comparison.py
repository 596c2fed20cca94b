"""Finds where two printouts differ, and what only the new one has."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain, zip_longest
from numbers import Integral
from typing import NamedTuple

from . import logs
from .pairing import Pair, pairs
from .reader import MAJORS, MINORS, PrintoutError
from .records import Printout, Record, Solve
from .rounding import Tolerance, sizes_in
from .sources import Text, read
from .tables import ROW, VARIABLE, is_table_row


class Match(NamedTuple):
    """An old solve and the new one that it is held against. One that is lacking is empty."""

    number: int
    old: Solve
    new: Solve


class Difference(NamedTuple):
    match: Match
    records: Pair
    column: str | None = None
    """None if one printout lacks the record, or has another in its place."""
    is_omission: bool = False
    """It is no more than an excerpt would leave out."""


@dataclass(frozen=True)
class Comparison:
    old: Printout
    new: Printout
    tolerance: Tolerance
    allows_excerpt: bool
    from_solve: int | None

    def matches(self) -> Iterator[Match]:
        """The new solves beyond the old are among them, unless the old are known to be a part."""
        old, start = self.old.solves, self.from_solve or 1
        new = self.new.solves[start - 1 :]
        if self.from_solve or (self.allows_excerpt and breaks_off(old, new)):
            new = new[: len(old)]
        for number, solves in enumerate(zip_longest(old, new, fillvalue=Solve()), start):
            yield Match(number, *solves)

    def pairs_in(self, match: Match) -> Iterator[Pair]:
        return pairs(match.old, match.new, self.tolerance.solutions_only)

    def differences(self) -> Iterator[Difference]:
        for match in self.matches():
            for difference in self.mismatches_in(match):
                if not (self.allows_excerpt and difference.is_omission):
                    yield difference

    def mismatches_in(self, match: Match) -> Iterator[Difference]:
        """With the omissions, whether or not they are allowed."""
        _, old, new = match
        openings = next(old.records(), None), next(new.records(), None)
        if not all(openings):
            yield Difference(match, openings)
            return
        sizes, unplaced = sizes_in(old, new), rows_without_a_place(old, new)
        for pair in self.pairs_in(match):
            first, second = pair
            if not first or not second or not are_alike(first, second):
                yield Difference(match, pair, is_omission=not first or first.title in unplaced)
                continue
            # The bounds help to judge a value, whichever record has them.
            fullest = first._replace(cells=second.cells | first.cells)
            for column, cell in first.cells.items():
                other = second.cells.get(column)
                if other and not self.tolerance.accepts(fullest, column, other, sizes):
                    is_cut_off = is_table_row(first) and column != "Key" and not cell.text
                    yield Difference(match, pair, column, is_omission=is_cut_off)
            if is_table_row(first) and first.cells.keys() != second.cells.keys():
                yield Difference(match, pair, is_omission=True)


def compare(
    old: Text, new: Text, tolerance: Tolerance, allows_excerpt: bool, from_solve: int | None
) -> Comparison:
    """Raises ValueError if that would compare nothing."""
    first, second = read(old, new, allows_excerpt)
    if first.is_bare:
        tolerance = replace(tolerance, solutions_only=True)
    for printout in (first, second):
        titles = {title for solve in printout.solves for title in solve.ending}
        if tolerance.solutions_only and titles <= {MAJORS, MINORS}:
            raise PrintoutError(f"{printout.name} holds a log, but no solution to compare")
    if from_solve is not None:
        check_solve(from_solve, second)
    comparison = Comparison(first, second, tolerance, allows_excerpt, from_solve)
    every_pair = chain.from_iterable(map(comparison.pairs_in, comparison.matches()))
    if not any(map(all, every_pair)) and not any(comparison.differences()):
        raise PrintoutError(f"{old.name} and {new.name} have no part in common to compare")
    return comparison


def check_solve(number: int, printout: Printout) -> None:
    name, count = printout.name, len(printout.solves)
    if not isinstance(number, Integral) or not 0 < number <= count:
        raise ValueError(f"the solve to start from must be 1 to {count} in {name}, not {number!r}")


def breaks_off(old: list[Solve], new: list[Solve]) -> bool:
    """Whether the last old solve lacks the end of its match, so that more may have followed."""
    if len(old) >= len(new):
        return False
    last, match = old[-1], new[len(old) - 1]
    end = [*match.path, *match.ending.values()][-1]
    return (None, end) in pairs(last, match, solutions_only=False)


def rows_without_a_place(old: Solve, new: Solve) -> set[str]:
    """A Solution file may have its rows in any order, so they cannot be found in a final table."""
    has_table = any("Slack" in row.cells for t, row in new.ending.items() if t.startswith(VARIABLE))
    if not has_table or any(title.startswith(ROW) for title in new.ending):
        return set()
    return {title for title in old.ending if title.startswith(ROW)}


def are_alike(first: Record, second: Record) -> bool:
    """Two logs or tables may show different columns, and are compared on those in common."""
    if first.title == logs.MAJOR:
        return not {"Major", "Merit Function"} & (first.cells.keys() ^ second.cells.keys())
    if first.title == logs.MINOR:
        return ("Ninf" in first.cells) == ("Ninf" in second.cells)
    return is_table_row(first) or first.cells.keys() == second.cells.keys()
