"""Builds the library for this Python into a cache, unless it is there and up to date.

Each installation has one folder, which a rebuild reuses, so programs need not be linked again.
"""

import hashlib
import os
import sys
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

from .. import __version__
from . import library, packages
from .toolchain import BuildError, Toolchain, find_toolchain, run

HERE = Path(__file__).parent


def library_folder(ilp64: bool = False) -> Path:
    """Where the library, and all that goes with it, now are."""
    tools = find_toolchain()
    folder, wanted = cache_folder(tools, ilp64), fingerprint(tools)
    try:
        if not is_current(folder, wanted, tools):
            refresh(folder, wanted, tools, ilp64)
    except OSError as error:
        raise BuildError(f"cannot build in {folder}: {error}. {packages.MOVE_THE_CACHE}") from None
    return folder


def cache_root() -> Path:
    caches = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    root = Path(os.environ.get("NAGLIKE_CACHE") or Path(caches, "naglike")).absolute()
    packages.refuse_any(packages.UNFIT_FOR_PATHS, root, "a search path")
    return root


def cache_folder(tools: Toolchain, ilp64: bool) -> Path:
    """Linked programs hold this name, so it must never change."""
    # A build with no gfortran must not replace one that Fortran programs use.
    name = digest(sys.prefix, HERE, bool(tools.fortran))[:16]
    return cache_root() / (f"{name}-ilp64" if ilp64 else name)


def digest(*parts: object) -> str:
    return hashlib.sha256(ascii(parts).encode()).hexdigest()


def fingerprint(tools: Toolchain) -> str:
    """Of all that is compiled in. The rest of naglike is imported as each program starts."""
    files = [path.read_bytes() for path in sorted(HERE.iterdir()) if path.is_file()]
    compilers = [run([*command, "--version"]) for command in (tools.c, tools.fortran) if command]
    versions = __version__, sys.version, import_module("_cffi_backend").__version__
    python = library.interpreter(), library.prelude()
    return digest(files, tools, compilers, versions, python, cache_root())


def contents(folder: Path, tools: Toolchain) -> list[str | Path]:
    links = packages.links(folder, tools.intrinsic_modules)
    return [*library.products(tools), *packages.descriptions(folder), *links]


def is_current(folder: Path, wanted: str, tools: Toolchain) -> bool:
    stamp = folder / "fingerprint"
    is_whole = all(os.path.lexists(folder / name) for name in (stamp, *contents(folder, tools)))
    return is_whole and stamp.read_bytes() == wanted.encode()


def refresh(folder: Path, wanted: str, tools: Toolchain, ilp64: bool) -> None:
    """Files are replaced whole, so running programs and parallel builds are safe."""
    import fcntl  # which Windows lacks

    folder.mkdir(parents=True, exist_ok=True)
    with open(folder / "lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if is_current(folder, wanted, tools):
            return
        (folder / "fingerprint").unlink(missing_ok=True)
        with TemporaryDirectory(dir=folder) as scratch:
            make_contents(Path(scratch), folder, tools, ilp64)
            for name in contents(folder, tools):
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                Path(scratch, name).replace(folder / name)
        (folder / "fingerprint").write_text(wanted)


def make_contents(scratch: Path, folder: Path, tools: Toolchain, ilp64: bool) -> None:
    library.build(scratch, folder, tools, ilp64)
    for name, text in packages.descriptions(folder).items():
        (scratch / name).write_bytes(os.fsencode(text))
    for link, target in packages.links(folder, tools.intrinsic_modules).items():
        (scratch / link).parent.mkdir(parents=True, exist_ok=True)
        (scratch / link).symlink_to(target)
