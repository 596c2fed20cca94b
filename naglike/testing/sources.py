"""Turns the two files, or texts, into the solves that they hold."""

import os
import re
from collections.abc import Iterable, Iterator
from typing import IO, NamedTuple, TypeAlias

from ..report.text_files import decode
from .answers import answers_in
from .logs import Heading, headings_in
from .reader import PrintoutError, solves_in
from .records import Line, Printout

Source: TypeAlias = str | bytes | os.PathLike[str] | IO[str] | IO[bytes]

LARGEST_FILE = 1 << 28
LONGEST_LINE = 400  # No line of NAG's is half as long, so what comes before is the program's.

# What word processors and mail make of blanks and hyphens.
PLAIN = str.maketrans("\xa0\f\0\u2212\u2013\u2014", "   ---", "\ufeff\x1a")


class Text(NamedTuple):
    name: str
    content: str

    def lines(self) -> Iterator[Line]:
        text = re.sub(r"\x1b\[[\d;]*m", "", self.content.translate(PLAIN))
        for number, line in enumerate(re.split(r"\r{0,2}\n|\r", text), start=1):
            if line := line.rstrip():
                yield Line(number, line.expandtabs())

    def line_ends(self) -> Iterator[Line]:
        return (Line(number, text[-LONGEST_LINE:]) for number, text in self.lines())


def load(source: Source, name: str) -> Text:
    """`name` stands for a source that has none of its own."""
    if isinstance(source, os.PathLike) or (isinstance(source, str) and is_name(source)):
        name = os.fspath(source)
        with open(name, "rb") as file:
            source = file.read(LARGEST_FILE + 1)
        if len(source) > LARGEST_FILE:
            raise PrintoutError(f"{name} is larger than the limit of 256 MiB")
    content = source.read() if hasattr(source, "read") else source
    if not isinstance(content, str | bytes):
        raise TypeError(
            f"{name} must be a path, a file, text or bytes, not {type(source).__name__}"
        )
    return Text(name, decode(content) if isinstance(content, bytes) else content)


def is_name(text: str) -> bool:
    return bool(text) and not re.search(r"[\r\n]", text)


def read(old: Text, new: Text, allows_excerpt: bool) -> tuple[Printout, Printout]:
    """An excerpt may have lost the heading of its log, which the new printout then lends it."""
    first = printout_in(old, allows_excerpt, headings_in(new.line_ends()) if allows_excerpt else ())
    return first, printout_in(new, first.is_bare)


def printout_in(text: Text, may_be_bare: bool, headings: Iterable[Heading] = ()) -> Printout:
    if solves := solves_in(text.line_ends(), headings):
        return Printout(text.name, solves)
    if may_be_bare and (solves := answers_in(text.lines(), text.name)):
        return Printout(text.name, solves, is_bare=True)
    raise PrintoutError(f"{text.name} holds no printout: {why_none(text.content, may_be_bare)}")


def why_none(text: str, may_be_bare: bool) -> str:
    if not text.strip():
        return "it is empty (is the print level 0?)"
    if "\0" in text:
        return "it is not a text file"
    nor_answer = ", and no line like 'x = 1.5 2.0' or 'F = 3.25'" if may_be_bare else ""
    return f"it has no iteration log, exit line or final table in NAG's layout{nor_answer}"
