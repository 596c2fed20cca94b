"""Keeps what compiled programs need of this Python in a cache, and up to date.

Each installation has one folder, which a rebuild reuses, so programs need not be linked again.
"""

import hashlib
import json
import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from uuid import uuid4

from .. import __version__
from ..report.locks import wait_for_lock
from . import blas, library, packages, runtime
from .toolchain import BuildError, Toolchain, find_fortran, find_toolchain, run

HERE = Path(__file__).parent
SOURCES = ".", "c", "../catalogue"
STAMP = "fingerprint"


def library_folder(ilp64: bool = False) -> Path:
    """Where all that a C or Fortran program needs now is."""
    tools = find_toolchain()
    folder = cache_folder(bool(tools.fortran), ilp64)
    with building_in(folder):
        refresh_runtime(folder, ilp64)
        refresh_library(folder, tools, ilp64)
    return folder


def csharp_folder() -> Path:
    """The same for C#, which needs no compiler."""
    has_fortran = False
    with suppress(BuildError):
        has_fortran = bool(find_fortran())
    folder = cache_folder(has_fortran, ilp64=False)
    with building_in(folder):
        refresh_runtime(folder, ilp64=False)
        # A C# program from an earlier release calls the library.
        with suppress(BuildError):
            if (folder / packages.LIBRARY).exists():
                refresh_library(folder, find_toolchain(), ilp64=False)
    return folder


def cache_root() -> Path:
    runtime.refuse_store_python()
    usual = os.environ.get("LOCALAPPDATA" if os.name == "nt" else "XDG_CACHE_HOME")
    caches = usual or os.path.expanduser("~/.cache")
    root = Path(os.environ.get("NAGLIKE_CACHE") or Path(caches, "naglike")).absolute()
    packages.refuse_unfit(root)
    return root


def cache_folder(has_fortran: bool, ilp64: bool) -> Path:
    """Linked programs hold this name, so it must never change."""
    # A build with no gfortran must not replace one that Fortran programs use.
    name = digest(sys.prefix, HERE, has_fortran)[:16]
    return cache_root() / (f"{name}-ilp64" if ilp64 else name)


def digest(*parts: object) -> str:
    return hashlib.sha256(ascii(parts).encode()).hexdigest()


@contextmanager
def building_in(folder: Path) -> Iterator[None]:
    """A cache that cannot be written still serves, for as long as it is up to date."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        lock = folder / "lock"
        is_writable = os.access(lock if lock.exists() else folder, os.W_OK)
        with open(lock if is_writable else os.devnull, "ab") as file:
            if is_writable:
                wait_for_lock(file)
            yield
    except OSError as error:
        raise BuildError(f"cannot build in {folder}: {error}. {packages.MOVE_THE_CACHE}") from None


def refresh_runtime(folder: Path, ilp64: bool) -> None:
    for name, data in runtime.files(folder, ilp64).items():
        if read(folder / name) != data:
            with scratch_in(folder) as scratch:
                (scratch / name).write_bytes(data)
                if os.name == "nt" and (folder / name).exists():  # A DLL in use can only be moved.
                    (folder / name).rename(scratch / uuid4().hex)
                (scratch / name).replace(folder / name)


@contextmanager
def scratch_in(folder: Path) -> Iterator[Path]:
    """On Windows, the files of one of tempfile's folders would stay private when moved."""
    scratch = folder / "scratch"
    scratch.mkdir(exist_ok=True)
    try:
        yield scratch
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def read(file: Path) -> bytes:
    return file.read_bytes() if file.is_file() else b""


def fingerprint(tools: Toolchain) -> str:
    """Of all that is compiled in. The rest of naglike is imported as each program starts."""
    sources = sorted(path for folder in SOURCES for path in (HERE / folder).iterdir())
    files = [path.read_bytes() for path in sources if path.is_file()]
    compilers = [run([*command, "--version"]) for command in (tools.c, tools.fortran) if command]
    return digest(files, tools, compilers, list(blas.routines()), __version__, cache_root())


def refresh_library(folder: Path, tools: Toolchain, ilp64: bool) -> None:
    """Files are replaced whole, so running programs are safe. The stamp lists them."""
    wanted = fingerprint(tools)
    with suppress(ValueError, TypeError):
        built, names = json.loads(read(folder / STAMP))
        if built == wanted and all(os.path.lexists(folder / name) for name in names):
            return
    (folder / STAMP).unlink(missing_ok=True)
    with scratch_in(folder) as scratch:
        names = make_library(scratch, folder, tools, ilp64)
        for name in names:
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (scratch / name).replace(folder / name)
    (folder / STAMP).write_text(json.dumps([wanted, names]))


def make_library(scratch: Path, folder: Path, tools: Toolchain, ilp64: bool) -> list[str]:
    names = library.build(scratch, folder, tools, ilp64)
    descriptions = packages.descriptions(folder)
    links = packages.links(bool(tools.fortran), tools.intrinsic_modules, ilp64)
    for name, text in descriptions.items():
        (scratch / name).write_bytes(os.fsencode(text))
    for link, target in links.items():
        (scratch / link).parent.mkdir(parents=True, exist_ok=True)
        if os.name == "nt":  # Ordinary accounts may not make links.
            shutil.copyfile(scratch / target, scratch / link)
        else:
            (scratch / link).unlink(missing_ok=True)
            (scratch / link).symlink_to(folder / target)
    return [*names, *descriptions, *map(str, links)]
