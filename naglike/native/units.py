"""A compiled program's units."""

import os
import sys
from collections.abc import Callable, Iterator
from ctypes import create_string_buffer
from itertools import chain
from typing import Any

from ..report.text_files import LARGEST_FILE, decode
from ..report.units import FilePath, Lines, PythonUnits
from .program import Services

MESSAGE_LENGTH = 256  # as in units.f90
LONGEST_LINE = 4096
LARGEST_UNIT = 2**31 - 1


class FortranUnits:
    """Those of gfortran's run-time library."""

    def __init__(self, services: Services) -> None:
        self.services = services

    def open(self, unit: int, path: FilePath, mode: int) -> None:
        name = programs_bytes(path)
        self.perform(self.services.open, unit, name, len(name), mode)

    def close(self, unit: int) -> None:
        if unit >= 0:
            self.perform(self.services.close, unit)

    def read(self, unit: int) -> Lines:
        """A line at a time, since the program may go on to read whatever follows End."""
        lines = self.lines(unit)
        first = next(lines, "")  # A unit that cannot be read must fail now.
        return enumerate(chain([first], lines), start=1)

    def lines(self, unit: int) -> Iterator[str]:
        record, size = create_string_buffer(LONGEST_LINE), 0
        while size < LARGEST_FILE and self.perform(self.services.read, unit, record, LONGEST_LINE):
            line = record.raw.rstrip()
            size += len(line) + 1
            # Without its mark and its zeros, an option in UTF-16 is ASCII.
            narrow = line.lstrip(b"\xff\xfe").replace(b"\0", b"")
            yield decode(narrow).replace("\ufeff", "").rstrip("\x1a")

    def write(self, unit: int, text: str) -> None:
        flush_python(unit)
        data = text.encode(errors="replace")
        if unit in (0, 6) and self.services.is_inside_fortran_io():
            # As in `print *, best()`. That statement holds its unit, so a WRITE would wait forever.
            self.services.write_stream(unit, data, len(data))
            return
        try:
            self.perform(self.services.write, unit, data, len(data))
        except OSError as error:
            raise OSError(f"cannot print to unit {unit}: {error}") from None

    def perform(self, function: Callable[..., int], unit: int, *arguments: Any) -> bool:
        """False at the end of a file."""
        if abs(unit) > LARGEST_UNIT:
            raise OSError(f"a unit's number is at most {LARGEST_UNIT}")
        message = create_string_buffer(MESSAGE_LENGTH)
        status = function(unit, *arguments, message)
        if status > 0:
            raise OSError(message.value.decode(errors="replace").strip())
        return status == 0


class ConsoleUnits(PythonUnits):
    """For a program with no Fortran in it: Python's files, and the program's standard streams."""

    def __init__(self, printer: Callable[[int, bytes, int], None]) -> None:
        super().__init__()
        self.printer = printer

    def open(self, unit: int, path: FilePath, mode: int) -> None:
        """On Windows a program's text is in its code page, unless it is UTF-8."""
        name = programs_bytes(path)
        try:
            path = os.fsdecode(name)
        except UnicodeDecodeError:
            path = name.decode("mbcs")
        super().open(unit, path, mode)

    def show(self, unit: int, text: str) -> None:
        flush_python(unit)
        data = text.encode(errors="replace")
        self.printer(unit, data, len(data))


def flush_python(unit: int) -> None:
    """The program may be Python itself, with lines of its own still to come out."""
    if unit == 6 and sys.stdout:
        sys.stdout.flush()


def programs_bytes(path: FilePath) -> bytes:
    """As the program gave it."""
    return os.fspath(path).encode(errors="surrogateescape")
