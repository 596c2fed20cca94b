"""What the reports of both families share: their hooks, and the derivative checks' printout."""

import numpy as np

from ..options.table import Values
from ..sqp.derivatives.probe import Probe
from ..sqp.derivatives.verification import Check
from ..sqp.observer import Observer
from ..sqp.protocol import CONSTRAINTS, Event, Integers, Mask, Reals, Reason
from ..sqp.scaling.rescaling import per_function
from ..sqp.state import State
from . import units
from .formats import e_format, underlined

IN_DOUBT = (Reason.CONFIRMED, Reason.REFUTED, Reason.LOWER_POINT, Reason.LOWER_START)
CAUSES = dict.fromkeys(IN_DOUBT, "the usual tests pass at a point that may be no solution") | {
    Reason.POOR_STEPS: "the steps make little progress",
    Reason.ALL_BUT_INFEASIBLE: "the subproblem is all but infeasible",
    Reason.WILD_VIOLATION: "the violations would grow wildly",
    Reason.CURVED_MODEL: "the model is far from linear",
    Reason.VANISHING_MODEL: "the model would vanish",
    Reason.RUNAWAY: "the steps run off without end",
    Reason.NOISE: "the functions are noisy",
}


def letters(events: int, alphabet: dict[Event, str]) -> str:
    return "".join(dict.fromkeys(letter for event, letter in alphabet.items() if events & event))


def write_columns(unit: int, fields: dict[str, str], flags: str, with_heading: bool) -> None:
    if with_heading:
        units.write(unit, "", "", "".join(name.rjust(len(text)) for name, text in fields.items()))
    units.write(unit, "".join(fields.values()) + " " + flags)


class Report(Observer[State]):
    """`unit` takes the listing, the derivative checks and the solution. Negative for none."""

    unit: int

    def __init__(self, name: str, values: Values) -> None:
        self.name = name
        self.values = values

    @staticmethod
    def is_wanted(values: Values) -> bool:
        raise NotImplementedError

    def opening(self, s: State, provided: tuple[int, int], needed: tuple[int, int]) -> None:
        raise NotImplementedError

    def closing(self, s: State, istate: Integers, ifail: int, message: str) -> None:
        raise NotImplementedError

    def remark(self, line: str) -> None:
        """On the course of the solve, beside its log."""
        raise NotImplementedError

    def handing_over(self, s: State, reason: Reason) -> None:
        cause = CAUSES.get(reason, "the search found no better point")
        self.remark(f" Adaptive rules take over: {cause}.")

    def returning_to(self, s: State, major: int) -> None:
        self.remark(f" The point of major iteration {major} is returned: no later one was better.")

    def direction_checked(self, s: State, errors: Reals, suspect: bool, size: float) -> None:
        if self.unit < 0:
            return
        is_constraints = s[Check].group == CONSTRAINTS
        group = "constraint" if is_constraints else "objective"
        verdict = "to be wrong" if suspect else "to be ok"
        lines = ["", "", *underlined(f"Verification of the {group} gradients."), ""]
        if is_constraints or s.settings.least_squares:
            row = "constraint" if is_constraints else "subfunction"
            worst = f"{e_format(errors.max(), 12, 2)}  in {row}{errors.argmax() + 1:5d}"
            lines += [f" The {group} Jacobian seems {verdict}.", ""]
            lines += [f" The largest relative error was{worst}", ""]
        else:
            slope = float(s.derivatives[0] @ s.p)
            difference = (s.reply.item(0) - s.values.item(0)) / size
            lines += [
                f" The objective gradients seem {verdict}.",
                "",
                f" Directional derivative of the objective{e_format(slope, 18, 8)}",
                f" Difference approximation               {e_format(difference, 18, 8)}",
            ]
        units.write(self.unit, *lines)

    def column_checked(self, s: State, correct: Mask, interval: float) -> None:
        if self.unit < 0:
            return
        j, first = s[Probe].column, s.rows(s[Check].group).start
        x_unit = s.x_unit[j]
        units_of = per_function(s, s.unit, s.f_unit) / x_unit
        is_matrix = s[Check].group == CONSTRAINTS or s.settings.least_squares
        lines = []
        if s[Check].checked_count == s.wanted.sum():
            element = " Row     Jacobian" if is_matrix else "         G(J)"
            lines += ["", f"    J    X(J)     DX(J)  {element}     Difference approxn  Itns"]
        for i in np.flatnonzero(s.wanted):
            lines.append(
                f"{j + 1:5d}{e_format(s.x[j] * x_unit, 10, 2)}{e_format(interval * x_unit, 10, 2)}"
                + (f"{i - first + 1:4d}" if is_matrix else "")
                + f"{e_format(s.derivatives[i, j] * units_of[i], 16, 8)}"
                + f"{e_format(s[Probe].slope[i] * units_of[i], 16, 8)}"
                + f"  {'OK' if correct[i] else 'BAD?':<4}{max(1, s[Probe].attempt):4d}"
            )
        units.write(self.unit, *lines)

    def group_checked(self, s: State, columns: range) -> None:
        if self.unit < 0 or not s[Check].checked_count:
            return
        is_matrix = s[Check].group == CONSTRAINTS or s.settings.least_squares
        check = s[Check]
        what = "Constraint" if check.group == CONSTRAINTS else "Objective"
        what += " Jacobian elements" if is_matrix else " gradients"
        wrong = check.checked_count - check.correct_count
        place = f"element {check.worst_column + 1}"
        if is_matrix:
            row = check.worst_row - s.rows(check.group).start
            place = f"row {row + 1}, column {check.worst_column + 1}"
        units.write(
            self.unit,
            "",
            f" {wrong or check.correct_count} {what} out of the {check.checked_count} set in cols"
            f" {columns.start + 1} through {columns.stop} seem to be {'wrong' if wrong else 'ok'}.",
            f" The largest relative error was{e_format(check.worst_error, 9, 2)} in {place}",
        )
