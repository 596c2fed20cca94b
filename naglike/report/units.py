"""Fortran's numbered units, which belong to the whole process.

Unit 6 is whatever sys.stdout is at the time, 0 is sys.stderr, 5 is standard input, and a negative
unit is silent. As in Fortran, writing to any other unit that is not open makes the file fort.N.

While a compiled program is calling, `current` holds that program's own units instead.
"""

import atexit
import os
import sys
from collections.abc import Iterator
from contextvars import ContextVar
from dataclasses import dataclass
from typing import IO, Protocol, TypeAlias

from .text_files import numbered_lines

READ, WRITE, APPEND = range(3)

FilePath: TypeAlias = str | os.PathLike[str]
Lines: TypeAlias = Iterator[tuple[int, str]]


@dataclass
class Defaults:
    advisory: int = 6
    error: int = 6


class Units(Protocol):
    """Each method raises OSError if it fails."""

    def open(self, unit: int, path: FilePath, mode: int) -> None: ...

    def close(self, unit: int) -> None: ...

    def read(self, unit: int) -> Lines: ...

    def write(self, unit: int, text: str) -> None: ...


class PythonUnits:
    def __init__(self) -> None:
        self.writers: dict[int, IO[str]] = {}
        self.readers: dict[int, Lines] = {}

    def open(self, unit: int, path: FilePath, mode: int) -> None:
        """If the file cannot be opened, the unit keeps the one it had."""
        if mode == READ:
            lines = read_path(path)
            self.close(unit)
            self.readers[unit] = lines
        else:
            file = open(path, "w" if mode == WRITE else "a", encoding="utf-8")  # noqa: SIM115
            self.close(unit)
            self.writers[unit] = file

    def close(self, unit: int) -> None:
        self.readers.pop(unit, None)
        if file := self.writers.pop(unit, None):
            file.close()

    def read(self, unit: int) -> Lines:
        if unit not in self.readers:
            if unit != 5 or not hasattr(sys.stdin, "buffer") or sys.stdin.isatty():
                raise OSError("it is not open for reading; open it with x04ac, mode 0")
            self.readers[unit] = numbered_lines(sys.stdin.buffer)
        return self.readers[unit]

    def write(self, unit: int, text: str) -> None:
        if unit in (0, 6) and unit not in self.writers:
            self.show(unit, text)
            return
        if unit in self.readers:
            raise OSError(f"cannot print to unit {unit}, which is open for reading")
        if unit not in self.writers:
            self.open(unit, f"fort.{unit}", WRITE)
        self.writers[unit].write(text.encode(errors="replace").decode())
        self.writers[unit].flush()

    def show(self, unit: int, text: str) -> None:
        if stream := sys.stdout if unit else sys.stderr:
            encoding = getattr(stream, "encoding", None) or "utf-8"
            stream.write(text.encode(encoding, "replace").decode(encoding))


defaults = Defaults()
_own = PythonUnits()
current: ContextVar[Units] = ContextVar("units", default=_own)


def open_unit(unit: int, path: FilePath, mode: int) -> None:
    current.get().open(unit, path, mode)


def close_unit(unit: int) -> None:
    current.get().close(unit)


@atexit.register
def close_all() -> None:
    for unit in [*_own.writers, *_own.readers]:
        _own.close(unit)


def read_path(path: FilePath) -> Lines:
    with open(path, "rb") as file:
        return numbered_lines(file)


def read_unit(unit: int) -> Lines:
    """The lines not yet read."""
    return current.get().read(unit)


def write(unit: int, *lines: str) -> None:
    if unit >= 0 and lines:
        current.get().write(unit, "".join(line.rstrip() + "\n" for line in lines))
