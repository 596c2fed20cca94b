"""Starts Octave with the routines on its path."""

import os
import shutil
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

from .local_functions import is_function_file
from .stage import has_colon, make_stage, scripts_near

FUNCTIONS = Path(__file__).resolve().with_name("m")
FUNCTION_RUNNER = FUNCTIONS.with_name("run_function_file.m")

HOW_TO_INSTALL = """GNU Octave was not found on the PATH. Install it with one of
    sudo apt install octave    (Debian, Ubuntu)
    sudo dnf install octave    (Fedora)
    brew install octave        (macOS)
or see https://octave.org/download"""


class LaunchError(Exception):
    """Octave cannot be started as asked."""


def become_octave(script: Path | None, arguments: Sequence[str]) -> NoReturn:
    """Replace this process, so that output, signals and the exit status are Octave's own."""
    command = [find_octave(), "--no-gui", "--quiet"]
    environment = {**os.environ, "NAGLIKE_PYTHON": sys.executable}
    if script is not None:
        if not script.is_file():
            raise LaunchError(f"there is no file {str(script)!r}")
        script = first = script.absolute()
        if is_function_file(script):
            environment["NAGLIKE_FUNCTION_FILE"], first = str(script), FUNCTION_RUNNER
        command += ["--no-history", str(first), *arguments]
    os.execve(command[0], command, {**environment, "OCTAVE_PATH": load_path(script)})


def load_path(script: Path | None) -> str:
    """For OCTAVE_PATH, since Octave's --path option would discard the user's own value."""
    folders = [FUNCTIONS]
    if script is not None and script.parent != Path.cwd():
        folders.append(script.parent)  # Its callbacks may be files beside it.
    scripts = scripts_near(script) if script else {}
    if scripts or any(map(has_colon, [*folders, Path.cwd()])):
        folders = make_stage(script, scripts, folders)
    return os.pathsep.join(filter(None, [*map(str, folders), os.environ.get("OCTAVE_PATH")]))


def find_octave() -> str:
    if octave := shutil.which("octave-cli") or shutil.which("octave"):
        return octave
    raise LaunchError(HOW_TO_INSTALL)
