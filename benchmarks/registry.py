"""Every reliability set. Nothing here imports naglike, so that `compare` can choose which one."""

from collections.abc import Collection, Sequence
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

from benchmarks.outcome import Outcome
from benchmarks.solvers import FITTING_PEERS, FRONT_DOORS, NO_DERIVATIVES
from benchmarks.tally import Task, table


class SelectionError(ValueError):
    """The set does not have what was asked for."""


class Selection(NamedTuple):
    """The part of a set that is to be run."""

    solvers: Sequence[str]
    seeds: range = range(0)
    problems: Sequence[str] = ()
    nist: Path | None = None

    def among(self, names: Collection[str], default: Collection[str] = ()) -> list[str]:
        """The problems asked for, which must have these names. Otherwise the default, or all."""
        if unknown := [name for name in self.problems if name not in names]:
            raise SelectionError(f"it has no {', '.join(unknown)}, only {', '.join(names)}")
        return list(self.problems or default or names)


class Set(NamedTuple):
    about: str
    module: str
    """It has `tasks(selection)`, which must work on every earlier naglike, and perhaps `table`."""
    solvers: tuple[str, ...] = FRONT_DOORS
    peers: tuple[str, ...] = ()
    """Those that the docs show. The set also takes `others`."""
    others: tuple[str, ...] = ()
    seeds: range = range(0)
    """Those on which changes are tried."""
    published_seeds: range | None = None
    """Those of the docs' figures, if they are kept apart."""
    has_names: bool = False
    """Whether problems can be chosen by name."""
    may_mislead: bool = False
    """Whether it has problems on which no solver could be sure of its verdict."""

    def tasks(self, selection: Selection) -> list[Task]:
        known = (*self.solvers, *self.peers, *self.others)
        if unknown := [name for name in selection.solvers if name not in known]:
            raise SelectionError(f"it is not for {', '.join(unknown)}, only {', '.join(known)}")
        if selection.problems and not self.has_names:
            raise SelectionError("its problems have seeds, and no names")
        tasks: list[Task] = import_module(f"benchmarks.{self.module}").tasks(selection)
        return tasks

    def table(self, outcomes: Sequence[Outcome]) -> str:
        return getattr(import_module(f"benchmarks.{self.module}"), "table", table)(outcomes)


WITH_E04US = (*FRONT_DOORS, "e04us")
SETS = {
    "convex": Set(
        "convex problems, built backwards from their answers",
        "convex.tasks",
        peers=("slsqp",),
        seeds=range(600),
        published_seeds=range(9_000_000, 9_003_000),
        has_names=True,
    ),
    "families": Set(
        "models and sequences, written as people write them",
        "families.tasks",
        WITH_E04US,
        others=("slsqp",),
        seeds=range(5),
        has_names=True,
    ),
    "cutest": Set(
        "constrained CUTEst problems",
        "cutest_tasks",
        ("e04uf", "e04uf_adaptive", "e04wd"),
        peers=("slsqp", "ipopt", "uno"),
        others=("e04uc", "minimize", NO_DERIVATIVES, "nlopt"),
        has_names=True,
    ),
    "disguised": Set(
        "easy problems in bad units, with noise and from afar",
        "disguised",
        peers=("slsqp", "ipopt"),
        seeds=range(1),
        has_names=True,
    ),
    "denials": Set("problems with no answer, and far starts", "denials", seeds=range(600)),
    "flawed": Set(
        "convex problems with noise, rounding or a wrong derivative",
        "flawed",
        seeds=range(900),
        may_mislead=True,
    ),
    "separable": Set("sums of steep and flat terms", "separable", seeds=range(900)),
    "fitting": Set(
        "curves and likelihoods, as laboratories and statisticians write them",
        "fitting.tasks",
        WITH_E04US,
        peers=FITTING_PEERS,
        seeds=range(1000),
        published_seeds=range(100_000, 102_600),
        has_names=True,
    ),
    "nist": Set(
        "NIST's nonlinear regressions, from the folder that --nist names",
        "nist",
        ("e04us", "e04us_adaptive"),
        peers=("least_squares",),
        has_names=True,
    ),
    "published": Set(
        "the runs that NAG publishes, to the last digit and point",
        "published",
        ("e04uf", "e04uc", "e04us", "e04wd"),
        has_names=True,
    ),
    "roots": Set(
        "systems of equations of mixed size, with and without roots",
        "roots.tasks",
        ("c05qb", "c05nb", "c05qc"),
        seeds=range(600),
    ),
}


def every_set(nist: Path | None) -> list[str]:
    """The names of those that can be run. NIST's files are not in the repository."""
    return [name for name in SETS if nist or name != "nist"]
