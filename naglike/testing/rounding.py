"""When two printed figures are the same.

A figure that should be zero prints as rounding error, in which no digit means anything. So each
kind of figure has a level below which differences do not count. The levels suit figures of size 1
or more, and shrink with those of a solve that has only smaller ones.
"""

import math
import re
from dataclasses import dataclass
from numbers import Real
from typing import NamedTuple

from .logs import COUNTS
from .reader import MAJORS, MINORS, OBJECTIVE, SLOPE, START
from .records import Cell, Record, Solve
from .tables import VARIABLE


class Kind(NamedTuple):
    units: str
    same_path: float
    """Rounding error, as the iterations magnify it."""
    any_path: float
    """What the default stopping tests leave open."""


POSITION = Kind("x", 1e-13, 1e-8)
RESIDUAL = Kind("c", 1e-9, 1e-6)
VALUE = Kind("f", 1e-14, 1e-11)
GRADIENT = Kind("f", 1e-9, 1e-6)
BOUNDS = ("Lower Bound", "Upper Bound")
NO_BOUND = Cell("None", 0)
FEWEST_DIGITS = 4
BY_COLUMN = {
    **dict.fromkeys(("Value", "Slack", "Violtn", "Feasible", "SumInf"), RESIDUAL),
    **dict.fromkeys(("Merit Function", "Objective", "Sinf/Objective", "Elastic QPobj"), VALUE),
    **dict.fromkeys(("LPobjective", "QPobjective"), VALUE),
    **dict.fromkeys(("Norm Gz", "Optimal", "rgNorm", "LPmult", "QPmult"), GRADIENT),
    **dict.fromkeys(("Lagr Mult", "Obj Gradient"), GRADIENT),
}
BY_TITLE = {
    **dict.fromkeys((START, "values of the variables", "search direction"), POSITION),
    **dict.fromkeys((OBJECTIVE, "nonlinear objective value"), VALUE),
    **dict.fromkeys((SLOPE, "multipliers"), GRADIENT),
}


def kind_of(record: Record, column: str) -> Kind | None:
    if column == "Value" and VARIABLE in record.title:
        return POSITION
    if record.title.endswith(("constraints", "violations")):
        return RESIDUAL
    return BY_COLUMN.get(column) or BY_TITLE.get(record.title)


def sizes_in(*solves: Solve) -> dict[str, float]:
    """The largest figure in each of the units, up to 1."""
    sizes = dict.fromkeys("xcf", 0.0)
    for solve in solves:
        for record in (*solve.hints, *solve.records()):
            for column, cell in record.cells.items():
                kind = kind_of(record, "Value" if column in BOUNDS else column)
                if kind and sizes[kind.units] < 1 and column != "Optimal":  # That has no units.
                    sizes[kind.units] = max(sizes[kind.units], min(abs(cell.number or 0), 1))
    sizes["c"] = max(sizes["c"], sizes["x"])
    if not any(solve.path or SLOPE in (hint.title for hint in solve.hints) for solve in solves):
        # The objective is known only at its least, which may be zero.
        sizes["f"] = max(sizes["f"], sizes["x"] ** 2)
    return sizes


@dataclass(frozen=True)
class Tolerance:
    solutions_only: bool = False
    rtol: float = 0.0
    atol: float | None = None

    def __post_init__(self) -> None:
        for name, value in (("rtol", self.rtol), ("atol", 0 if self.atol is None else self.atol)):
            if not isinstance(value, Real) or not 0 <= float(value) < math.inf:
                raise ValueError(f"{name} must be a finite number, 0 or more, not {value!r}")

    def accepts(self, record: Record, column: str, other: Cell, sizes: dict[str, float]) -> bool:
        cell = record.cells[column]
        if cell.text == other.text:
            return True
        a, b = cell.number, other.number
        if a is None or b is None:
            return column != "letters" and word(cell.text) == word(other.text)
        if is_count(record, column, other):
            return a == b
        allowed = self.rtol * max(abs(a), abs(b)), self.level(record, column, sizes)
        return abs(a - b) <= max(*allowed, 1.001 * last_place(cell, other))

    def level(self, record: Record, column: str, sizes: dict[str, float]) -> float:
        if self.atol is not None:
            return self.atol
        if not (kind := kind_of(record, column)):
            return 0.0
        size = sizes[kind.units]
        if kind is POSITION and column == "Value":
            lower, upper = (record.cells.get(name, NO_BOUND).number for name in BOUNDS)
            if lower is not None and upper is not None:
                size = min(size, abs(upper - lower))
            if self.solutions_only:
                # As loose as a residual, so long as four digits agree: it may be small by nature.
                value = abs(record.cells[column].number or 0)
                return max(size * kind.any_path, min(size * RESIDUAL.any_path, 1e-4 * value))
        return size * (kind.any_path if self.solutions_only else kind.same_path)


def is_count(record: Record, column: str, other: Cell) -> bool:
    if column in COUNTS or record.title in (MAJORS, MINORS):
        return True
    return not kind_of(record, column) and "." not in record.cells[column].text + other.text


def word(text: str) -> str:
    """Compilers differ over NaN, Inf and +Infinity. To us, basic and superbasic are just free."""
    return re.sub("^s?bs$", "fr", text.lower().lstrip("+").replace("infinity", "inf"))


def last_place(first: Cell, second: Cell) -> float:
    """How far apart one number could print, if it lay where the rounding turns."""
    (digits, unit), (other_digits, other_unit) = precision(first), precision(second)
    if digits == other_digits:  # 1.0E+00 is next to 9.9E-01, and not to 9.5E-01.
        return min(unit, other_unit)
    return (unit + other_unit) / 2


def precision(cell: Cell) -> tuple[int, float]:
    """The count of significant digits, and the worth of the last. Zero is taken to be exact.

    A figure as short as 1.0, 0.5 or 2.E-05 has dropped its zeros, and is not merely rough.
    """
    found = re.fullmatch(r"[-+]?(\d*)\.(\d*)[ED]?([-+]?\d+)?", cell.text, re.IGNORECASE)
    if not found or not cell.number:
        return 0, 0.0
    whole, fraction, exponent = found.groups()
    digits, places = len((whole + fraction).lstrip("0")), len(fraction)
    dropped = max(FEWEST_DIGITS - digits, 0) if places < (1 if exponent else FEWEST_DIGITS) else 0
    return digits + dropped, float(f"1E{int(exponent or 0) - places - dropped}")
