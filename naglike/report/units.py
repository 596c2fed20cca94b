"""Fortran's numbered units, which belong to the whole process.

Unit 6 is whatever sys.stdout is at the time, 0 is sys.stderr, 5 is standard input, and a negative
unit is silent. As in Fortran, writing to any other unit that is not open makes the file fort.N.
"""

import atexit
import os
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from typing import IO

from .text_files import numbered_lines

READ, WRITE, APPEND = range(3)


@dataclass
class Defaults:
    advisory: int = 6
    error: int = 6


defaults = Defaults()
_writers: dict[int, IO[str]] = {}
_readers: dict[int, Iterator[tuple[int, str]]] = {}


def open_unit(unit: int, path: str | os.PathLike[str], mode: int) -> None:
    """If the file cannot be opened, the unit keeps the one it had."""
    if mode == READ:
        lines = read_path(path)
        close_unit(unit)
        _readers[unit] = lines
    else:
        file = open(path, "w" if mode == WRITE else "a", encoding="utf-8")  # noqa: SIM115
        close_unit(unit)
        _writers[unit] = file


def close_unit(unit: int) -> None:
    _readers.pop(unit, None)
    if file := _writers.pop(unit, None):
        file.close()


@atexit.register
def close_all() -> None:
    for unit in [*_writers, *_readers]:
        close_unit(unit)


def read_path(path: str | os.PathLike[str]) -> Iterator[tuple[int, str]]:
    with open(path, "rb") as file:
        return numbered_lines(file)


def read_unit(unit: int) -> Iterator[tuple[int, str]]:
    """The lines not yet read."""
    if unit not in _readers:
        if unit != 5 or not hasattr(sys.stdin, "buffer") or sys.stdin.isatty():
            raise OSError("it is not open for reading; open it with x04ac, mode 0")
        _readers[unit] = numbered_lines(sys.stdin.buffer)
    return _readers[unit]


def write(unit: int, *lines: str) -> None:
    if unit < 0:
        return
    text = "".join(line.rstrip() + "\n" for line in lines)
    if unit in (0, 6) and unit not in _writers:
        if stream := sys.stdout if unit else sys.stderr:
            encoding = getattr(stream, "encoding", None) or "utf-8"
            stream.write(text.encode(encoding, "replace").decode(encoding))
        return
    if unit in _readers:
        raise OSError(f"cannot print to unit {unit}, which is open for reading")
    if unit not in _writers:
        open_unit(unit, f"fort.{unit}", WRITE)
    _writers[unit].write(text.encode(errors="replace").decode())
    _writers[unit].flush()
