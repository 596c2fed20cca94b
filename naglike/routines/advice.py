"""The likely cause of an exit, and its remedy. NAG's own message comes first, and is all that is
printed."""

import math

from ..sqp.derivatives import noise
from ..sqp.derivatives.differences import Differences
from ..sqp.derivatives.verification import Check
from ..sqp.protocol import CONSTRAINTS, OBJECTIVE, Verdict
from ..sqp.state import State
from ..sqp.verdict.claim import Claim
from ..sqp.verdict.feasibility import row_lost_in_rounding
from .catalogue import Routine

REMEDIES = {
    Verdict.LINEAR_INFEASIBLE: "Look at the bounds and rows whose istate is negative.",
    Verdict.NONLINEAR_INFEASIBLE: (
        "Their violation is locally least here: try another start, or check their bounds."
    ),
    Verdict.ITERATION_LIMIT: "Raise the major iteration limit, or go on with a Warm Start.",
    Verdict.UNBOUNDED: "Check the objective's sign, or bound the variables that have grown.",
}
LOUD = 1e-11  # Fainter noise is no reason to trouble the caller of a solve that succeeded.


def advise(s: State, routine: Routine, verdict: Verdict) -> str:
    check = s[Check]
    if verdict is Verdict.WRONG_DERIVATIVES:
        return f"The first is {wrong_element(s, routine)}."
    if verdict is Verdict.STOPPED:
        return ""
    if check.is_condemned:
        return f"The likely cause is {wrong_element(s, routine)}, which disagrees with differences."
    if check.wrong_row:
        note = f"The check marks {wrong_element(s, routine)} as BAD?: its estimate differs from it."
        return f"{note} {cause(s, routine, verdict)}".rstrip()
    if not check.suspected:
        return cause(s, routine, verdict)
    names = {OBJECTIVE: routine.function_names[1], CONSTRAINTS: "cjac"}
    suspects = " and ".join(name for group, name in names.items() if group & check.suspected)
    note = f"The cheap check of {suspects} failed: Verify Level 3 tests each element."
    return f"{note} {cause(s, routine, verdict)}".rstrip()


def cause(s: State, routine: Routine, verdict: Verdict) -> str:
    if s.has_values and (remedy := unreachable_tolerance(s, routine)):
        return remedy
    if noise.was_found(s) and (verdict is not Verdict.OPTIMAL or s.precision > LOUD):
        precision = power_of_ten_above(s.precision)
        return f"The functions' values are noisy or rounded: set Function Precision = {precision}."
    if verdict is Verdict.UNDEFINED:
        if not s.has_values:
            return (
                "They were so at the first point and inside the bounds near it: try another start."
            )
        return (
            "They are defined there, but not at the points tried around it: keep x within their"
            " domain by bounds or linear constraints."
        )
    if verdict is Verdict.NO_PROGRESS:
        if s[Claim].has_kink:
            return "F turns sharply here, as at a kink or a jump: the method needs it smooth."
        if s[Differences].missing:
            return "Supply the derivatives, or try another start."
        return "Check the derivatives at Verify Level 3, or try another start."
    return REMEDIES.get(verdict, "")


def unreachable_tolerance(s: State, routine: Routine) -> str:
    """Empty unless the rounding of a row's terms is all that keeps it from its tolerance."""
    row, error = row_lost_in_rounding(s)
    if row < 0:
        return ""
    return (
        f"Rounding error in nonlinear constraint {row + 1} exceeds its tolerance: scale it down, or"
        f" set {routine.feasibility_option} = {power_of_ten_above(error)}."
    )


def power_of_ten_above(value: float) -> str:
    return f"{10.0 ** math.ceil(math.log10(value)):.0e}"


def wrong_element(s: State, routine: Routine) -> str:
    row, column, terms = s[Check].wrong_row, s[Check].wrong_column, s.sizes.terms
    if row > terms:
        return f"cjac({row - terms},{column})"
    name = routine.function_names[1]
    return f"{name}({row},{column})" if s.settings.least_squares else f"{name}({column})"
