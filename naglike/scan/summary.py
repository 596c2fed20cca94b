"""The table that `naglike scan` prints."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from .names import STANFORD, STEM
from .offer import exports, judge
from .project import Project, Routine

YES, NO, OWN = "yes", "no", "own"


class Row(NamedTuple):
    routine: Routine
    status: str
    advice: str


def rows_of(project: Project) -> Iterator[Row]:
    for _, routine in sorted(project.routines.items()):
        name, language = routine.name, routine.language
        if not project.defines(routine):
            is_offered, advice = judge(name, language)
            yield Row(routine, YES if is_offered else NO, advice)
        elif re.fullmatch(rf"{STEM}[acf]?|{STANFORD}", name) or name in exports(language):
            yield Row(routine, OWN, "the project defines it")


def lines_of(project: Project, rows: list[Row]) -> Iterator[str]:
    files = counted(project.file_count, "source file")
    if rows:
        yield from table(rows)
        missing = sum(row.status == NO for row in rows)
        clear = "None is missing" if project.is_all_read else "naglike has those"
        verdict = f"naglike lacks {missing}" if missing else clear
        yield from ("", f"{counted(len(rows), 'NAG routine')} in {files}. {verdict}.")
    else:
        yield f"No NAG routine is called in {files}."
    for path in project.walk.environments:
        yield f"Passed over: {printable(str(path))} (an environment of installed packages)"
    yield from (f"Not read: {printable(note)}" for note in project.unread)
    if not project.is_all_read:
        yield "The scan is incomplete: what was not read may need more."


def table(rows: list[Row]) -> Iterator[str]:
    cells = [("Routine", "Language", "Calls", "First place", "In naglike")]
    for routine, status, advice in rows:
        place = printable(f"{routine.first.path}:{routine.first.line}")
        verdict = f"{status}: {advice}" if advice else status
        cells.append((routine.name, routine.language, str(routine.count), place, verdict))
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        yield "  ".join(map(format, row, map("{}{}".format, "<<><<", widths)))


def counted(count: int, thing: str) -> str:
    return f"{count} {thing}{'s' * (count != 1)}"


def printable(text: str) -> str:
    """A file's name may hold line ends, or bytes of another encoding."""
    return "".join(character if character.isprintable() else "?" for character in text)
