"""Picks the solves out of whatever a program printed."""

import os
import re
from collections.abc import Callable, Iterator
from typing import IO, TypeAlias

from ..report.text_files import decode
from . import logs, tables
from .records import FIGURE, Cell, Line, Printout, Record, Solve, cells_of, numbered

Source: TypeAlias = str | bytes | os.PathLike[str] | IO[str] | IO[bytes]

LARGEST_FILE = 1 << 28
LONGEST_LINE = 400  # No line of NAG's is half as long, so what comes before is the program's.

EXIT, IFAIL, OBJECTIVE = "exit", "ifail", "final objective value"
MAJORS, MINORS = "count of major iterations", "count of minor iterations"
START, SLOPE = "start point", "directional derivative"
SUCCESS = "optimal solution found"
SAME_EXITS = {
    "optimality conditions satisfied": SUCCESS,
    "finished successfully": SUCCESS,
    "optimal soln": SUCCESS,
    "major iteration limit reached": "iteration limit reached",
}
ROUTINE = r"(?:E04[A-Z]{2,3}|nagf?_opt_\w+|NPSOL|NLSSOL|SNOPT[ABC]?|NPOPT)"
VECTORS = (
    START,
    "Nonlinear objective value",
    "Norm of the nonlinear constraint violations",
    "Values of the (?:(?:nonlinear |general linear )?constraints|variables)",
    "States of the constraints",
    "Diagonals of [TR]",
    "Multipliers",
    "Search direction",
)
VECTOR_ENTRY = r"-?\d\.\d{6}(?:[ED][-+]\d+|[-+]\d{3})|NaN|-?Inf(?:inity)?|FR|LL|UL|EQ|--|\+\+"
VECTOR_WIDTH = 5
# What word processors and mail make of blanks and hyphens.
PLAIN = str.maketrans("\xa0\f\0\u2212\u2013\u2014", "   ---", "\ufeff\x1a")


class PrintoutError(ValueError):
    """There is nothing to compare."""


def read(source: Source, name: str) -> Printout:
    """`name` stands for a source that has none of its own."""
    if isinstance(source, os.PathLike) or (isinstance(source, str) and is_name(source)):
        name = os.fspath(source)
        with open(name, "rb") as file:
            source = file.read(LARGEST_FILE + 1)
        if len(source) > LARGEST_FILE:
            raise PrintoutError(f"{name} is larger than the limit of 256 MiB")
    content = source.read() if hasattr(source, "read") else source
    if not isinstance(content, str | bytes):
        raise TypeError(
            f"{name} must be a path, a file, text or bytes, not {type(source).__name__}"
        )
    text = decode(content) if isinstance(content, bytes) else content
    reader = Reader()
    for line in lines_of(text):
        reader.take(line)
    solves = [solve for solve in reader.solves if solve.path or solve.ending]
    if not any(solve.path or solve.ending.keys() - {IFAIL} for solve in solves):
        raise PrintoutError(f"{name} holds no printout: {why_none(text)}")
    return Printout(name, solves)


def is_name(text: str) -> bool:
    return bool(text) and not re.search(r"[\r\n]", text)


def why_none(text: str) -> str:
    if not text.strip():
        return "it is empty (is the print level 0?)"
    if "\0" in text:
        return "it is not a text file"
    return "it has no iteration log, exit line or final table in NAG's layout"


def lines_of(text: str) -> Iterator[Line]:
    text = re.sub(r"\x1b\[[\d;]*m", "", text.translate(PLAIN))
    for number, line in enumerate(re.split(r"\r{0,2}\n|\r", text), start=1):
        if line := line.rstrip():
            yield Line(number, line[-LONGEST_LINE:].expandtabs())


