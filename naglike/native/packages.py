"""How a build finds the library: by flags, the environment, pkg-config, CMake or its folder."""

import os
import re
import shlex
import sys
from pathlib import Path

from .. import __version__
from .toolchain import BuildError

# What is linked, and what is loaded.
LINKED, LOADED = {"win32": (".a", ".dll"), "darwin": (".dylib",) * 2}.get(
    sys.platform, (".so",) * 2
)
LIBRARY, RUNTIME = f"libnaglike{LINKED}", f"naglike_runtime{LOADED}"
HEADER, MODULE, CSHARP, FLAGS = "naglike.h", "nag_library.mod", "NagLibrary.cs", "flags.txt"
NPSOL_ARCHIVE, NAG_ARCHIVE, BLAS = "libnaglike_stub.a", "libnaglike_nag.a", "libnaglike_blas.a"
WITH_BLAS = "with_blas.ld"
STANFORD_NAMES = "npsol", "npsol_f77", "lssol", "lssol_c"
NAG_NAMES = "nag", "nag_nag", "nag_mkl"
INSTALLATION = "installation"
SEARCH_PATHS = (
    "LIBRARY_PATH", "CPATH", "PKG_CONFIG_PATH", "CMAKE_PREFIX_PATH", "CMAKE_LIBRARY_PATH",
)  # fmt: skip
MOVE_THE_CACHE = "Set NAGLIKE_CACHE to another folder"

# A search path ends at a colon, a CMake list at a semicolon, and the loader expands a dollar.
UNFIT_FOR_PATHS = r"[\0-\x1f]" if os.name == "nt" else r"[:;$\0-\x1f]"

PKG_CONFIG = """\
Name: naglike
Description: NAG's dense SQP routines and NPSOL, by Fortran's convention
Version: {version}
Cflags: -I{folder}
Libs: -L{folder} -lnaglike_blas -lnaglike -lm
"""
CMAKE = f"""\
if(NOT TARGET naglike::naglike)
  add_library(naglike::naglike UNKNOWN IMPORTED)
  set_target_properties(naglike::naglike PROPERTIES
    IMPORTED_LOCATION "${{CMAKE_CURRENT_LIST_DIR}}/{BLAS}"
    INTERFACE_INCLUDE_DIRECTORIES "${{CMAKE_CURRENT_LIST_DIR}}"
    INTERFACE_LINK_LIBRARIES "${{CMAKE_CURRENT_LIST_DIR}}/{LIBRARY};m")
endif()
"""


def refuse_unfit(folder: Path) -> None:
    if unfit := re.search(UNFIT_FOR_PATHS, str(folder)):
        raise BuildError(
            f"the cache {str(folder)!r} has {unfit[0]!r} in its name, which a search path cannot"
            f" carry. {MOVE_THE_CACHE}"
        )


def compiler_flags(folder: Path) -> str:
    """They may come before the sources, where a linker would drop a library as not yet needed."""
    libraries = "-lnaglike_blas -lnaglike -lm"
    if LINKED == ".so":
        libraries = f"-Wl,--push-state,--no-as-needed {libraries} -Wl,--pop-state"
    return f"-I{folder.as_posix()} -L{folder.as_posix()} {libraries}"


def command_words(folder: Path) -> str:
    """Windows' shells do not all split a command's output, so there the flags are in a file."""
    return f"@{(folder / FLAGS).as_posix()}" if os.name == "nt" else compiler_flags(folder)


def shell_exports(folder: Path) -> str:
    """For a POSIX shell to evaluate. The folder goes ahead of whatever each path holds."""
    quoted = shlex.quote(folder.as_posix())
    return "\n".join(
        f'export {name}={quoted}"${{{name}:+{os.pathsep}${name}}}";' for name in SEARCH_PATHS
    )


def descriptions(folder: Path) -> dict[str, str]:
    """The files that gcc, the linker, pkg-config and CMake read."""
    escaped = re.sub(r"""[ "#'\\]""", r"\\\g<0>", folder.as_posix())
    return {
        FLAGS: compiler_flags(folder) + "\n",
        WITH_BLAS: f"INPUT({BLAS} {LIBRARY})\n",
        "naglike.pc": PKG_CONFIG.format(version=__version__, folder=escaped),
        "naglikeConfig.cmake": CMAKE,
    }


def links(has_module: bool, intrinsic_modules: Path | None, ilp64: bool) -> dict[Path, Path]:
    """Each link, and where it leads. Paths start from the library's folder."""
    # On Windows both have the same names, and the libraries win since they bring in libgfortran.
    found = within(Path(), archives() | libraries())
    return found | installation(has_module, ilp64) | module_links(intrinsic_modules)


def within(folder: Path, targets: dict[str, str]) -> dict[Path, Path]:
    return {folder / name: Path(target) for name, target in targets.items()}


def archives() -> dict[str, str]:
    """NPSOL's has no BLAS, so that the one which its callers name after it is still used."""
    targets = dict.fromkeys(STANFORD_NAMES, NPSOL_ARCHIVE) | dict.fromkeys(NAG_NAMES, NAG_ARCHIVE)
    return {f"lib{name}.a": target for name, target in targets.items()}


def libraries() -> dict[str, str]:
    """What -l finds first. The linker of macOS reads no scripts, and so takes NAG's archives."""
    targets = dict.fromkeys(STANFORD_NAMES, LIBRARY)
    if sys.platform != "darwin":
        targets |= dict.fromkeys(NAG_NAMES, WITH_BLAS)
    return {f"lib{name}{LINKED}": target for name, target in targets.items()}


def installation(has_module: bool, ilp64: bool) -> dict[Path, Path]:
    """A folder with each file wherever NPSOL and the older and newer marks of NAG have it."""
    linked = archives()
    if os.name != "nt":  # The script names the last two.
        linked |= libraries() | {BLAS: BLAS, LIBRARY: LIBRARY}
    found = within(Path(INSTALLATION), linked)
    for top in Path(INSTALLATION), Path(INSTALLATION, "ilp64" if ilp64 else "lp64"):
        found |= within(top / "lib", linked) | within(top / "include", {HEADER: HEADER})
        if has_module:
            found |= within(top / "nag_interface_blocks", {MODULE: MODULE})
    return found


def module_links(intrinsic_modules: Path | None) -> dict[Path, Path]:
    """No variable tells gfortran where modules are, but it looks along LIBRARY_PATH for its own
    folder of them, MACHINE/VERSION/finclude. So a copy of that, with our module added, goes there.

    MinGW's looks in its own installation first, so there a copy would never be read.
    """
    if not intrinsic_modules or os.name == "nt":
        return {}
    copy = Path(*intrinsic_modules.parts[-3:])
    return {copy / p.name: p for p in (*sorted(intrinsic_modules.iterdir()), Path(MODULE))}
