"""A temporary folder that lets Octave follow two of MATLAB's habits, made only if they are met.

Octave defines a script's function only on reaching it, and splits any folder's name at a colon.
The stage goes on its path, and holds a copy of staged/, whose naglike_stage.m does the rest, with

    PKG_ADD                      which Octave runs as it starts
    links/N                      a link to a folder whose name has a colon, never on Windows
    main                         the path of the script that is run
    scripts/N/original           the path of a script that ends with functions
    scripts/N/functions/F/S.m    its function F alone, under the script's name and line numbers
"""

import os
import shutil
import tempfile
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import TypeAlias

from .local_functions import local_functions

STAGED = Path(__file__).with_name("staged")

Scripts: TypeAlias = Mapping[Path, Mapping[str, bytes]]


def scripts_near(script: Path) -> Scripts:
    """The functions of this script, and of those nearby, which it may call."""
    near = *script.parent.glob("*.m"), *script.parent.glob("*/*.m"), *Path.cwd().glob("*.m")
    scripts = {}
    for file in {script, *near}:
        with suppress(OSError):
            if file.is_file() and (functions := local_functions(file)):
                scripts[file.resolve()] = functions
    return scripts


def has_colon(folder: Path) -> bool:
    return os.pathsep in str(folder)


def make_stage(script: Path | None, scripts: Scripts, folders: Iterable[Path]) -> list[Path]:
    """Returns what to put on the path in place of `folders`."""
    usual = Path(tempfile.gettempdir())
    place = "/tmp" if has_colon(usual) and os.name == "posix" else usual
    stage = Path(tempfile.mkdtemp(prefix="naglike-", dir=place))
    (stage / "shadows").mkdir()
    for file in STAGED.rglob("*.m"):
        shutil.copyfile(file, stage / file.relative_to(STAGED))
    (stage / "PKG_ADD").write_text("naglike_stage('open');\n")
    (stage / "main").write_bytes(os.fsencode(script or ""))
    for number, (original, functions) in enumerate(scripts.items()):
        place = stage / "scripts" / str(number)
        for name, definition in functions.items():
            (place / "functions" / name).mkdir(parents=True, exist_ok=True)
            (place / "functions" / name / original.name).write_bytes(definition)
        (place / "original").write_bytes(os.fsencode(original))
    (stage / "links").mkdir()
    return [stage, *(linked(f, stage / "links" / str(k)) for k, f in enumerate(folders))]


def linked(folder: Path, link: Path) -> Path:
    if not has_colon(folder):
        return folder
    link.symlink_to(folder)
    return link
