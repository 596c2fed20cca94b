"""The printout and the monitoring file of the e04u routines."""

import math
from collections.abc import Iterator

import numpy as np

from ..options.table import Values
from ..qp.solver import Summary
from ..sqp.classic.order import reduced_condition
from ..sqp.observer import Iteration
from ..sqp.protocol import Event, Integers, Method, Reals, Side
from ..sqp.state import State
from ..sqp.step import hessian
from ..sqp.step.merit import Merit
from . import differences, e04u_listing, solution, units
from .base import Report, letters, write_columns
from .formats import e_format, plain_g_format, titled

LETTER_COLUMNS = "MICLR"
LETTERS = {
    Event.MODIFIED_UPDATE: "M",
    Event.SKIPPED_UPDATE: "M",
    Event.INFEASIBLE_QP: "I",
    Event.CENTRAL: "C",
    Event.STEP_LIMITED: "L",
    Event.HESSIAN_RESET: "R",
}


def short(value: float) -> str:
    return e_format(value, 8, 1)


def shows_solution(level: int) -> bool:
    return 0 < level < 5 or level >= 10


@np.errstate(all="ignore")
def condition(R: Reals) -> float:
    """A lower bound on the condition number of R'R."""
    diagonal = np.abs(R.diagonal())
    return float((diagonal.max() / diagonal.min()) ** 2)


class E04uReport(Report):
    def __init__(self, name: str, values: Values) -> None:
        super().__init__(name, values)
        self.level, self.minor_level = values["Major Print Level"], values["Minor Print Level"]
        self.advisory, self.monitor = units.defaults.advisory, values["Monitoring File"]
        self.unit = self.advisory if self.level else -1
        self.watches_minors = self.minor_level >= 5 and max(self.advisory, self.monitor) >= 0
        # The long line replaces the short one when both would go to one unit.
        self.summary = -1 if self.monitor == self.advisory else self.advisory

    @staticmethod
    def is_wanted(values: Values) -> bool:
        return bool(values["Major Print Level"] or values["Minor Print Level"])

    def opening(self, s: State, provided: tuple[int, int], needed: tuple[int, int]) -> None:
        if self.unit >= 0:
            start = titled("Start point", s.x) if self.name.lower().startswith("e04uc") else []
            listing = e04u_listing.parameters(self.name, self.values, s.sizes)
            units.write(self.unit, *listing, *start, *e04u_listing.workspace(provided, needed))

    def major_iteration(self, s: State, iteration: Iteration) -> None:
        if self.level < 5:
            return
        shown = letters(s.events, LETTERS)
        flags = " " + "".join(letter if letter in shown else " " for letter in LETTER_COLUMNS)
        is_first = not s.subproblems or self.minor_level > 0
        is_classic = s.method == Method.CLASSIC
        cond_hz = reduced_condition(s, iteration.qp) if is_classic else iteration.qp.cond_hz
        if self.summary >= 0:
            fields = dict(columns(s, iteration, cond_hz, long=False))
            write_columns(self.summary, fields, flags, is_first)
        if self.monitor >= 0:
            fields = dict(columns(s, iteration, cond_hz, long=True))
            write_columns(self.monitor, fields, flags, is_first or self.level >= 20)
            units.write(self.monitor, *major_details(s, iteration, self.level))

    def unknowns_found(self, s: State) -> None:
        units.write(self.unit, *differences.counts(s))

    def interval_chosen(self, s: State, forward: float) -> None:
        units.write(self.unit, *differences.interval(s, forward))

    def solving_again(self, s: State) -> None:
        for unit in {self.summary, self.monitor} if self.level >= 5 else ():
            units.write(unit, f" Mnr itn{s.minors - s.logged_minors:5d} -- Re-solve QP subproblem.")

    def remark(self, line: str) -> None:
        for unit in {self.unit, self.monitor if self.level >= 5 else -1}:
            units.write(unit, line)

    def minor_iteration(self, s: State, qp: Summary) -> None:
        value = qp.infeasibility if qp.is_seeking_feasibility else qp.objective
        fields = {"Itn": f"{qp.iterations:5d}"}
        changes = {"Jdel": f"{qp.deleted:6d}", "Jadd": f"{qp.added:6d}"}
        progress = {
            "Step": e_format(qp.step, 9, 1),
            "Ninf": f"{qp.violated:5d}",
            "Sinf/Objective": e_format(value, 16, 6),
            "Norm Gz": e_format(qp.norm_gz, 9, 1),
        }
        is_first = qp.iterations == 1
        write_columns(self.summary, fields | progress, "", is_first)
        if self.monitor < 0:
            return
        fields |= changes | progress | dict(working_set_counts(s, qp))
        fields |= {"Cond T": short(qp.cond_t), "Cond Hz": short(qp.cond_hz)}
        write_columns(self.monitor, fields, "", is_first or self.minor_level >= 20)
        units.write(self.monitor, *minor_details(s, qp, self.minor_level))

    def subproblem_solved(self, s: State, qp: Summary) -> None:
        if s.has_feasible_point and self.advisory >= 0 and shows_solution(self.minor_level):
            ending = f" Exit from QP problem after{qp.iterations:6d} iterations."
            table = solution.table(s, s.point + s.move, s.side.tolist())
            units.write(self.advisory, "", ending, *table)

    def closing(self, s: State, istate: Integers, ifail: int, message: str) -> None:
        if self.unit < 0:
            return
        lines = [
            "",
            f" Exit from NP problem after{s.major:6d} major iterations,",
            f"{s.minors:33d} minor iterations.",
        ]
        if shows_solution(self.level):
            lines += solution.table(s, s.point, istate.tolist())
        lines += ["", f" Exit {self.name:<6} - {message}"]
        if s.has_values:
            lines += ["", f" Final objective value ={plain_g_format(s.f, 16, 7)}"]
        elif not s.has_feasible_point:
            excess = np.maximum(s.lower - s.point, s.point - s.upper)[: s.sizes.linear]
            total = plain_g_format(float(excess.clip(0).sum()), 16, 7)
            lines += ["", f" Minimum sum of infeasibilities ={total}"]
        units.write(self.unit, *lines)


