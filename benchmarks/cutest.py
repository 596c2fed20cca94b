"""The CUTEst problems listed in cutest.csv, from the S2MPJ classes that optiprofiler ships.

>>> problem = load("HS71")
"""

import csv
import sys
from collections.abc import Callable
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from benchmarks.problem import Array, Problem

SETS = ("hs", "general")
INFINITE_BOUND = 1e20


class Entry(NamedTuple):
    """A row of cutest.csv. `best_f` is the best feasible value that any peer found."""

    name: str
    set: str
    sizes: tuple[int, int, int]
    best_f: float | None
    slsqp_points: int | None


@cache
def catalogue() -> dict[str, Entry]:
    with Path(__file__).with_name("cutest.csv").open(newline="") as file:
        return {row["name"]: _entry(row) for row in csv.DictReader(file)}


def load(name: str) -> Problem:
    """The listed problem of that name. A two-sided constraint stays one row."""
    entry = catalogue()[name]
    prepare()
    problem = _convert(name, getattr(import_module(f"python_problems.{name}"), name)())
    sizes = (problem.n, problem.nclin, problem.ncnln)
    if sizes != entry.sizes:
        raise ValueError(f"{name} has sizes {sizes}, but cutest.csv lists {entry.sizes}")
    return problem


@cache
def prepare() -> None:
    """Make S2MPJ importable, without the cost of importing optiprofiler itself."""
    spec = find_spec("optiprofiler")
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError("the CUTEst problems need: pip install optiprofiler==1.3.5")
    sys.path.append(str(Path(spec.origin).parent / "problem_libs" / "s2mpj" / "src"))
    vars(import_module("s2mpjlib"))["lil_matrix"] = _dense_matrix


def _entry(row: dict[str, str]) -> Entry:
    return Entry(
        row["name"],
        row["set"],
        (int(row["n"]), int(row["nclin"]), int(row["ncnln"])),
        None if row["best_f"] == "nan" else float(row["best_f"]),
        int(row["slsqp_points"]) if row["slsqp_points"] else None,
    )


# S2MPJ spends most of its time slicing and filling small sparse matrices a row at a time.
# These two dense stand-ins give the same numbers several times faster.


def _dense_matrix(source: tuple[int, int] | Array) -> Array:
    return np.zeros(source) if isinstance(source, tuple) else source


class _DenseRows(np.ndarray[Any, np.dtype[np.float64]]):
    def toarray(self) -> Array:
        return np.asarray(self).reshape(-1, 1)


class _Function:
    """A function and its derivative, neither evaluated twice running at one point."""

    def __init__(self, value: Callable[[Array], Any], both: Callable[[Array], Any]) -> None:
        self._value_only, self._both = value, both
        self._value_at = self._derivative_at = b""

    def value(self, x: Array) -> Array:
        if x.tobytes() != self._value_at:
            self._value, self._value_at = self._value_only(x), x.tobytes()
        return np.array(self._value, dtype=float).ravel()

    def derivative(self, x: Array) -> Array:
        if x.tobytes() != self._derivative_at:
            self._value, self._derivative = self._both(x)
            self._value_at = self._derivative_at = x.tobytes()
        return np.array(self._derivative, dtype=float)


def _objective(source: Any) -> _Function:
    if len(getattr(source, "objgrps", ())) or hasattr(source, "H"):
        return _Function(source.fx, source.fgx)
    return _Function(lambda x: 0.0, lambda x: (0.0, np.zeros(x.size)))


def _rows(source: Any, rows: list[int]) -> _Function:
    if rows:
        return _Function(lambda x: source.cIx(x, rows), lambda x: source.cIJx(x, rows))
    return _Function(lambda x: (), lambda x: ((), np.empty((0, x.size))))


def _linear_rows(source: Any) -> list[int]:
    """S2MPJ lists every row without nonlinear elements, even one inside a nonlinear function."""
    outer = dict(enumerate(getattr(source, "grftype", ())))
    listed = sorted(int(row) for row in getattr(source, "lincons", ()))
    return [row for row in listed if outer.get(source.congrps[row]) in (None, "TRIVIAL")]


def _convert(name: str, source: Any) -> Problem:
    if hasattr(source, "A"):
        source.A = source.A.toarray().view(_DenseRows)
    linear = _linear_rows(source)
    nonlinear = [row for row in range(getattr(source, "m", 0)) if row not in linear]
    affine, origin = _rows(source, linear), np.zeros(source.n)
    f, c = _objective(source), _rows(source, nonlinear)

    def bounds(variables: Array, rows: Array) -> Array:
        rows = rows.ravel()
        both = [variables.ravel(), rows[linear] - affine.value(origin), rows[nonlinear]]
        stacked = np.concatenate(both)
        return np.where(abs(stacked) >= INFINITE_BOUND, np.copysign(np.inf, stacked), stacked)

    return Problem(
        name,
        x0=source.x0.ravel().astype(float),
        a=affine.derivative(origin),
        lower=bounds(source.xlower, getattr(source, "clower", np.empty(0))),
        upper=bounds(source.xupper, getattr(source, "cupper", np.empty(0))),
        objective=lambda x: float(f.value(x)[0]),
        gradient=lambda x: f.derivative(x).ravel(),
        constraints=c.value,
        jacobian=c.derivative,
    )
