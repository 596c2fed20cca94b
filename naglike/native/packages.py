"""How a build finds the library: by flags, by the environment, by pkg-config or by CMake.

The library's soname is its full path. So a program finds it at run time however it was linked, and
under whichever name.
"""

import re
import shlex
from pathlib import Path

from .. import __version__
from .toolchain import BuildError

LIBRARY, HEADER, MODULE, CSHARP = "libnaglike.so", "naglike.h", "nag_library.mod", "NagLibrary.cs"
OTHER_NAMES = ("npsol", "npsol_f77", "nag", "nag_nag", "nag_mkl")
SEARCH_PATHS = (
    "LIBRARY_PATH", "CPATH", "PKG_CONFIG_PATH", "CMAKE_PREFIX_PATH", "CMAKE_LIBRARY_PATH",
)  # fmt: skip
MOVE_THE_CACHE = "Set NAGLIKE_CACHE to another folder"

# A search path ends at a colon, a CMake list at a semicolon, and the loader expands a dollar.
UNFIT_FOR_PATHS = r"[:;$\0-\x1f]"
# The shell splits and expands the flags, and the linker splits its part of them again.
UNFIT_FOR_FLAGS = r"[\s*?\[,]"

PKG_CONFIG = """\
Name: naglike
Description: NAG's dense SQP routines and NPSOL, by Fortran's convention
Version: {version}
Cflags: -I{folder}
Libs: -L{folder} -lnaglike -lm
"""
CMAKE = f"""\
if(NOT TARGET naglike::naglike)
  add_library(naglike::naglike SHARED IMPORTED)
  set_target_properties(naglike::naglike PROPERTIES
    IMPORTED_LOCATION "${{CMAKE_CURRENT_LIST_DIR}}/{LIBRARY}"
    INTERFACE_INCLUDE_DIRECTORIES "${{CMAKE_CURRENT_LIST_DIR}}"
    INTERFACE_LINK_LIBRARIES m)
endif()
"""


def refuse_any(characters: str, folder: Path, carrier: str) -> None:
    if unfit := re.search(characters, str(folder)):
        raise BuildError(
            f"the cache {str(folder)!r} has {unfit[0]!r} in its name, which {carrier} cannot carry."
            f" {MOVE_THE_CACHE}"
        )


def compiler_flags(folder: Path) -> str:
    """They may come before the sources, where a linker would drop a library as not yet needed."""
    libraries = "-Wl,--push-state,--no-as-needed -lnaglike -lm -Wl,--pop-state"
    return f"-I{folder} -L{folder} -Wl,-rpath,{folder} {libraries}"


def shell_exports(folder: Path) -> str:
    """For a POSIX shell to evaluate. The folder goes ahead of whatever each path holds."""
    quoted = shlex.quote(str(folder))
    return "\n".join(f'export {name}={quoted}"${{{name}:+:${name}}}";' for name in SEARCH_PATHS)


def descriptions(folder: Path) -> dict[str, str]:
    """The files that pkg-config and CMake read."""
    escaped = re.sub(r"""[ "#'\\]""", r"\\\g<0>", str(folder))
    return {
        "naglike.pc": PKG_CONFIG.format(version=__version__, folder=escaped),
        "naglikeConfig.cmake": CMAKE,
    }


def links(folder: Path, intrinsic_modules: Path | None) -> dict[Path, Path]:
    """Each symbolic link within the folder, and where it leads.

    No variable tells gfortran where modules are, but it looks along LIBRARY_PATH for its own folder
    of them, MACHINE/VERSION/finclude. So a copy of that, with our module added, goes there.
    """
    found = {Path(f"lib{name}.so"): folder / LIBRARY for name in OTHER_NAMES}
    if intrinsic_modules:
        copy = Path(*intrinsic_modules.parts[-3:])
        found |= {copy / p.name: p for p in (*sorted(intrinsic_modules.iterdir()), folder / MODULE)}
    return found