class Reader:
    """Takes a line at a time. One that it does not know is the program's own."""

    def __init__(self) -> None:
        self.solves = [Solve()]
        self.headings: list[logs.Heading] = []
        self.vector = self.section = ""
        self.is_in_subproblem = False
        self.iteration = 0.0
        self.has_ended = False  # with no heading since
        self.rough_exit: Record | None = None

    @property
    def solve(self) -> Solve:
        return self.solves[-1]

    def take(self, line: Line) -> None:
        if self.take_vector(line) or self.take_log(line) or self.take_table(line):
            return
        for pattern, action in STATEMENTS:
            if found := pattern.search(line.text):
                action(self, line, found)

    def begin(self) -> None:
        self.solves.append(Solve())
        self.section, self.is_in_subproblem, self.iteration = "", False, 0

    def under_way(self) -> Solve:
        if self.solve.ending:
            self.begin()
        return self.solve

    def end_with(self, record: Record) -> None:
        if record.title in self.solve.ending:
            self.begin()
        self.solve.ending[record.title] = record
        self.is_in_subproblem, self.has_ended = False, True

    def take_log(self, line: Line) -> bool:
        if heading := logs.read_heading(line.text):
            others = (h for h in self.headings if h.ends.keys() != heading.ends.keys())
            self.headings, self.has_ended = [heading, *others], False
            return True
        row = logs.read_row(line, self.headings)
        if not row or (self.has_ended and not logs.may_be_first(row)):
            return False
        self.has_ended = False
        if row.title == logs.MAJOR:
            iteration = row.cells.get("Major", next(iter(row.cells.values()))).number or 0
            if iteration == 0 < self.iteration:  # All that parts the solves in a monitoring file.
                self.begin()
            self.under_way()
            self.iteration, self.is_in_subproblem = iteration, False
        self.under_way().path.append(row)
        return True

    def take_table(self, line: Line) -> bool:
        row = tables.read_table_row(line)
        if not row and self.section:
            row = tables.read_file_row(line, self.section)
        if row and self.is_in_subproblem:
            self.solve.path.append(row._replace(title=f"subproblem's {row.title}"))
        elif row:
            self.end_with(row)
        return bool(row)

    def take_vector(self, line: Line) -> bool:
        title, self.vector = self.vector, ""
        if not title or re.sub(VECTOR_ENTRY, "", line.text, flags=re.IGNORECASE).strip():
            return False
        entries = cells_of(VECTOR_ENTRY, line.text)
        records = self.under_way().hints if title == START else self.solve.path
        records.append(Record(title, line, numbered(entries)))
        if len(entries) == VECTOR_WIDTH:
            self.vector = title
        return True

    def on_banner(self, line: Line, found: re.Match[str]) -> None:
        self.begin()

    def on_vector(self, line: Line, found: re.Match[str]) -> None:
        if not self.solve.ending:
            self.vector = plain(found[1])

    def on_handover(self, line: Line, found: re.Match[str]) -> None:
        self.under_way().handover = line

    def on_slope(self, line: Line, found: re.Match[str]) -> None:
        self.under_way().hints.append(stated(SLOPE, line, found))

    def on_check(self, line: Line, found: re.Match[str]) -> None:
        title = f"check of the {plain(found['group'])} derivatives"
        title += ", element by element" if found["each"] else ""
        verdict = Cell("ok" if plain(found["verdict"]) == "ok" else "wrong", found.start("verdict"))
        self.under_way().remarks[title] = Record(title, line, {"verdict": verdict})

    def on_subproblem(self, line: Line, found: re.Match[str]) -> None:
        self.under_way().path.append(stated("subproblem's exit", line, found))
        self.is_in_subproblem = True

    def on_majors(self, line: Line, found: re.Match[str]) -> None:
        self.end_with(stated(MAJORS, line, found))

    def on_minors(self, line: Line, found: re.Match[str]) -> None:
        if self.solve.ending:
            self.solve.ending.setdefault(MINORS, stated(MINORS, line, found))

    def on_total(self, line: Line, found: re.Match[str]) -> None:
        """e04wd gives its counts after the exit, and a program might give its own there too."""
        title = MAJORS if found["major"] else MINORS
        if EXIT in self.solve.ending:
            self.solve.ending.setdefault(title, stated(title, line, found))

    def on_exit(self, line: Line, found: re.Match[str]) -> None:
        message = plain(found["message"])
        cell = Cell(SAME_EXITS.get(message, message), found.start("message"))
        if self.rough_exit and self.solve.ending.get(EXIT) is self.rough_exit:
            del self.solve.ending[EXIT]
        self.end_with(Record(EXIT, line, {"message": cell}))

    def on_rough_exit(self, line: Line, found: re.Match[str]) -> None:
        """SNOPT gives the kind of exit, and usually the exit itself on the next line."""
        self.rough_exit = None
        self.on_exit(line, found)
        self.rough_exit = self.solve.ending[EXIT]

    def on_status(self, line: Line, found: re.Match[str]) -> None:
        if self.section and EXIT not in self.solve.ending:
            self.on_exit(line, found)

    def on_file_total(self, line: Line, found: re.Match[str]) -> None:
        if self.section:
            self.solve.ending.setdefault(MINORS, stated(MINORS, line, found))

    def on_ifail(self, line: Line, found: re.Match[str]) -> None:
        """A remark on the exit before it, or else all that a failed call has printed."""
        record, ending = stated(IFAIL, line, found), self.solve.ending
        code = record.cells["value"].number
        if EXIT in ending and (ending[EXIT].cells["message"].text == SUCCESS) == (code == 0):
            earlier = self.solve.remarks.setdefault(IFAIL, record)
            if earlier.cells["value"].number == code:
                return
        self.under_way().ending[IFAIL] = record

    def on_objective(self, line: Line, found: re.Match[str]) -> None:
        """Only the first. Many programs go on to print it again in the same words."""
        title = "sum of infeasibilities" if found["sum"] else OBJECTIVE
        if self.solve.ending.keys() - {IFAIL}:
            self.solve.ending.setdefault(title, stated(title, line, found))

    def on_solution_file(self, line: Line, found: re.Match[str]) -> None:
        self.under_way().ending[OBJECTIVE] = stated(OBJECTIVE, line, found)
        self.section = "row"

    def on_section(self, line: Line, found: re.Match[str]) -> None:
        self.section = "row" if found[1] == "1" else tables.VARIABLE


