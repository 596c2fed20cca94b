"""What a printout says, apart from how it is laid out."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

# Fortran drops the E from an exponent of three digits, and fills a field that overflows with stars.
REAL = r"[-+]?(?:\d+\.\d*|\.\d+)(?:[ED][-+]?\d{1,3}|[-+]\d{3}(?![\d.]))?"
NUMBER = rf"(?:{REAL}|[-+]?\d+(?:[ED][-+]?\d{{1,3}})?)"
FIGURE = rf"(?:{REAL}|[-+]?\d+|[-+]?(?:NaN|Inf(?:inity)?)\b|\*{{3,}})"


class Cell(NamedTuple):
    text: str
    start: int
    """Its place in the line, from 0."""

    @property
    def number(self) -> float | None:
        """A dot or a blank is zero. None if it is not a finite number."""
        if self.text in ("", "."):
            return 0.0
        if not re.fullmatch(NUMBER, self.text, re.IGNORECASE):
            return None
        number = float(re.sub(r"(?<=[\d.])(?:[dD]|(?=[-+]))", "E", self.text))
        return number if math.isfinite(number) else None


class Line(NamedTuple):
    number: int
    text: str


class Record(NamedTuple):
    """One line's worth of results, such as an iteration or a row of the final table."""

    title: str
    line: Line
    cells: dict[str, Cell]


@dataclass
class Solve:
    path: list[Record] = field(default_factory=list)
    """The logs, and whatever else is printed on the way."""
    ending: dict[str, Record] = field(default_factory=dict)
    """By title, as the routines print these in different orders."""
    remarks: dict[str, Record] = field(default_factory=dict)
    """What a program may or may not have asked for: compared if both printouts have it."""
    repeats: dict[str, Record] = field(default_factory=dict)
    """What a Solution file gives again of the ending. These too are compared if both have them."""
    hints: list[Record] = field(default_factory=list)
    """Never compared, but they show the size of the problem's figures."""
    handover: Line | None = None

    def records(self) -> Iterator[Record]:
        yield from (*self.path, *self.ending.values(), *self.remarks.values())


class Printout(NamedTuple):
    name: str
    solves: list[Solve]
    is_bare: bool = False
    """It has only x and F, in a program's or a person's own words."""


def cells_of(pattern: str, text: str, start: int = 0) -> list[Cell]:
    found = re.compile(pattern, re.IGNORECASE).finditer(text, start)
    return [Cell(match[0], match.start()) for match in found]


def numbered(cells: list[Cell]) -> dict[str, Cell]:
    return {f"figure {place}": cell for place, cell in enumerate(cells, start=1)}
