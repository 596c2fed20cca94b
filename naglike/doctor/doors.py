"""Each door takes a folder of the programs, and returns its tool and what its program printed."""

import os
import re
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory, TemporaryFile
from typing import NamedTuple

from .. import __version__
from ..native import packages
from ..native.build import csharp_folder, library_folder
from ..native.plain import plainly_named
from ..native.toolchain import BuildError, MissingTool, find_fortran, find_toolchain
from ..octave.launch import FUNCTIONS, LaunchError, find_octave
from ..report.system import how_to_get, versions

PROGRAMS = Path(__file__).with_name("programs")
ANSWER, ACCURACY = (0.6, 0.8), 1e-5
PATIENCE = 300  # seconds
WORKS, MISSING, FAILED = "works", "missing", "FAILED"
ENVIRONMENT = {
    "NAGLIKE_PYTHON": sys.executable,
    "NAGLIKE_FUNCTIONS": str(FUNCTIONS),
    "DOTNET_CLI_TELEMETRY_OPTOUT": "1",
    "DOTNET_CLI_WORKLOAD_UPDATE_NOTIFY_DISABLE": "1",
    "DOTNET_GENERATE_ASPNET_CERTIFICATE": "0",
    "DOTNET_NOLOGO": "1",
}
M_PROGRAM = "addpath(getenv('NAGLIKE_FUNCTIONS')); exit(double(~naglike_doctor()))"


class Failure(Exception):
    """A door that should work does not."""


class Finding(NamedTuple):
    door: str
    status: str
    detail: str


def describe_installation() -> str:
    return f"{versions(__version__)}\nin {PROGRAMS.parents[1]}"


def examine() -> Iterator[Finding]:
    for name, door in DOORS.items():
        try:
            with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
                for program in PROGRAMS.glob("*.*"):
                    shutil.copyfile(program, Path(folder, program.name))
                tool, printed = door(Path(folder))
            judge(printed)
        except (MissingTool, LaunchError) as error:
            yield Finding(name, MISSING, str(error))
        except (Failure, BuildError, OSError) as error:
            yield Finding(name, FAILED, str(error))
        else:
            yield Finding(name, WORKS, tool)


def judge(printed: str) -> None:
    points = re.findall(r"\bx = +(\d\.\d+) +(\d\.\d+)$", printed, re.MULTILINE)
    errors = [abs(float(a) - b) for point in points for a, b in zip(point, ANSWER, strict=True)]
    if not points or len(points) < printed.count("x = ") or max(errors) > ACCURACY:
        raise Failure(f"the answer should be x = 0.6 0.8, but it printed\n{printed.strip()}")


def run(folder: Path, *command: str) -> str:
    """The output goes to a file, since a process that the tool leaves behind would hold a pipe."""
    with TemporaryFile() as output:
        try:
            status = subprocess.call(
                command, cwd=folder, env=os.environ | ENVIRONMENT, timeout=PATIENCE,
                stdin=subprocess.DEVNULL, stdout=output, stderr=output,
            )  # fmt: skip
            fault = f"ended with status {status}" if status else ""
        except subprocess.TimeoutExpired:
            fault = f"had not ended after {PATIENCE} s"
        output.seek(0)
        printed = "\n".join(output.read().decode(errors="replace").splitlines())
    if fault:
        raise Failure(f"`{' '.join(command)}` {fault}\n{printed.strip()}")
    return printed


def python(folder: Path) -> tuple[str, str]:
    return sys.executable, run(folder, sys.executable, "disc.py")


def octave(folder: Path) -> tuple[str, str]:
    program = find_octave()
    return program, run(folder, program, "--no-gui", "--quiet", "--no-history", "--eval", M_PROGRAM)


def matlab(folder: Path) -> tuple[str, str]:
    if not (program := shutil.which("matlab")):
        quoted = str(FUNCTIONS).replace("'", "''")
        raise MissingTool(
            f"MATLAB is not on the PATH. If you have it, type this there:\n"
            f"addpath('{quoted}'); naglike_doctor"
        )
    return program, run(folder, program, "-batch", M_PROGRAM)


def c(folder: Path) -> tuple[str, str]:
    return compile_and_run(folder, find_toolchain().c, "disc.c")


def fortran(folder: Path) -> tuple[str, str]:
    if not (compiler := find_fortran()):
        raise MissingTool(f"there is no gfortran. {how_to_get('gfortran')}")
    return compile_and_run(folder, compiler, "disc.f90")


def compile_and_run(folder: Path, compiler: list[str], source: str) -> tuple[str, str]:
    flags = packages.command_words(plainly_named(library_folder())).split()
    run(folder, *compiler, source, *flags, "-o", "disc.exe")
    return compiler[0], run(folder, str(folder / "disc.exe"))


def csharp(folder: Path) -> tuple[str, str]:
    dotnet, mcs, mono = map(shutil.which, ("dotnet", "mcs", "mono"))
    if dotnet and run(folder, dotnet, "--list-sdks").strip():
        build = [dotnet, "build", "-nodeReuse:false", "-o", "out"]
        start = [dotnet, "out/disc.dll"]
    elif mcs and mono:
        build, start = [mcs, "Disc.cs", packages.CSHARP], [mono, "Disc.exe"]
    else:
        raise MissingTool(f"there is neither a .NET SDK nor Mono. {how_to_get('dotnet')}")
    shutil.copyfile(csharp_folder() / packages.CSHARP, folder / packages.CSHARP)
    run(folder, *build)
    return start[0], run(folder, *start)


DOORS: dict[str, Callable[[Path], tuple[str, str]]] = {
    "Python": python, "Octave": octave, "MATLAB": matlab, "C": c, "Fortran": fortran, "C#": csharp,
}  # fmt: skip
