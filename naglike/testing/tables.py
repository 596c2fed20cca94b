"""Reads the rows of the final table, and of e04wd's Solution file."""

import re
from itertools import zip_longest

from .records import FIGURE, Cell, Line, Record, cells_of, numbered

VARIABLE, ROW = "variable", "row"
KINDS = {
    **dict.fromkeys(("v", "varbl", "variable"), VARIABLE),
    **dict.fromkeys(("l", "lncon", "lincon"), "linear constraint"),
    **dict.fromkeys(("n", "nlcon", "nlncon"), "nonlinear constraint"),
}
ENTRY = rf"{FIGURE}|None|\."
STATE = r"\s+(?P<Key>[ADIN]?)\s*(?P<State>FR|LL|UL|EQ|T[FB]|S?BS|--|\+\+)(?=\s)"
TABLE_ROW = re.compile(
    rf"\b(?P<kind>{'|'.join(KINDS)})\s*(?P<number>\d+){STATE}(?=\s+(?:{ENTRY}))", re.IGNORECASE
)
FILE_ROW = re.compile(rf"^\s*(?P<number>\d+)\s+\S+(?:\s+\d+)?{STATE}")

TABLE_COLUMNS = ("Value", "Lower Bound", "Upper Bound", "Lagr Mult", "Slack")
FILE_COLUMNS = {
    ROW: ("Value", "Slack", "Lower Bound", "Upper Bound", "Lagr Mult", "i"),
    VARIABLE: ("Value", "Obj Gradient", "Lower Bound", "Upper Bound", "Lagr Mult", "m+j"),
}


def read_table_row(line: Line) -> Record | None:
    found = TABLE_ROW.search(line.text)
    return found and record(KINDS[found["kind"].lower()], line, found, TABLE_COLUMNS)


def read_file_row(line: Line, kind: str) -> Record | None:
    found = FILE_ROW.search(line.text)
    return found and record(kind, line, found, FILE_COLUMNS[kind])


def is_table_row(record: Record) -> bool:
    return "Value" in record.cells


def record(kind: str, line: Line, found: re.Match[str], columns: tuple[str, ...]) -> Record:
    cells = {name: Cell(found[name].upper(), found.start(name)) for name in ("Key", "State")}
    entries = cells_of(rf"{ENTRY}|\S+", line.text, found.end())
    blank = Cell("", len(line.text))
    for name, cell in zip_longest(columns, entries[: len(columns)]):
        cells[name] = cell or blank
    return Record(f"{kind} {int(found['number'])}", line, cells | numbered(entries[len(columns) :]))
