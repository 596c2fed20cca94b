"""Finds what building the library needs, or says how to get it."""

import os
import shlex
import shutil
import subprocess
import sys
import sysconfig
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple


class BuildError(Exception):
    """Its message gives the cause and the remedy."""


class Toolchain(NamedTuple):
    c: list[str]
    fortran: list[str] | None
    """Only Fortran programs need it."""
    headers: list[Path]
    libpython: Path
    intrinsic_modules: Path | None
    """gfortran's own folder of them."""


def find_toolchain() -> Toolchain:
    if sys.platform != "linux":
        raise BuildError("the library for compiled programs is built only on Linux")
    if not (find_spec("cffi") and find_spec("_cffi_backend")):
        raise BuildError(
            f"cffi is not installed. Install naglike's extra `native`, or run"
            f" `{shlex.quote(sys.executable)} -m pip install cffi`"
        )
    if not (c := find_compiler("CC", "gcc", "cc")):
        raise BuildError("there is no C compiler. Install gcc (on Debian, `apt install gcc`)")
    fortran = find_compiler("FC", "gfortran")
    modules = find_intrinsic_modules(fortran) if fortran else None
    return Toolchain(c, fortran, find_headers(), find_libpython(), modules)


def find_compiler(variable: str, *names: str) -> list[str] | None:
    if not (words := os.environ.get(variable, "").split()):
        return next(([path] for path in map(shutil.which, names) if path), None)
    if not (path := shutil.which(words[0])):
        raise BuildError(f"{variable} names {words[0]}, which is not installed. Change or unset it")
    return [path, *words[1:]]


def find_intrinsic_modules(fortran: list[str]) -> Path | None:
    """Without LIBRARY_PATH, on which `naglike flags --env` puts a copy."""
    environment = {name: value for name, value in os.environ.items() if name != "LIBRARY_PATH"}
    folder = Path(run([*fortran, "-print-file-name=finclude"], environment=environment).strip())
    return folder if folder.is_absolute() and folder.is_dir() else None


def find_headers() -> list[Path]:
    folders = [Path(sysconfig.get_path(name)) for name in ("include", "platinclude")]
    if not (folders[0] / "Python.h").is_file():
        raise BuildError(
            f"{folders[0]} has no Python.h. Install Python's headers (on Debian, `apt install"
            " python3-dev`)"
        )
    return folders


def find_libpython() -> Path:
    """Some Pythons are linked statically, and still come with the shared library."""
    name = f"libpython{sysconfig.get_config_var('LDVERSION')}.so"
    for folder in (sysconfig.get_config_var("LIBDIR") or "", f"{sys.base_prefix}/lib"):
        for path in (Path(folder, f"{name}.1.0"), Path(folder, name)):
            if path.is_absolute() and path.is_file():
                return path
    raise BuildError(f"this Python has no shared library, {name}. {libpython_remedy()}")


def libpython_remedy() -> str:
    home = Path(sys.base_prefix)
    if (home / "conda-meta").is_dir():
        return (
            f"Install it with `conda install -p {shlex.quote(str(home))} -c conda-forge"
            f" libpython={sysconfig.get_python_version()}`. If there is no such package, install"
            " naglike in an environment made by"
            " `conda create -n naglike -c conda-forge python=3.14 libpython=3.14`"
        )
    if home == Path("/usr"):
        return (
            "Install it with the system's packages: `apt install libpython3-dev` on Debian, or"
            " `dnf install python3-devel` on Fedora"
        )
    return (
        "Install naglike in a Python that was configured with --enable-shared. With pyenv, that is"
        " `PYTHON_CONFIGURE_OPTS=--enable-shared pyenv install VERSION`"
    )


def run(
    command: list[str], folder: Path | None = None, environment: dict[str, str] | None = None
) -> str:
    done = subprocess.run(
        command, cwd=folder, env=environment, capture_output=True, text=True, errors="replace"
    )
    if done.returncode:
        raise BuildError(f"`{shlex.join(command)}` failed:\n{done.stderr.strip()}")
    return done.stdout