def plain(words: str) -> str:
    return " ".join(words.lower().split()).rstrip(". ")


def stated(title: str, line: Line, found: re.Match[str]) -> Record:
    return Record(title, line, {"value": Cell(found["value"], found.start("value"))})


def statement(pattern: str) -> re.Pattern[str]:
    """A blank stands for any spacing, and # for the figure."""
    pattern = pattern.replace(" ", r"\s+").replace("#", rf"\s*(?P<value>{FIGURE})")
    return re.compile(pattern, re.IGNORECASE)


STATEMENTS: list[tuple[re.Pattern[str], Callable[[Reader, Line, re.Match[str]], None]]] = [
    (statement(pattern), action)
    for pattern, action in {
        rf"\*\*\* {ROUTINE}$": Reader.on_banner,
        rf"^\s*({'|'.join(VECTORS)})$": Reader.on_vector,
        r"Adaptive rules take over": Reader.on_handover,
        r"Directional derivative of the objective#": Reader.on_slope,
        r"(?P<group>objective|constraint) (?:gradients|Jacobian)(?P<each>.*out of.*)? seems? to be"
        r" (?P<verdict>\w+)": Reader.on_check,
        r"Exit from [LQ]P problem after#": Reader.on_subproblem,
        r"Exit from NP problem after#": Reader.on_majors,
        r"(?P<value>\b\d+) minor iterations\.$": Reader.on_minors,
        r"No\. of (?P<major>major )?iterations#": Reader.on_total,
        rf"(?:Exit {ROUTINE}\s*-|{ROUTINE} INFO \d+ --)\s*(?P<message>\w.*?)"
        r"(?:\(ifail\s*=\s*-?\d+\))?$": Reader.on_exit,
        rf"{ROUTINE} EXIT \d+ --\s*(?P<message>\w.*)$": Reader.on_rough_exit,
        r"^\s*Status (?P<message>.*?)(?: Iteration \d.*)?$": Reader.on_status,
        r"^\s*(?:Status .*)?Iteration#": Reader.on_file_total,
        rf"(?:\*\* (?:ABNORMAL EXIT from .*)?|Exit ){ROUTINE}\b.*ifail\s*=#": Reader.on_ifail,
        r"(?:Final (?:\w+ )?objective value\s*=|No\. of iterations \d+ Objective(?: value)?"
        r"|(?P<sum>(?:Minimum|Final) sum of infeasibilities\s*=))#": Reader.on_objective,
        r"^\s*Name .*Objective Value#": Reader.on_solution_file,
        r"^\s*Section ([12]) - (?:Rows|Columns)": Reader.on_section,
    }.items()
]
