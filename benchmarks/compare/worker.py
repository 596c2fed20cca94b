"""Run one set with this tree's benchmark code on any folder's naglike, in a new interpreter.

Nothing that this module imports at its top may import naglike.
"""

import hashlib
import json
import multiprocessing
import sys
from collections.abc import Iterable
from concurrent.futures import ProcessPoolExecutor
from importlib import import_module
from importlib.metadata import version
from pathlib import Path

from benchmarks.compare.request import ROOT, Request
from benchmarks.outcome import Outcome
from benchmarks.registry import SETS
from benchmarks.tally import run_tasks


def outcomes_of(folder: Path, request: Request) -> list[Outcome]:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_cached_outcomes, folder, request).result()


def _cached_outcomes(folder: Path, request: Request) -> list[Outcome]:
    _import_naglike(folder)
    tasks = SETS[request.set].tasks(request.selection)
    names = list(dict.fromkeys(task.name for task in tasks))[:: request.every]
    tasks = [task for task in tasks if task.name in names]
    facts = [sys.version, version("numpy"), version("scipy"), *(task[:2] for task in tasks)]
    key = _fingerprint(repr(facts), [*_package_files(folder), *_benchmark_files(request)])
    path = request.cache / "results" / f"{request.set}-{key}.json"
    if path.exists():
        return [Outcome(*row) for row in json.loads(path.read_text())]
    outcomes = run_tasks(tasks, request.jobs, f"{request.set} on {folder.name[:12]}")
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_suffix(".part")
    draft.write_text(json.dumps(outcomes, default=lambda scalar: scalar.item()))  # NumPy's
    draft.replace(path)
    return outcomes


def _import_naglike(folder: Path) -> None:
    """The folder does not stay on the path, since it may hold benchmarks of its own."""
    sys.path.insert(0, str(folder))
    try:
        source = import_module("naglike").__file__
    except ImportError as error:
        raise ImportError(f"the naglike in {folder} is not built: {error}") from None
    sys.path.remove(str(folder))
    if source is None or Path(source).parent != folder / "naglike":
        raise ImportError(f"naglike came from {source}, and not from {folder}")


def _package_files(folder: Path) -> list[Path]:
    return sorted(p for p in (folder / "naglike").rglob("*") if p.suffix in (".py", ".so"))


def _benchmark_files(request: Request) -> list[Path]:
    """The code that this set has imported or may yet, and its data."""
    loaded = {Path(getattr(m, "__file__", None) or "") for m in list(sys.modules.values())}
    ours = {p for p in loaded for top in ("benchmarks", "tests") if p.is_relative_to(ROOT / top)}
    ours |= {*ROOT.glob("benchmarks/solvers/*.py"), *ROOT.glob("benchmarks/*.csv")}
    ours -= {ROOT / "benchmarks" / "__init__.py"}
    nist = request.selection.nist
    data = nist.glob("*.dat") if nist and request.set == "nist" else ()
    return [*sorted(ours), *sorted(data)]


def _fingerprint(facts: str, files: Iterable[Path]) -> str:
    digest = hashlib.sha256(facts.encode())
    for file in files:
        digest.update(file.read_bytes())
    return digest.hexdigest()[:20]
