"""Starts Octave with the routines on its path."""

import os
import re
import shutil
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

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
    environment = {**os.environ, "NAGLIKE_PYTHON": sys.executable, "OCTAVE_PATH": load_path(script)}
    if script is not None:
        if not script.is_file():
            raise LaunchError(f"there is no file {str(script)!r}")
        script = script.absolute()
        if is_function_file(script):
            environment["NAGLIKE_FUNCTION_FILE"], script = str(script), FUNCTION_RUNNER
        command += ["--no-history", str(script), *arguments]
    os.execve(command[0], command, environment)


def load_path(script: Path | None) -> str:
    """For OCTAVE_PATH, since Octave's --path option would discard the user's own value."""
    folders = [str(FUNCTIONS)]
    if script is not None and script.absolute().parent != Path.cwd():
        folders.append(str(script.absolute().parent))  # Its callbacks may be files beside it.
    return os.pathsep.join(filter(None, [*folders, os.environ.get("OCTAVE_PATH")]))


def find_octave() -> str:
    if octave := shutil.which("octave-cli") or shutil.which("octave"):
        return octave
    raise LaunchError(HOW_TO_INSTALL)


def is_function_file(script: Path) -> bool:
    """Octave's own rule: the first word outside comments is `function`."""
    open_blocks = 0
    for line in map(str.strip, script.read_text("utf-8-sig", "replace").splitlines()):
        if line in ("%{", "#{"):
            open_blocks += 1
        elif open_blocks:
            open_blocks -= line in ("%}", "#}")
        elif line and line[0] not in "%#":
            return re.match(r"function\b", line) is not None
    return False
