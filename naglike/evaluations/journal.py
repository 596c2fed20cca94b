"""The journal's file: read whole when it is opened, and then only added to."""

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any, NamedTuple

from ..errors import InputError
from .disk import OwnFile, sync
from .records import (
    LONGEST_HEADER,
    Problem,
    Record,
    header_line,
    read_header,
    read_record,
    record_line,
)

REMEDY = "It still serves the call that wrote it, so give this call another path"
ASIDE = ".aside"


class Contents(NamedTuple):
    problem: Problem | None
    records: list[Record]
    length: int
    """In bytes, without a torn last line."""


@contextmanager
def naming(path: Any) -> Iterator[None]:
    """Make whatever goes wrong an InputError that names the journal."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"journal must be a path, not {path!r:.60}")
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            raise InputError("is not a regular file")
        yield
    except InputError as error:
        raise InputError(f"journal '{os.fspath(path)}' {error}") from None
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"journal '{os.fspath(path)}' cannot be opened: {cause}") from None


def read_contents(file: IO[bytes]) -> Contents:
    if (problem := read_header(file.readline(LONGEST_HEADER))) is None:
        return Contents(None, [], 0)
    records, length = [], file.tell()
    for number, line in enumerate(file, 2):
        if record := read_record(line, problem):
            records.append(record)
            length = file.tell()
        elif line.strip() and file.read().strip():
            raise InputError(
                f"is damaged at line {number}. Make that one line blank, and the others will serve"
            )
    return Contents(problem, records, length)


def recorded_problem(path: Any) -> Problem | None:
    with naming(path):
        if not os.path.exists(path):
            return None
        with open(path, "rb") as file:
            return read_header(file.readline(LONGEST_HEADER))


class Journal:
    """A file that is refused is left exactly as it was. Any thread may add to it."""

    def __init__(self, path: Any, problem: Problem) -> None:
        self.problem, self.writing, self.is_sealed = problem, threading.Lock(), False
        with naming(path):
            self.file = OwnFile(path)
            try:
                if not self.file.try_lock():
                    raise InputError("is in use by another solve")
                self.file.seek(0)
                with open(self.file.fileno(), "rb", closefd=False) as buffered:
                    earlier, self.records, self.length = read_contents(buffered)
                if earlier is not None:
                    require_same_problem(earlier, problem)
            except BaseException:
                self.close()
                raise
        self.evaluations = sum(record.answer.is_evaluation for record in self.records)
        self.at_opening = self.length, self.evaluations
        self.name = f"journal '{os.fspath(path)}'"
        self.aside = os.fsdecode(os.path.abspath(path)) + ASIDE

    def seal(self) -> None:
        """Take no more records. It waits for no lock, so a signal may call it at any moment."""
        self.is_sealed = True

    def close(self) -> None:
        self.seal()
        with self.writing:
            self.file.close()

    def append(self, record: Record) -> None:
        """It is on the disk when this returns. What a failed write left is dropped by the next."""
        with self.writing:
            if self.is_sealed:
                return
            self.file.truncate(self.length)
            self.file.seek(max(self.length - 1, 0))
            ending = self.file.read(1)
            before = header_line(self.problem) if not ending else b"" if ending == b"\n" else b"\n"
            self.file.add(before + record_line(record))
            sync(self.file.fileno())
            if self.length == self.at_opening[0]:
                self.file.sync_name()
            self.length = self.file.tell()
            self.evaluations += record.answer.is_evaluation

    def set_aside_new_records(self) -> str:
        """Move them to a journal of their own, and take no more. Returns a sentence to say so."""
        self.seal()
        with self.writing:
            start, end = self.at_opening[0], self.length
            if start == end:
                return ""
            self.file.seek(start)
            lines = self.file.readall()[: end - start].lstrip(b"\n")
            header = header_line(self.problem)
            with OwnFile(self.aside) as aside:
                is_new = not aside.seek(0, os.SEEK_END)
                aside.add((header if is_new else b"") + lines.removeprefix(header))
                sync(aside.fileno())
                aside.sync_name()
            self.length, self.evaluations = self.at_opening
            self.file.truncate(self.length)
            sync(self.file.fileno())
        return f" What this call had added to the journal is now in '{self.aside}'."


def require_same_problem(earlier: Problem, problem: Problem) -> None:
    """Only by what both describe, so that a release may describe more or less than another."""
    for name, now in problem.items():
        then = earlier.get(name, now)
        if isinstance(now, dict) and isinstance(then, dict):
            changed = [key for key in now if then.get(key, now[key]) != now[key]]
            cause = f"it had a different {' and '.join(changed)}" if changed else ""
        else:
            cause = f"{name} was {then}, but is now {now}" if then != now else ""
        if cause:
            raise InputError(f"is from another problem: {cause}. {REMEDY}")
