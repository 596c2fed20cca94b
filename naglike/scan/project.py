"""Reads a project's files, and counts what they need."""

import re
from bisect import bisect
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from .files import NotText, Walk, read_text
from .languages import FORTRAN, LANGUAGES, OTHER_LANGUAGES, PACKED_CODE, READERS, C, languages_of
from .names import ANY_HINT, HEADER, INCLUDE, MODULE, ROUTINE, Use
from .unknown import PROSE_AND_DATA, first_call, first_mention

# The project's own dgemv, or its own class Complex, may be in a file that names nothing of NAG's.
DEFINITION = r"\b(?:subroutine|function|class|struct) +(\w+)"
FILE = "file"
"""Stands for a language, among the definitions: a header is defined by a file of its name."""


class Place(NamedTuple):
    path: Path
    line: int


@dataclass
class Routine:
    """One name in one language. A module, a header or a class counts as one too."""

    name: str
    language: str
    first: Place
    count: int = 0
    callers: set[Path] = field(default_factory=set)
    is_qualified: bool = False
    is_imported: bool = False


@dataclass
class Project:
    routines: dict[tuple[str, str], Routine] = field(default_factory=dict)
    definitions: defaultdict[tuple[str, str], list[Path]] = field(
        default_factory=lambda: defaultdict(list)
    )
    file_count: int = 0
    included: dict[str, str] = field(default_factory=dict)
    """The name of each file that another includes, and that other's language."""
    unread: list[str] = field(default_factory=list)
    """Files that hold code, or may, which we cannot judge."""
    walk: Walk = field(default_factory=Walk)

    @property
    def is_all_read(self) -> bool:
        return not (self.unread or self.walk.errors)

    def providers(self, routine: Routine) -> list[Path]:
        """The project's files that define it."""
        if re.fullmatch(HEADER, routine.name):
            return self.definitions[FILE, routine.name]
        if routine.is_imported:  # It must be in that module, wherever else it may be.
            modules = self.definitions[FORTRAN, MODULE]
            if not (modules and re.fullmatch(ROUTINE, routine.name)):
                return modules
        if routine.is_qualified:
            return []
        linked = (FORTRAN, C) if routine.language in (FORTRAN, C) else (routine.language,)
        return [path for language in linked for path in self.definitions[language, routine.name]]

    def define(self, path: Path, language: str, names: Iterable[str]) -> None:
        for name in names:
            self.definitions[language, name].append(path)

    def add(self, path: Path) -> None:
        suffix, includer = path.suffix.lower(), self.included.get(path.name.lower())
        is_source = bool(includer) or suffix in LANGUAGES or suffix in OTHER_LANGUAGES
        try:
            if suffix in PACKED_CODE:
                self.unread.append(f"{path} (export it as .m)")
            elif suffix in LANGUAGES:
                text = read_text(path)
                self.read(path, text, languages_of(path, text))
            elif includer:
                self.read(path, read_text(path), [includer])
            elif is_source:
                self.file_count += self.is_clear(path, is_source)
            elif suffix not in PROSE_AND_DATA:
                self.is_clear(path, is_source)
        except NotText as what:
            self.unread += [f"{path} ({what})"] if is_source else []
        except OSError as error:
            self.walk.errors.append(f"{path}: {error.strerror}")

    def is_clear(self, path: Path, is_source: bool) -> bool:
        text = read_text(path)
        if found := first_mention(text) if is_source else first_call(path, text):
            name, line = found[found.lastindex or 0], text.count("\n", 0, found.start()) + 1
            self.unread.append(f"{path} (line {line} names {name}, in a language that scan lacks)")
        return not found

    def read(self, path: Path, text: str, languages: list[str]) -> None:
        self.file_count += 1
        includes = list(re.finditer(INCLUDE, text)) if languages[0] in (C, FORTRAN) else []
        self.included |= {found["name"].lower(): languages[-1] for found in includes}
        if not ANY_HINT.search(lower := text.lower()):
            names = re.findall(DEFINITION, lower if FORTRAN in languages else text)
            self.define(path, languages[-1], names)
            return
        ends = [found.start() for found in re.finditer("\n", text)]
        counted: set[tuple[str, int]] = set()
        for language in languages:
            reading = READERS[language](text, path)
            self.define(path, language, reading.definitions)
            for use in reading.all_uses():
                if (use.name, use.offset) not in counted:
                    counted.add((use.name, use.offset))
                    self.count(use, language, Place(path, bisect(ends, use.offset) + 1))

    def count(self, use: Use, language: str, place: Place) -> None:
        routine = self.routines.setdefault((language, use.name), Routine(use.name, language, place))
        routine.count += 1
        routine.callers.add(place.path)
        routine.is_qualified |= use.is_qualified
        routine.is_imported |= use.is_imported


def scan(roots: Iterable[Path]) -> Project:
    """A file of no known language waits until it is known whether another includes it."""
    project = Project()
    waiting = list(project.walk.files_in(roots))
    for path in waiting:
        project.define(path, FILE, [path.name.lower()])

    def is_known(path: Path) -> bool:
        return path.suffix.lower() in LANGUAGES or path.name.lower() in project.included

    while waiting:
        ready = dict.fromkeys([path for path in waiting if is_known(path)] or waiting)
        waiting = [path for path in waiting if path not in ready]
        for path in ready:
            project.add(path)
    return project
