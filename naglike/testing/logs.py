"""Reads the iteration logs, whose columns are whatever their heading says."""

import re
from collections.abc import Iterable, Iterator
from itertools import combinations
from typing import NamedTuple

from .records import FIGURE, Cell, Line, Record, cells_of, numbered

MAJOR, MINOR = "major iteration", "minor iteration"
OPENINGS = {
    MAJOR: r"\b(?:Majr?\s+Mi?nr|(?:Itns\s+)?Major\s+Minors|Itn\s+ItQP)\s+Step\b",
    MINOR: r"\bItn\s+(?:(?:Jdel\s+Jadd\s+)?Step\s+Ninf|[LQ]P\s*mult)\b",
}
NAME = r"(?:Merit|Norm|Cond|Elastic|Min(?= )|[LQ]P)\s*\w+|\S+"

COUNTS = {"Maj", "Mnr", "Itn", "Itns", "Nfun", "Nz", "Bnd", "Lin", "Nln", "Ninf", "Jdel", "Jadd"}
COUNTS |= {"Major", "Minors", "nCon", "nObj", "nS", "L+U", "BSwap", "+SBS", "-SBS", "-BS", "ncp"}
COUNTS |= {"Art", "Zr", "NOpt"}
REALS = {"Step", "Merit Function", "Objective", "Norm Gz", "Violtn", "Cond Hz", "Cond H", "Cond T"}
REALS |= {"Feasible", "Optimal", "Penalty", "SumInf", "rgNorm", "Sinf/Objective", "Elastic QPobj"}
REALS |= {"LPmult", "LPstep", "LPobjective", "QPmult", "QPstep", "QPobjective"}
REALS |= {"Norm Gf", "Min Lm", "Cond Rz", "Rzz"}
SPELLINGS = {name.replace(" ", "").lower(): name for name in (*COUNTS, *REALS, "Conv")}
SPELLINGS |= {"majr": "Maj", "minr": "Mnr", "itqp": "Mnr", "fun": "Nfun"}
MAY_BE_BLANK = {"Step", "BSwap", "nS", "Cond Hz", "Cond T", "Penalty", "Ninf", "SumInf", "rgNorm"}
MAY_BE_BLANK |= {"Feasible", "+SBS", "-SBS", "-BS", "Pivot"}

SHORT = r"\d[.,]\d(?:[ED][-+]\d+|[-+]\d{3})"
LONG = r"\d[.,]\d{4}|NaN|Inf|\*{3}"  # Every log gives its objective to many digits.
LIKE_A_ROW = re.compile(rf"\d\s+\d+\s+{SHORT}\s.*\d[ED][-+]\d.*?[\s(]{SHORT}", re.IGNORECASE)
# A letter after Jdel or Jadd says which bound it is.
ENTRY = rf"\d+[LUEFA](?=\s+[-\d])|{FIGURE}"


class Heading(NamedTuple):
    title: str
    ends: dict[str, int]
    """Where each column of figures ends."""
    has_tests: bool


def read_heading(text: str) -> Heading | None:
    for title, opening in OPENINGS.items():
        if found := re.search(opening, text, re.IGNORECASE):
            ends = {
                SPELLINGS.get("".join(name.split()).lower(), name): start + len(name)
                for name, start in cells_of(NAME, text, found.start())
            }
            return Heading(title, ends, ends.pop("Conv", None) is not None)
    return None


def headings_in(lines: Iterable[Line]) -> list[Heading]:
    """One for each set of columns."""
    found = filter(None, (read_heading(line.text) for line in lines))
    return list({tuple(heading.ends): heading for heading in found}.values())


def name_of(record: Record) -> str:
    """Its title, and its iteration if it is a line of a log."""
    if record.title not in (MAJOR, MINOR):
        return record.title
    return f"{record.title} {record.cells.get('Major', next(iter(record.cells.values()))).text}"


def read_row(line: Line, headings: list[Heading]) -> Record | None:
    """Logs may be interleaved, so the row goes to the heading that it fits best."""
    if not all(re.search(figure, line.text, re.IGNORECASE) for figure in (SHORT, LONG)):
        return None
    figures, letters = split_row(line.text)
    fits = [(*fit, heading) for heading in headings for fit in placings(figures, heading)]
    if fits and re.fullmatch(r"[A-Za-z_\s]*", letters.text):
        _, cells, heading = min(fits, key=lambda fit: fit[0])
        return Record(heading.title, line, cells | flags(letters, heading.has_tests))
    if found := LIKE_A_ROW.search(line.text):
        # Damaged, or under a heading that we do not know. To skip it could hide a difference.
        start = len(line.text[: found.start()].rstrip("0123456789"))
        return Record("log line", line, numbered(cells_of(rf"{FIGURE}|\w+", line.text, start)))
    return None


def may_be_first(row: Record) -> bool:
    """Whether it could open a solve that has lost its heading: with iteration 0, and no label."""
    return bool(re.match(r"\s*(?:\d+\s+)?0\s", row.line.text))


def split_row(text: str) -> tuple[list[Cell], Cell]:
    """The last unbroken run of figures, and what follows it.

    Before it may come text that the program printed without ending its line.
    """
    run: list[Cell] = []
    end = 0
    for cell in cells_of(ENTRY, text):
        if text[end : cell.start].replace("(", "").replace(")", "").strip():
            run = []
        run.append(cell)
        end = cell.start + len(cell.text)
    rest = text[end:].lstrip(") \t")
    return run, Cell(rest, len(text) - len(rest))


def placings(
    figures: list[Cell], heading: Heading
) -> Iterator[tuple[tuple[int, int, int], dict[str, Cell]]]:
    """Each way to put the figures in the columns, and its misfit. Spacing only breaks ties."""
    optional = [name for name in heading.ends if name in MAY_BE_BLANK]
    for surplus in range(len(figures)):
        kept = figures[surplus:]
        if (gaps := len(heading.ends) - len(kept)) < 0:
            continue
        for blank in combinations(optional, gaps):
            cells = dict(zip((n for n in heading.ends if n not in blank), kept, strict=True))
            if all(suits(name, cell.text) for name, cell in cells.items()):
                offset = sum(abs(heading.ends[n] - c.start - len(c.text)) for n, c in cells.items())
                row = {n: cells.get(n, Cell("", end - 1)) for n, end in heading.ends.items()}
                yield (surplus, gaps, offset), row


def suits(column: str, text: str) -> bool:
    if text.startswith("*"):
        return True
    if column in COUNTS:
        return text.lstrip("-")[0].isdigit() and "." not in text
    return column not in REALS or not text.lstrip("+-").isdigit()


def flags(letters: Cell, has_tests: bool) -> dict[str, Cell]:
    text = re.sub(r"[\s_]", "", letters.text)
    tests = re.match("[TF]{0,3}" if has_tests else "", text)
    assert tests
    cells = {"Conv": letters._replace(text=tests[0])} if has_tests else {}
    return cells | {"letters": letters._replace(text="".join(sorted(text[tests.end() :])))}
