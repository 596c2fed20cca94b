"""Finds the compilers for a C or Fortran program, or says how to get them."""

import os
import shlex
import shutil
import subprocess
from pathlib import Path
from typing import NamedTuple

from ..report.system import how_to_get


class BuildError(Exception):
    """Its message gives the cause and the remedy."""


class MissingTool(BuildError):
    """Nothing is wrong, but something must be installed."""


class Toolchain(NamedTuple):
    c: list[str]
    fortran: list[str] | None
    """Only Fortran programs need it."""
    intrinsic_modules: Path | None
    """gfortran's own folder of them."""


def find_toolchain() -> Toolchain:
    if not (c := find_compiler("CC", "gcc", "cc")):
        raise MissingTool(f"there is no C compiler. {how_to_get('gcc')}")
    fortran = find_fortran()
    return Toolchain(c, fortran, find_intrinsic_modules(fortran) if fortran else None)


def find_fortran() -> list[str] | None:
    return find_compiler("FC", "gfortran")


def find_compiler(variable: str, *names: str) -> list[str] | None:
    if not (given := os.environ.get(variable, "").strip()):
        return next(([path] for path in map(shutil.which, names) if path), None)
    words = [given] if shutil.which(given) else given.split()  # Its path may have a blank.
    if not (path := shutil.which(words[0])):
        raise BuildError(f"{variable} names {words[0]}, which is not installed. Change or unset it")
    return [path, *words[1:]]


def find_intrinsic_modules(fortran: list[str]) -> Path | None:
    """Without LIBRARY_PATH, on which `naglike flags --env` puts a copy."""
    environment = {name: value for name, value in os.environ.items() if name != "LIBRARY_PATH"}
    folder = Path(run([*fortran, "-print-file-name=finclude"], environment=environment).strip())
    return folder if folder.is_absolute() and folder.is_dir() else None


def run(
    command: list[str], folder: Path | None = None, environment: dict[str, str] | None = None
) -> str:
    done = subprocess.run(
        command, cwd=folder, env=environment, stdin=subprocess.DEVNULL, capture_output=True,
        text=True, errors="replace",
    )  # fmt: skip
    if done.returncode:
        raise BuildError(f"`{shlex.join(command)}` failed:\n{done.stderr.strip()}")
    return done.stdout
