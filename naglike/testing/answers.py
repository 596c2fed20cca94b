"""Reads x and F where there is no printout: as a program printed them, or a person noted them."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from .reader import OBJECTIVE, PrintoutError
from .records import NUMBER, Cell, Line, Record, Solve
from .tables import VARIABLE

X = r"x|x_?(?:opt|min|sol|final)|solution(?: point| vector)?"
F = r"objective(?: function)?(?: value)?|function value|objf?|f(?:un|val|_?(?:opt|min))?"
ELEMENT = r"x ?[(\[] *(?P<index>\d{1,9}) *[)\]]|x_?(?P<suffix>[1-9]\d{0,8})"
# After any other word, as in "initial x", it is not the answer.
OPENING = (
    r"(?:^|(?<=[,;:{>#%\])])|(?<=[\d.] ))[ \"']*+(?:(?:the|final|optimal|best|at|and|with) +)*"
)
LABEL = re.compile(
    rf"{OPENING}(?:{ELEMENT}|(?P<x>{X})|(?P<f>{F})(?:\*?\(x\*?\))?)[*\"']?"
    r"(?: *+(?:=|:|is\b:?)| ++(?=[-+.\d]))"
    # The example programs print each variable with its istate.
    r"|^ *V *(?P<row>\d{1,9}) +-?\d (?= *[-+]?\d*\.\d)",
    re.IGNORECASE,
)
VALUE = re.compile(
    rf"(?:np\.float64\()?(?P<figure>(?>{NUMBER}|[-+]?(?:NaN|Inf(?:inity)?)))(?!\w|\.\d)[ ,;)\]]*+",
    re.IGNORECASE,
)
BRACKETS = re.compile(r"(?:[ (\[{]|(?:np\.)?array)*+")
# MATLAB puts these above a vector's figures.
COLUMNS = re.compile(r" *Columns? \d+(?: (?:through|and) \d+)?:?")
FACTOR = re.compile(r" *1\.0+(e[-+]\d+) +\*")


@dataclass
class Entry:
    """A label and its figures, which may go on over the next lines."""

    label: re.Match[str]
    figures: list[tuple[Line, Cell]] = field(default_factory=list)
    exponent: str = ""

    def take(self, line: Line, cells: list[Cell]) -> None:
        self.figures += ((line, cell._replace(text=cell.text + self.exponent)) for cell in cells)

    def records(self, first_index: int) -> Iterator[Record]:
        label, figures = self.label, self.figures
        if label["f"]:
            # Several are a vector of residuals. Only a bare f is likely to be one in a column.
            own = [f for f in figures if label["f"].lower() == "f" or f[0] == figures[0][0]]
            if len(own) == 1:
                yield Record(OBJECTIVE, own[0][0], {"value": own[0][1]})
            return
        start = int(label["index"]) + 1 - first_index if label["index"] else None
        start = start or int(label["suffix"] or label["row"] or 1)
        for number, (line, cell) in enumerate(figures if label["x"] else figures[:1], start):
            yield Record(f"{VARIABLE} {number}", line, {"Value": cell})


def answers_in(lines: Iterable[Line], name: str) -> list[Solve]:
    """Whatever is given a second time belongs to the next solve."""
    entries = list(entries_in(lines, name))
    first_index = 0 if any(int(entry.label["index"] or 1) == 0 for entry in entries) else 1
    solves: list[Solve] = []
    for entry in entries:
        for record in entry.records(first_index):
            if not solves or record.title in solves[-1].ending:
                solves.append(Solve())
            solves[-1].ending[record.title] = record
    return solves


def entries_in(lines: Iterable[Line], name: str) -> Iterator[Entry]:
    entry = None
    for line in lines:
        if entry and goes_on(entry, line, name):
            continue
        entry = None
        for label in LABEL.finditer(line.text):
            entry = Entry(label)
            entry.take(line, figures_at(line, label.end(), name)[0])
            yield entry


def goes_on(entry: Entry, line: Line, name: str) -> bool:
    """Takes the line if it is more of the same vector, and nothing else."""
    if factor := FACTOR.fullmatch(line.text):
        entry.exponent = factor[1]
        return True
    cells, end = figures_at(line, 0, name)
    if end == len(line.text):
        entry.take(line, cells)
    return end == len(line.text) or bool(COLUMNS.fullmatch(line.text))


def figures_at(line: Line, start: int, name: str) -> tuple[list[Cell], int]:
    """The run of figures that begins there, and where it ends."""
    opening = BRACKETS.match(line.text, start)
    assert opening
    cells, end = [], opening.end()
    while found := VALUE.match(line.text, end):
        cells.append(Cell(found["figure"], found.start("figure")))
        end = found.end()
    run = line.text[start:end]
    if "." not in run and (comma := re.search(r"(?<!\d)\d++,\d+", run)):
        raise PrintoutError(
            f"{name}, line {line.number}: {comma[0]!r} may be one number or two."
            " Write a decimal point, or a blank after the comma"
        )
    return cells, end
