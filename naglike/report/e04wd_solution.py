"""e04wd's final table and its Solution file."""

import math
from collections.abc import Iterator

from ..sqp.protocol import Integers
from ..sqp.state import State
from .formats import e_format
from .solution import Row, number_fields, rows

TITLES = ("Variable", "Linear constrnt", "Nonlin constrnt")
NAMES = ("variable", "lincon", "nlncon")


def table(s: State, istate: Integers) -> Iterator[str]:
    heading = "State     Value       Lower bound   Upper bound  Lagr multiplier  Slack"
    for row in rows(s, s.point, istate.tolist()):
        if row.number == 1:
            yield from ("", "", f" {TITLES[row.kind]:<16}{heading}", "")
        yield f" {NAMES[row.kind]:<8}{row.number:6d}{row.key:>4} {row.state} {number_fields(row)}"


def field(value: float) -> str:
    if value == 0:
        return f"{'.':>11}     "
    if abs(value) == 1:
        return f"{value:12.1f}    "
    if math.isinf(value):
        return f"{'None':>14}  "
    return f"{value:16.5f}" if abs(value) < 1e9 else e_format(value, 16, 6)


def record(number: int, row: Row, second: float, other_number: int) -> str:
    name = f"{'xrr'[row.kind]}{other_number if row.kind else number:7d}"
    state = "SBS" if row.state == "FR" and not row.kind else row.state.replace("FR", "BS")
    numbers = "".join(map(field, (row.value, second, row.lower, row.upper, row.multiplier)))
    return f"{number:8d}  {name}{row.key:>2} {state:>3}{numbers}{other_number:7d}"


def solution_file(s: State, istate: Integers, status: str) -> Iterator[str]:
    """Fourteen lines of heading, the rows, a line "1" and four more, and then the columns."""
    n, m = s.sizes.n, s.sizes.total - s.sizes.n
    sense = {1: "Min", -1: "Max", 0: "Feas"}[int(s.settings.sense)]
    heading = "  Number  {} State  ...Activity...  {}  ..Lower Limit.  ..Upper Limit.  {}    {}"
    every_row = list(rows(s, s.point, istate.tolist()))
    yield from ("1", f" Name{'':28}Objective Value{e_format(s.values.item(0), 22, 10)}", "")
    yield from (f" Status         {status}"[:111], f" Iteration{s.minors:12d}", "")
    yield from (f" Objective               ({sense})", " RHS", " Ranges", " Bounds")
    yield from (" Section 1 - Rows", "")
    yield heading.format("...Row..", "Slack Activity", ".Dual Activity", "..i")
    yield ""
    for i, row in enumerate(every_row[n:], start=1):
        yield record(n + i, row, row.slack if row.is_bounded else row.value, i)
    yield from ("1", " Section 2 - Columns", "")
    yield heading.format(".Column.", ".Obj Gradient.", "Reduced Gradnt", "m+j")
    yield ""
    for j, row in enumerate(every_row[:n], start=1):
        yield record(j, row, s.derivatives.item(0, j - 1) if s.has_values else 0.0, m + j)
