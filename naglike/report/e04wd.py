"""e04wd's Print, Summary and Solution files."""

import math

from ..options.table import Values
from ..qp.solver import Summary
from ..sqp.adaptive.elastic import Elastic
from ..sqp.observer import Iteration
from ..sqp.protocol import Event, Integers, Method
from ..sqp.state import State
from ..sqp.step.merit import Merit
from ..sqp.verdict.convergence import scaled_complementarity, scaled_violation
from . import e04wd_listing, e04wd_solution, units
from .base import Report, letters, write_columns
from .formats import e_format

LETTERS = {
    Event.CENTRAL: "c",
    Event.VIOLATION_LIMITED: "d",
    Event.UNDEFINED_POINT: "D",
    Event.STEP_LIMITED: "l",
    Event.INFEASIBLE_QP: "i",
    Event.MODIFIED_UPDATE: "M",
    Event.SKIPPED_UPDATE: "n",
    Event.HESSIAN_RESET: "R",
    Event.SCALED_UPDATE: "s",
    Event.TRUNCATED_QP: "t",
}
PRINT_FILE_ONLY = ("Itns", "condHz")


class E04wdReport(Report):
    def __init__(self, name: str, values: Values) -> None:
        super().__init__(name, values)
        self.unit = values["Print File"] or -1
        # One unit for both files gets the fuller of the two.
        self.summary = values["Summary File"] or -1
        if self.summary == self.unit:
            self.summary = -1
        files = (self.unit, "Print Frequency"), (self.summary, "Summary Frequency")
        self.logs = [(unit, frequency) for unit, frequency in files if unit >= 0]
        self.watches_minors = bool(self.logs and values["Minor Print Level"])

    @staticmethod
    def is_wanted(values: Values) -> bool:
        return bool(values["Print File"] or values["Summary File"] or values["Solution File"])

    def opening(self, s: State, provided: tuple[int, int], needed: tuple[int, int]) -> None:
        if self.unit >= 0 and self.values["Parameters"] != "Suppress Parameters":
            units.write(self.unit, *e04wd_listing.parameters(self.values))

    def major_iteration(self, s: State, iteration: Iteration) -> None:
        if not self.values["Major Print Level"]:
            return
        for unit, option in self.logs:
            frequency = self.values[option]
            # Left at its default of 100, the frequency would hide the whole of most major logs.
            step = 1 if option in self.values["defaulted"] else frequency
            if s.major % step and not iteration.tests.optimal:
                continue
            fields, flags = columns(s, iteration), letters(s.events, LETTERS)
            if unit == self.unit:
                flags = "_ " + flags
            else:
                fields = {name: fields[name] for name in fields if name not in PRINT_FILE_ONLY}
            follows_minor_line = self.watches_minors and (
                step > 1 or s.minors % frequency < iteration.minors
            )
            write_columns(unit, fields, flags, follows_minor_line or not s.subproblems)

    def remark(self, line: str) -> None:
        for unit, _ in self.logs:
            units.write(unit, line)

    def minor_iteration(self, s: State, qp: Summary) -> None:
        for unit, option in self.logs:
            frequency = self.values[option]
            if (s.minors + qp.iterations) % frequency == 0:
                write_columns(unit, minor_columns(s, qp), "", qp.iterations <= frequency)

    def closing(self, s: State, istate: Integers, ifail: int, message: str) -> None:
        lines = [
            "",
            f" Exit {self.name} - {message} (ifail = {ifail})",
            "",
            f" No. of iterations      {s.minors:12d}",
            f" No. of major iterations{s.major:12d}",
        ]
        if s.has_values:
            lines.append(f" Final objective value ={e_format(s.values.item(0), 19, 10)}")
        units.write(self.summary, *lines)
        units.write(self.unit, *lines)
        if self.unit >= 0 and self.values["Solution"] == "Solution Yes":
            units.write(self.unit, *e04wd_solution.table(s, istate))
        if unit := self.values["Solution File"]:
            units.write(unit, *e04wd_solution.solution_file(s, istate, message))


def measure_field(value: float, tolerance: float) -> str:
    """In parentheses when it is small enough."""
    text = e_format(value, 7, 1)
    return f"({text})" if value <= tolerance else f" {text} "


def columns(s: State, iteration: Iteration) -> dict[str, str]:
    qp, minors, residuals, _ = iteration
    settings, is_nonlinear = s.settings, s.sizes.ncnln > 0
    fields = {
        "Itns": f"{s.minors:7d}",
        "Major": f"{s.major:6d}",
        "Minors": f"{minors:7d}",
        "Step": e_format(s.last_step, 9, 1) if s.last_step else " " * 9,
        "nCon " if is_nonlinear else "nObj ": f"{s.evaluations:7d} ",
        "Feasible ": measure_field(scaled_violation(residuals), settings.nonlinear_tolerance),
        "Optimal ": measure_field(scaled_complementarity(residuals), settings.optimality_tolerance),
        "MeritFunction" if is_nonlinear else "Objective": e_format(
            s[Merit].value * (settings.sense or 1), 14, 7
        ),
        "nS": f"{qp.nz:7d}",
        "condHz": e_format(qp.cond_hz, 8, 1),
        "Penalty": e_format(math.hypot(*s[Merit].rho), 8, 1),
    }
    if not is_nonlinear:
        del fields["Feasible "], fields["Penalty"]
    return fields


def minor_columns(s: State, qp: Summary) -> dict[str, str]:
    kind = "LP" if qp.is_seeking_feasibility else "QP"
    is_elastic = s.method == Method.ADAPTIVE and s[Elastic].gamma < math.inf
    objective = qp.objective + (s[Elastic].gamma * qp.infeasibility if is_elastic else 0)
    return {
        "Itn": f"{s.minors + qp.iterations:7d}",
        f"{kind}mult": e_format(qp.multiplier, 9, 1),
        f"{kind}step": e_format(qp.step, 9, 1),
        "nInf": f"{qp.violated:6d}",
        "SumInf": e_format(qp.infeasibility, 9, 1),
        "rgNorm": e_format(qp.norm_gz, 9, 1),
        "Elastic QPobj" if is_elastic else f"{kind}objective": e_format(objective, 16, 7),
        "+SBS": f"{qp.deleted:6d}",
        "-SBS": f"{qp.added:6d}",
        "nS": f"{qp.nz:6d}",
        "condHz": e_format(qp.cond_hz, 8, 1),
    }
