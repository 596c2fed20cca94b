"""Finds a project's files, and reads them as text."""

import os
import re
import stat
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from ..report.text_files import decode

LARGEST_FILE, OPENING = 1 << 26, 8192
VERSION_CONTROL = (".git", ".hg", ".svn", ".bzr")
# macOS keeps a file's attributes under the first prefix, and Emacs its locks under the second.
BOOKKEEPING = ("._", ".#")


class NotText(Exception):
    """Its message says what the file is instead."""


@dataclass
class Walk:
    errors: list[str] = field(default_factory=list)
    environments: list[Path] = field(default_factory=list)
    """They are full of other people's packages, and so are passed over."""

    def files_in(self, roots: Iterable[Path]) -> Iterator[Path]:
        """Each once, however many links lead to it. A folder's own come first."""
        seen = set()
        waiting = [*roots][::-1]
        while waiting:
            path = waiting.pop()
            try:
                if (real := os.path.realpath(path)) in seen:
                    continue
                seen.add(real)
                if not is_broken_link(path) and stat.S_ISDIR(path.stat().st_mode):
                    children = filter(self.admits, path.iterdir())
                    waiting += sorted(children, key=lambda p: (os.path.isdir(p), p), reverse=True)
                else:
                    yield path
            except OSError as error:
                self.errors.append(f"{path}: {error.strerror}")

    def admits(self, path: Path) -> bool:
        if any(os.path.exists(path / mark) for mark in ("pyvenv.cfg", "conda-meta")):
            self.environments.append(path)
            return False
        return not (path.name in VERSION_CONTROL or path.name.startswith(BOOKKEEPING))


def is_broken_link(path: Path) -> bool:
    return os.path.islink(path) and not os.path.exists(path)


def read_text(path: Path) -> str:
    if not os.path.isfile(path):
        raise NotText("a broken link" if is_broken_link(path) else "not an ordinary file")
    with path.open("rb") as file:
        data = file.read(OPENING)
        if is_binary(decode(data).rstrip("\0\x1a")):
            raise NotText("binary")
        data += file.read(LARGEST_FILE)
    if len(data) > LARGEST_FILE:
        raise NotText("larger than 64 MiB")
    text = re.sub(r"\r\n?", "\n", decode(data)).lstrip("\ufeff").rstrip("\0\x1a")
    return re.sub("[\0\xa0]", " ", text)


def is_binary(opening: str) -> bool:
    """A stray NUL does not make it so. Random bytes are a tenth control characters."""
    return len(re.findall(r"[\0-\x08\x0e-\x1f]", opening)) > max(2, len(opening) / 50)
