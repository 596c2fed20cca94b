"""The printout and the monitoring file of the LP and QP routines."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..linalg import Reals
from ..options.qp import problem_type
from ..options.table import Values
from ..qp.problem import HELD, Problem, Progress, Result
from . import e04u_listing, qp_listing, units
from .base import write_columns
from .e04u import short, shows_solution
from .formats import e_format, plain_g_format, titled
from .solution import STATES, Row, keyed, table_of


class Style(NamedTuple):
    listing: tuple[str, ...]
    """Empty for the routines that have no options."""
    is_least_squares: bool = False
    """Whether it has e04nc's log, whose steps are along unit vectors if there is no curvature."""
    marks_feasibility: bool = False
    held: str = "TF"


class QpReport:
    def __init__(self, name: str, style: Style, values: Values) -> None:
        self.name, self.style, self.values = name, style, values
        self.level, self.monitor = values["Print Level"], values["Monitoring File"]
        self.kind = problem_type(values)[:2]
        self.unit = values.get("Print File", units.defaults.advisory) or -1
        self.summary = values.get("Summary File", 0) or -1
        # The long line replaces the short one when both would go to one unit.
        self.logs = {self.unit, self.summary} - {self.monitor, -1}
        self.has_heading = False

    def opening(self, provided: tuple[int, int], needed: tuple[int, int], rank: int | None) -> None:
        if self.style.listing:
            listing = qp_listing.parameters(self.name, self.style.listing, self.values)
            units.write(self.unit, *listing, *e04u_listing.workspace(provided, needed))
        if rank is not None:
            units.write(self.unit, "", f" Rank of the objective function data matrix ={rank:6d}")

    def iteration(self, now: Progress) -> None:
        if now.has_become_feasible and self.style.marks_feasibility and self.kind == "QP":
            self.log(now._replace(value=0.0, norm_gz=0.0))
            for unit in (*self.logs, self.monitor):
                units.write(unit, f" Itn{now.iterations:6d} -- Feasible point found.")
            now = now._replace(step=0.0, deleted=(-1, 0), added=(-1, 0))
        self.log(now)

    def log(self, now: Progress) -> None:
        is_first, self.has_heading = not self.has_heading, True
        for unit in self.logs:
            write_columns(unit, dict(self.columns(now, long=False)), "", is_first)
        if self.monitor >= 0:
            fields = dict(self.columns(now, long=True))
            write_columns(self.monitor, fields, "", is_first or self.level >= 20)
            units.write(self.monitor, *self.details(now))

    def columns(self, now: Progress, long: bool) -> Iterator[tuple[str, str]]:
        n, is_least_squares = self.values["n"], self.style.is_least_squares
        yield "Itn", f"{now.iterations:{4 if is_least_squares else 5}d}"
        if long:
            yield from (("Jdel", change(*now.deleted)), ("Jadd", change(*now.added)))
        # The other routines' direction is the projected gradient.
        step = now.step / now.slope if now.slope and not is_least_squares else now.step
        yield from (("Step", e_format(step, 9, 1)), ("Ninf", f"{now.violated:5d}"))
        yield "Sinf/Objective", e_format(now.value, 15, 6)
        if long:
            is_working, held = (now.sides > 0) & (now.sides != HELD), (now.sides == HELD).sum()
            counts = is_working[:n].sum(), is_working[n:].sum(), held, now.freedom
            yield from zip(("Bnd", "Lin", "Art", "Zr"), map("{:5d}".format, counts), strict=True)
        yield "Norm Gz", e_format(now.norm_gz, 9, 1)
        if not long:
            return
        if is_least_squares:
            yield "Norm Gf", e_format(now.norm_gf, 9, 1)
        else:
            signed = np.select([now.sides == 1, now.sides == 2], [1, -1]) * now.multipliers
            yield "NOpt", f"{(signed < 0).sum():5d}"
            yield "Min Lm", e_format(signed.min(), 11, 2)
        yield from (("Cond T", ratio(now.t_diagonal)), ("Cond Rz", ratio(now.rz_diagonal)))
        if self.style.marks_feasibility:
            is_definite = 0 < now.freedom == now.rz_diagonal.size
            yield "Rzz", short(now.rz_diagonal[-1] if is_definite else 0.0)

    def details(self, now: Progress) -> Iterator[str]:
        n = self.values["n"]
        if self.level >= 20:
            yield from titled("Multipliers", now.multipliers)
            yield from titled("Values of the variables", now.point[:n])
            yield from titled("Values of the general linear constraints", now.point[n:])
        if self.level >= 30:
            yield from titled("Diagonals of T", now.t_diagonal)
            yield from titled("Diagonals of R", now.rz_diagonal)

    def closing(self, problem: Problem, result: Result, message: str) -> None:
        count = ["", f" Exit from {self.kind} problem after{result.iterations:6d} iterations."]
        rows = self.rows(problem, result) if shows_solution(self.level) else ()
        table = list(table_of(rows, dots_zero_value=False))
        ending = ["", f" Exit {self.name:<6} - {message}"]
        value = plain_g_format(result.value, 16, 7)
        if not result.is_feasible:
            ending += ["", f" Final sum of infeasibilities ={value}"]
        elif self.kind != "FP":
            ending += ["", f" Final {self.kind} objective value ={value}"]
        lines = count + table + ending if self.style.is_least_squares else table + ending + count
        units.write(self.unit, *lines)
        if self.summary != self.unit:
            units.write(self.summary, *ending)

    def rows(self, problem: Problem, result: Result) -> Iterator[Row]:
        n, tolerance = len(result.x), self.values["Feasibility Tolerance"]
        negligible = 1e-11 * abs(result.multipliers).max() if self.kind != "FP" else -1.0
        values = np.concatenate([result.x, result.ax])
        columns = values, problem.lower, problem.upper, result.multipliers
        for i, side in enumerate(result.sides.tolist()):
            state = self.style.held if side == HELD else STATES[side]
            numbers = (column.item(i) for column in columns)
            row = Row(i >= n, i + 1 - n * (i >= n), "", state, *numbers)
            yield keyed(row, tolerance, negligible)


def change(index: int, side: int) -> str:
    return f"{index + 1:5d}{' LUEA'[side] if index >= 0 else ' '}"


def ratio(diagonal: Reals) -> str:
    low, high = float(diagonal.min(initial=math.inf)), float(diagonal.max(initial=0))
    return short(max(1.0, high / low) if low else math.inf)
