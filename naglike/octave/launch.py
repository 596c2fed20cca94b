"""Starts Octave with the routines on its path."""

import os
import re
import shutil
import signal
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

from ..report.system import how_to_get
from .local_functions import is_function_file
from .stage import has_colon, make_stage, scripts_near

FUNCTIONS = Path(__file__).resolve().with_name("m")
FUNCTION_RUNNER = FUNCTIONS.with_name("run_function_file.m")


class LaunchError(Exception):
    """Octave cannot be started as asked."""


def become_octave(script: Path | None, arguments: Sequence[str]) -> NoReturn:
    command = [find_octave(), "--no-gui", "--quiet"]
    environment = {**os.environ, "NAGLIKE_PYTHON": sys.executable}
    if script is not None:
        if not script.is_file():
            raise LaunchError(f"there is no file {str(script)!r}")
        script = first = script.absolute()
        if is_function_file(script):
            environment["NAGLIKE_FUNCTION_FILE"], first = str(script), FUNCTION_RUNNER
        command += ["--no-history", str(first), *arguments]
    become(command, {**environment, "OCTAVE_PATH": load_path(script)})


def become(command: list[str], environment: dict[str, str]) -> NoReturn:
    """Output, Ctrl-C and the exit status are then the command's own."""
    if os.name == "nt":  # There execve would return at once, and split arguments at their blanks.
        signal.signal(signal.SIGINT, lambda *_: None)
        sys.exit(subprocess.call(command, env=environment))
    os.execve(command[0], command, environment)


def load_path(script: Path | None) -> str:
    """For OCTAVE_PATH, since Octave's --path option would discard the user's own value."""
    folders = [FUNCTIONS]
    if script is not None and script.parent != Path.cwd():
        folders.append(script.parent)  # Its callbacks may be files beside it.
    if os.name == "nt" and (unfit := next(filter(has_colon, folders), None)):
        raise LaunchError(f"Octave's path cannot hold {str(unfit)!r}, whose name has a semicolon")
    scripts = scripts_near(script) if script else {}
    if scripts or any(map(has_colon, [*folders, Path.cwd()])):
        folders = make_stage(script, scripts, folders)
    return os.pathsep.join(filter(None, [*map(str, folders), os.environ.get("OCTAVE_PATH")]))


def find_octave() -> str:
    suffix = ".exe" if os.name == "nt" else ""  # A batch file would take its arguments for code.
    for folders in (None, *installed_folders()):
        for name in ("octave-cli", "octave"):
            if octave := shutil.which(name + suffix, path=folders):
                return octave
    raise LaunchError(f"GNU Octave was not found on the PATH. {how_to_get('octave')}")


def installed_folders() -> list[Path]:
    """Those of Windows' installer, which leaves the PATH alone. The latest comes first."""
    places = {"PROGRAMFILES": "GNU Octave", "LOCALAPPDATA": "Programs/GNU Octave"}
    found = [
        folder
        for variable, name in places.items()
        if variable in os.environ
        for folder in Path(os.environ[variable], name).glob("Octave-*/mingw64/bin")
    ]
    return sorted(found, key=lambda f: [*map(int, re.findall("[0-9]+", f.parts[-3]))], reverse=True)
