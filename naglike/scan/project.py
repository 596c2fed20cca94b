"""Reads a project's files, and counts what they need."""

import re
from bisect import bisect
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from .files import NotText, Walk, read_text
from .languages import (
    FORTRAN,
    LANGUAGES,
    OTHER_LANGUAGES,
    PACKED_CODE,
    PROSE_AND_DATA,
    READERS,
    C,
    languages_of,
)
from .names import ANY_HINT, HEADER, INCLUDE, MODULE, OPENING, ROUTINE, STANFORD, STEM, Use

NAMED = rf"(?:{STEM}[acf]?|{STANFORD}|nagf?_\w+)_{{0,2}}"
BEGINS = rf"\b(?<!#)(?:{OPENING}|(?=com))"
CALL = rf"(?i){BEGINS}(?:call[ \t]+({NAMED})\b|({NAMED})[ \t]*\()"
# Unless it is called, a name that is all hexadecimal digits is likelier to be a colour or a hash.
MENTION = (
    rf"{CALL}|{BEGINS}(?![\da-f]+\b)({NAMED}|{STEM}Options|NagLibrary|naginterfaces|com\.nag)\b"
)
# The project's own dgemv, or its own class Complex, may be in a file that names nothing of NAG's.
DEFINITION = r"\b(?:subroutine|function|class|struct) +(\w+)"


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
    is_qualified: bool = False
    is_imported: bool = False


@dataclass
class Project:
    routines: dict[tuple[str, str], Routine] = field(default_factory=dict)
    definitions: set[tuple[str, str]] = field(default_factory=set)
    file_count: int = 0
    file_names: set[str] = field(default_factory=set)
    included: dict[str, str] = field(default_factory=dict)
    """The name of each file that another includes, and that other's language."""
    unread: list[str] = field(default_factory=list)
    """Files that hold code, or may, which we cannot judge."""
    walk: Walk = field(default_factory=Walk)

    @property
    def is_all_read(self) -> bool:
        return not (self.unread or self.walk.errors)

    def defines(self, routine: Routine) -> bool:
        if re.fullmatch(HEADER, routine.name):
            return routine.name in self.file_names
        if routine.is_imported:  # It must be in that module, wherever else it may be.
            is_declared = (FORTRAN, MODULE) in self.definitions
            if not (is_declared and re.fullmatch(ROUTINE, routine.name)):
                return is_declared
        linked = (FORTRAN, C) if routine.language in (FORTRAN, C) else (routine.language,)
        is_defined = any((language, routine.name) in self.definitions for language in linked)
        return is_defined and not routine.is_qualified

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
                self.file_count += self.is_clear(path, MENTION)
            elif suffix not in PROSE_AND_DATA:
                self.is_clear(path, CALL)
        except NotText as what:
            self.unread += [f"{path} ({what})"] if is_source else []
        except OSError as error:
            self.walk.errors.append(f"{path}: {error.strerror}")

    def is_clear(self, path: Path, pattern: str) -> bool:
        text = read_text(path)
        if found := re.search(pattern, text):
            name, line = found[found.lastindex or 0], text.count("\n", 0, found.start()) + 1
            self.unread.append(f"{path} (line {line} names {name}, in a language that scan lacks)")
        return not found

    def read(self, path: Path, text: str, languages: list[str]) -> None:
        self.file_count += 1
        includes = list(re.finditer(INCLUDE, text)) if languages[0] in (C, FORTRAN) else []
        self.included |= {found["name"].lower(): languages[-1] for found in includes}
        if not ANY_HINT.search(lower := text.lower()):
            names = re.findall(DEFINITION, lower if FORTRAN in languages else text)
            self.definitions.update((languages[-1], name) for name in names)
            return
        ends = [found.start() for found in re.finditer("\n", text)]
        counted: set[tuple[str, int]] = set()
        for language in languages:
            reading = READERS[language](text, path)
            self.definitions.update((language, name) for name in reading.definitions)
            for use in reading.all_uses():
                if (use.name, use.offset) not in counted:
                    counted.add((use.name, use.offset))
                    self.count(use, language, Place(path, bisect(ends, use.offset) + 1))

    def count(self, use: Use, language: str, place: Place) -> None:
        routine = self.routines.setdefault((language, use.name), Routine(use.name, language, place))
        routine.count += 1
        routine.is_qualified |= use.is_qualified
        routine.is_imported |= use.is_imported


def scan(roots: Iterable[Path]) -> Project:
    """A file of no known language waits until it is known whether another includes it."""
    project = Project()
    waiting = list(project.walk.files_in(roots))
    project.file_names = {path.name.lower() for path in waiting}

    def is_known(path: Path) -> bool:
        return path.suffix.lower() in LANGUAGES or path.name.lower() in project.included

    while waiting:
        ready = dict.fromkeys([path for path in waiting if is_known(path)] or waiting)
        waiting = [path for path in waiting if path not in ready]
        for path in ready:
            project.add(path)
    return project
