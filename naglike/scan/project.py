"""Walks a project's folders, and counts its calls."""

import os
import re
import stat
from bisect import bisect
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from ..report.text_files import decode
from . import c_family, fortran, matlab, python
from .names import ANY_HINT, Reading

MATLAB, FORTRAN, C, CSHARP, PYTHON = "MATLAB", "Fortran", "C", "C#", "Python"
READERS: dict[str, Callable[[str, Path], Reading]] = {
    MATLAB: matlab.read,
    FORTRAN: fortran.read,
    C: c_family.read_c,
    CSHARP: c_family.read_csharp,
    PYTHON: python.read,
}
LANGUAGES = {
    ".m": MATLAB,
    **dict.fromkeys((*fortran.FIXED_SUFFIXES, ".f90", ".f95", ".f03", ".f08", ".f18"), FORTRAN),
    **dict.fromkeys((".c", ".h", ".cc", ".cpp", ".cxx", ".c++", ".hh", ".hpp", ".hxx"), C),
    ".cs": CSHARP,
    **dict.fromkeys((".py", ".pyw"), PYTHON),
}
OTHER_CODE = (".mlx", ".mlapp", ".ipynb")
LARGEST_FILE = 1 << 26


class Place(NamedTuple):
    path: Path
    line: int


@dataclass
class Routine:
    """One name in one language."""

    name: str
    language: str
    first: Place
    count: int = 0
    is_qualified: bool = False


@dataclass
class Project:
    routines: dict[tuple[str, str], Routine] = field(default_factory=dict)
    definitions: set[tuple[str, str]] = field(default_factory=set)
    file_count: int = 0
    skipped: list[str] = field(default_factory=list)
    """Files that may hold code, but not as text that we read."""
    errors: list[str] = field(default_factory=list)

    def defines(self, routine: Routine) -> bool:
        linked = (FORTRAN, C) if routine.language in (FORTRAN, C) else (routine.language,)
        is_defined = any((language, routine.name) in self.definitions for language in linked)
        return is_defined and not routine.is_qualified

    def add(self, path: Path) -> None:
        if not (language := LANGUAGES.get(path.suffix.lower())):
            return
        with path.open("rb") as file:
            data = file.read(LARGEST_FILE + 1)
        if len(data) > LARGEST_FILE:
            self.skipped.append(f"{path} (larger than 64 MiB)")
            return
        text = re.sub(r"\r\n?", "\n", decode(data)).lstrip("\ufeff").rstrip("\0\x1a")
        if is_binary(text):
            self.skipped.append(f"{path} (binary)")
            return
        self.file_count += 1
        if ANY_HINT.search(text):
            reading = READERS[language](re.sub("[\0\xa0]", " ", text), path)
            self.count(reading, language, path, text)

    def count(self, reading: Reading, language: str, path: Path, text: str) -> None:
        self.definitions.update((language, name) for name in reading.definitions)
        ends = [found.start() for found in re.finditer("\n", text)]
        for use in reading.uses:
            new = Routine(use.name, language, Place(path, bisect(ends, use.offset) + 1))
            routine = self.routines.setdefault((language, use.name), new)
            routine.count += 1
            routine.is_qualified |= use.is_qualified


def is_binary(text: str) -> bool:
    """A stray NUL does not make it so. Random bytes are a tenth control characters."""
    opening = text[:8192]
    return len(re.findall(r"[\0-\x08\x0e-\x1f]", opening)) > max(2, len(opening) / 50)


def scan(roots: Iterable[Path]) -> Project:
    project = Project()
    for path in files_in(roots, project.errors):
        if path.suffix.lower() in OTHER_CODE:
            project.skipped.append(f"{path} (export it as .m or .py)")
        try:
            project.add(path)
        except OSError as error:
            project.errors.append(f"{path}: {error.strerror}")
    return project


def files_in(roots: Iterable[Path], errors: list[str]) -> Iterator[Path]:
    """Each ordinary file once, however many links lead to it. A folder's own come first."""
    seen = set()
    waiting = [*roots][::-1]
    while waiting:
        path = waiting.pop()
        try:
            mode, real = path.stat().st_mode, os.path.realpath(path)
            if real in seen:
                continue
            seen.add(real)
            if stat.S_ISDIR(mode):
                children = filter(is_the_projects, path.iterdir())
                waiting += sorted(children, key=lambda p: (os.path.isdir(p), p), reverse=True)
            elif stat.S_ISREG(mode):
                yield path
        except OSError as error:
            errors.append(f"{path}: {error.strerror}")


def is_the_projects(path: Path) -> bool:
    """Not hidden, a broken link, or an environment full of other people's packages."""
    is_environment = any(os.path.exists(path / mark) for mark in ("pyvenv.cfg", "conda-meta"))
    is_broken = os.path.islink(path) and not os.path.exists(path)
    return not (path.name.startswith(".") or is_environment or is_broken)