def columns(
    s: State, iteration: Iteration, cond_hz: float, long: bool
) -> Iterator[tuple[str, str]]:
    qp, minors, residuals, tests = iteration
    yield from (("Maj", f"{s.major:5d}"), ("Mnr", f"{minors:5d}"), ("Step", short(s.last_step)))
    if long:
        yield "Nfun", f"{s.evaluations:6d}"
    yield "Merit Function" if s.sizes.ncnln else "Objective", e_format(s[Merit].value, 15, 6)
    yield "Norm Gz", short(qp.norm_gz)
    if s.sizes.ncnln:
        yield "Violtn", short(residuals.nonlinear_gap_norm)
    if long:
        yield from working_set_counts(s, qp)
        if s.sizes.ncnln:
            yield "Penalty", short(math.hypot(*s[Merit].rho))
        yield "Cond H", short(condition(hessian.factor(s)))
    yield "Cond Hz", short(cond_hz)
    if long:
        yield "Cond T", short(qp.cond_t)
        passed = tests.converged, tests.stationary, tests.feasible
        yield "Conv", "  " + "".join("T" if test else "F" for test in passed)


def working_set_counts(s: State, qp: Summary) -> Iterator[tuple[str, str]]:
    bounds, linear, nonlinear = np.split(s.side > Side.INACTIVE, [s.sizes.n, s.sizes.linear])
    yield from (("Nz", f"{qp.nz:5d}"), ("Bnd", f"{bounds.sum():5d}"), ("Lin", f"{linear.sum():5d}"))
    if nonlinear.size:
        yield "Nln", f"{nonlinear.sum():5d}"


def major_details(s: State, iteration: Iteration, level: int) -> Iterator[str]:
    if level >= 20:
        violations = np.maximum(s.c_lower - s.c, s.c - s.c_upper).clip(0)
        yield from titled("Nonlinear objective value", [s.f])
        if s.sizes.ncnln:
            yield from titled(
                "Norm of the nonlinear constraint violations", [math.hypot(*violations)]
            )
        yield from titled("Values of the nonlinear constraints", s.c)
        yield from titled(
            "Values of the general linear constraints", s.point[s.sizes.n : s.sizes.linear]
        )
        yield from titled("Values of the variables", s.x)
    if level >= 30:
        transformed = np.empty_like(s.R)
        t_diagonal = hessian.transform(s, s.side, transformed)
        yield from titled("Diagonals of T", t_diagonal)
        yield from titled("Diagonals of R", transformed.diagonal())


def minor_details(s: State, qp: Summary, level: int) -> Iterator[str]:
    if level >= 20:
        count = s.sizes.total if s.has_feasible_point else s.sizes.linear
        yield from titled("Multipliers", s.multipliers[:count])
        yield from titled("Search direction", s.p)
        yield from titled("Values of the constraints", (s.point + s.move)[s.sizes.n : count])
        states = " ".join(solution.STATES[Side(side)] for side in s.side[:count])
        yield from ("", " States of the constraints", f"    {states}")
    if level >= 30:
        yield from titled("Diagonals of T", qp.t_diagonal)
        yield from titled("Diagonals of R", qp.rz_diagonal)
