"""Find or build the naglike of another commit."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.compare.request import ROOT


class BuildError(Exception):
    pass


def built(name: str, cache: Path) -> Path:
    """The folder that holds the package. `name` is such a folder already, or a commit."""
    if (Path(name) / "naglike").is_dir():
        return Path(name).resolve()
    try:
        commit = _run("git", "rev-parse", "--verify", "--end-of-options", f"{name}^{{commit}}")
    except BuildError:
        raise BuildError(f"{name} is neither a commit nor a folder that holds naglike") from None
    target = cache / "builds" / f"{commit}-{sys.implementation.cache_tag}"
    if not target.exists():
        print(f"Building {name} in {target}", file=sys.stderr)
        _build(commit, target)
    return target


def _build(commit: str, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    # Beside the target and then renamed, so that an interrupted build is never taken for one.
    with tempfile.TemporaryDirectory(dir=target.parent) as scratch:
        archive, source, site = (Path(scratch, name) for name in ("source.zip", "source", "site"))
        _run("git", "archive", "--output", archive, commit)
        shutil.unpack_archive(archive, source)
        _run(sys.executable, "-m", "pip", "install", "--no-deps", "--target", site, source)
        site.rename(target)


def _run(*command: str | Path) -> str:
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    if done.returncode:
        raise BuildError(f"{' '.join(map(str, command))} failed:\n{done.stdout}{done.stderr}")
    return done.stdout.strip()
