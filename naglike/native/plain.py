"""Gives the cache a name that a command line can carry.

A shell splits `$(naglike flags)` at blanks, and on Windows neither the shells nor the linker keep
letters outside ASCII. Such a folder's files are copied to one with a plain name. Only building
reads the copy: a program runs from the cache itself.
"""

import os
import re
import shutil
import sys
import tempfile
from pathlib import Path

from . import packages
from .build import STAMP, building_in, read
from .toolchain import BuildError

AWKWARD = r"[^A-Za-z0-9_.:/\\~+-]" if os.name == "nt" else r"[\s*?\[,]"
RECORD = "plain_copy"
"""The file that holds the copy's path."""


def plainly_named(folder: Path) -> Path:
    if not re.search(AWKWARD, str(folder)):
        return folder
    with building_in(folder):
        copy = Path(os.fsdecode(read(folder / RECORD)))
        if not is_our_copy(copy):
            copy = Path(tempfile.mkdtemp(prefix="naglike-", dir=plain_place(folder)))
            (folder / RECORD).write_bytes(os.fsencode(copy))
        if any(read(copy / name) != read(folder / name) for name in (STAMP, packages.CSHARP)):
            fill(copy, folder)
    return copy


def is_our_copy(copy: Path) -> bool:
    """If it was cleared away, anyone may since have taken its name."""
    if copy.is_symlink() or read(copy / RECORD) != os.fsencode(copy):
        return False
    return sys.platform == "win32" or copy.stat().st_uid == os.getuid()


def plain_place(folder: Path) -> str:
    lasting = os.environ.get("PROGRAMDATA", "") if os.name == "nt" else "/var/tmp"
    for place in (lasting, tempfile.gettempdir()):
        if os.access(place, os.W_OK) and not re.search(AWKWARD, place):
            return place
    raise BuildError(
        f"the flags cannot carry the name {str(folder)!r}, and there is no folder with a plainer"
        f" one to copy it to. {packages.MOVE_THE_CACHE}"
    )


def fill(copy: Path, folder: Path) -> None:
    unwanted = shutil.ignore_patterns("lock", "scratch", STAMP, f"{packages.RUNTIME}*")
    shutil.copytree(folder, copy, ignore=unwanted, dirs_exist_ok=True)
    copy.chmod(0o755)  # It took the cache's mode, which may let others write.
    if stamp := read(folder / STAMP):
        for name, text in packages.descriptions(copy).items():
            (copy / name).write_bytes(os.fsencode(text))
        (copy / STAMP).write_bytes(stamp)
