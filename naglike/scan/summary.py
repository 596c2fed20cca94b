"""The table that `naglike scan` prints."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from .names import STANFORD, STEM
from .offer import exports, judge
from .project import Project, Routine
from .stand_ins import is_stand_in

YES, NO, OWN = "yes", "no", "own"


class Row(NamedTuple):
    routine: Routine
    status: str
    advice: str


def rows_of(project: Project) -> Iterator[Row]:
    for _, routine in sorted(project.routines.items()):
        name, language = routine.name, routine.language
        is_offered, advice = judge(name, language)
        providers = project.providers(routine)
        if real := next((p for p in providers if not is_stand_in(p, routine.callers)), None):
            if re.fullmatch(rf"{STEM}[acf]?|{STANFORD}", name) or name in exports(language):
                lack = "" if is_offered else "naglike lacks it, but "
                yield Row(routine, OWN, f"{lack}{real} defines it")
        elif providers and not is_offered:
            note = f"{providers[0]} only stands in for it"
            yield Row(routine, NO, f"{note}; {advice}" if advice else note)
        else:
            yield Row(routine, YES if is_offered else NO, advice)


def verdict(rows: list[Row], is_all_read: bool) -> str:
    """Only a routine marked yes is ever counted as naglike's."""
    counts = Counter(row.status for row in rows)
    own = f" The project defines {counts[OWN]} for itself." if counts[OWN] else ""
    if counts[NO]:
        return f"naglike lacks {counts[NO]}.{own}"
    if own:
        return f"naglike supplies {counts[YES] or 'none'}.{own}"
    return "None is missing." if is_all_read else "naglike has those."


def lines_of(project: Project, rows: list[Row]) -> Iterator[str]:
    files = counted(project.file_count, "source file")
    if rows:
        routines = counted(len(rows), "NAG routine")
        yield from (*table(rows), "")
        yield f"{routines} in {files}. {verdict(rows, project.is_all_read)}"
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
        answer = printable(f"{status}: {advice}") if advice else status
        cells.append((routine.name, routine.language, str(routine.count), place, answer))
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        yield "  ".join(map(format, row, map("{}{}".format, "<<><<", widths)))


def counted(count: int, thing: str) -> str:
    return f"{count} {thing}{'s' * (count != 1)}"


def printable(text: str) -> str:
    """A file's name may hold line ends, or bytes of another encoding."""
    return "".join(character if character.isprintable() else "?" for character in text)
