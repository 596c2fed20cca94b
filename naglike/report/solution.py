"""The table of variables and constraints, with their states, multipliers and slacks."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ..sqp.protocol import Reals, Side
from ..sqp.state import State
from .formats import g_format

STATES = {
    Side.BELOW: "--",
    Side.ABOVE: "++",
    Side.INACTIVE: "FR",
    Side.AT_LOWER: "LL",
    Side.AT_UPPER: "UL",
    Side.EQUALITY: "EQ",
}


class Row(NamedTuple):
    kind: int  # 0 for a variable, 1 for a linear row, 2 for a nonlinear one
    number: int
    key: str
    state: str
    value: float
    lower: float
    upper: float
    multiplier: float

    @property
    def is_bounded(self) -> bool:
        return self.lower > -math.inf or self.upper < math.inf

    @property
    def slack(self) -> float:
        return min(self.value - self.lower, self.upper - self.value)


def rows(s: State, values: Reals, sides: Sequence[int]) -> Iterator[Row]:
    n, linear, settings = s.sizes.n, s.sizes.linear, s.settings
    negligible = math.sqrt(settings.precision) * (1 + float(abs(s.g).max()))
    if not s.subproblems:  # There are no multipliers yet to find negligible.
        negligible = -1.0
    known = s.sizes.total if s.has_values else linear
    for i in range(known):
        kind = (i >= n) + (i >= linear)
        tolerance = settings.nonlinear_tolerance if kind == 2 else settings.linear_tolerance
        numbers = values.item(i), s.lower.item(i), s.upper.item(i), s.multipliers.item(i)
        row = Row(kind, i + 1 - (0, n, linear)[kind], "", STATES[Side(sides[i])], *numbers)
        yield keyed(row, tolerance, negligible)


def keyed(row: Row, tolerance: float, negligible: float) -> Row:
    if row.slack < -tolerance:
        return row._replace(key="I", state="--" if row.value < row.lower else "++")
    if row.state in ("LL", "UL") and abs(row.multiplier) <= negligible:
        return row._replace(key="A")
    return row._replace(key="D") if row.state == "FR" and row.slack <= tolerance else row


def number_fields(row: Row, dots_zero_value: bool = True) -> str:
    def wide(value: float) -> str:
        if value == 0:
            return "       .      "
        return "      None    " if math.isinf(value) else g_format(value, 14, 6)

    text = wide(row.value) if row.value or dots_zero_value else g_format(0.0, 14, 6)
    text += wide(row.lower) + wide(row.upper)
    if not row.is_bounded:
        return text
    text += g_format(row.multiplier, 12, 4) if row.multiplier else "       .    "
    return text + (g_format(row.slack, 12, 4) if row.slack else "     .")


def table(s: State, values: Reals, sides: Sequence[int]) -> Iterator[str]:
    """The layout of the e04u routines."""
    return table_of(rows(s, values, sides))


def table_of(rows: Iterable[Row], dots_zero_value: bool = True) -> Iterator[str]:
    for row in rows:
        if row.number == 1:
            title = ("Varbl", "L Con", "N Con")[row.kind]
            heading = "State     Value       Lower Bound   Upper Bound    Lagr Mult   Slack"
            yield from ("", "", f" {title} {heading}", "")
        numbers = number_fields(row, dots_zero_value)
        yield f" {'VLN'[row.kind]}{row.number:4d}{row.key:>3} {row.state} {numbers}"
