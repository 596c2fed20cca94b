"""Picks the solves out of whatever a program printed."""

import re
from collections.abc import Callable, Iterable

from . import logs, tables
from .records import FIGURE, Cell, Line, Record, Solve, cells_of, numbered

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
ROUTINE = r"(?:E04[A-Z]{2,3}|nagf?_opt_\w+|NPSOL|N?LSSOL|SNOPT[ABC]?|NPOPT)"
QP_ROUTINE = re.compile(
    r"\b(?:E04(?:M[BF]|N[ACF])|LSSOL|nagf?_opt_(?:lp|qp_dense|lsq_lincon)_)", re.IGNORECASE
)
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


class PrintoutError(ValueError):
    """There is nothing to compare."""


def solves_in(lines: Iterable[Line], headings: Iterable[logs.Heading] = ()) -> list[Solve]:
    """`headings` serve for a log that has lost its own. A failed call alone is no printout."""
    reader = Reader(headings)
    for line in lines:
        reader.take(line)
    solves = [solve for solve in reader.solves if solve.path or solve.ending]
    return solves if any(s.path or s.ending.keys() - {IFAIL} for s in solves) else []


class Reader:
    """Takes a line at a time. One that it does not know is the program's own."""

    def __init__(self, headings: Iterable[logs.Heading] = ()) -> None:
        self.solves = [Solve()]
        self.headings = list(headings)
        self.vector = self.section = ""
        self.is_in_subproblem = False
        self.is_qp = False  # An LP or a QP is the whole problem, and no subproblem.
        self.iteration = 0.0
        self.has_ended = False  # with no heading since
        self.rough_exit: Record | None = None
        self.filed: set[str] = set()  # the titles in this solve's Solution file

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
        self.filed, self.is_qp = set(), False

    def under_way(self) -> Solve:
        if self.solve.ending:
            self.begin()
        return self.solve

    def end_with(self, record: Record) -> None:
        if record.title in self.solve.ending:
            self.begin()
        self.solve.ending[record.title] = record
        self.is_in_subproblem, self.has_ended = False, True

    def file(self, record: Record, section: str) -> None:
        """A Solution file may stand alone, or follow the exit and the table that it repeats."""
        if record.title in self.filed:
            self.begin()
        self.filed.add(record.title)
        self.section = section
        if record.title in self.solve.ending:
            self.solve.repeats[record.title] = record
        else:
            self.end_with(record)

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
            elif iteration:
                self.disown_table()
            self.under_way()
            self.iteration, self.is_in_subproblem = iteration, False
        self.under_way().path.append(row)
        return True

    def disown_table(self) -> None:
        """If a table is all that came before a log goes on, an excerpt began in a subproblem's."""
        solve = self.solve
        if not solve.path and all(map(tables.is_table_row, solve.ending.values())):
            solve.path += map(of_subproblem, solve.ending.values())
            solve.ending.clear()

    def take_table(self, line: Line) -> bool:
        row = tables.read_table_row(line)
        if row and self.is_in_subproblem:
            self.solve.path.append(of_subproblem(row))
        elif row:
            self.end_with(row)
        elif self.section and (row := tables.read_file_row(line, self.section)):
            self.file(row, self.section)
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
        self.is_qp = bool(QP_ROUTINE.search(found[0]))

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
        if self.is_qp or found["kind"].upper() == "LS":
            self.end_with(stated(MINORS, line, found))
            return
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
        self.is_qp = bool(QP_ROUTINE.search(found[0]))

    def on_rough_exit(self, line: Line, found: re.Match[str]) -> None:
        """SNOPT gives the kind of exit, and usually the exit itself on the next line."""
        self.rough_exit = None
        self.on_exit(line, found)
        self.rough_exit = self.solve.ending[EXIT]

    def on_status(self, line: Line, found: re.Match[str]) -> None:
        if self.section and EXIT not in self.solve.ending:
            self.on_exit(line, found)

    def on_file_total(self, line: Line, found: re.Match[str]) -> None:
        if self.section and MINORS not in self.filed:
            self.file(stated(MINORS, line, found), self.section)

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
        if self.solve.path or self.solve.ending.keys() - {IFAIL}:
            self.solve.ending.setdefault(title, stated(title, line, found))

    def on_solution_file(self, line: Line, found: re.Match[str]) -> None:
        if IFAIL in self.solve.ending:
            self.begin()
        self.file(stated(OBJECTIVE, line, found), tables.ROW)

    def on_section(self, line: Line, found: re.Match[str]) -> None:
        self.section = tables.ROW if found[1].lower() == tables.ROW else tables.VARIABLE


def of_subproblem(row: Record) -> Record:
    return row._replace(title=f"subproblem's {row.title}")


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
        r"Exit from (?P<kind>[FLQ]P|LS) problem after#": Reader.on_subproblem,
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
        r"^\s*(?:Section [12] - |Number \.+)(Row|Column)": Reader.on_section,
    }.items()
]
