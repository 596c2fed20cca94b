"""The state machine. It solves

    minimise F(x)  subject to  lower <= (x, A x, c(x)) <= upper.

A driver calls `start.begin`, then `advance` until that returns a Verdict. After a Request it
evaluates the functions in `wanted` at `query`, and writes their values to `reply` and their
derivatives to `trial_derivatives`. A function that is undefined there is given as NaN.

    FIND_FEASIBLE -> FIRST_POINT -> CHECK -> PREPARE -> SUBPROBLEM -> TRIAL_POINT -> ACCEPT
                                                            ^-------------------------'
"""

from collections.abc import Callable

from . import differences, intervals, iteration, probe, recovery, search, start, verification
from .protocol import Outcome, Phase, Request, Verdict
from .state import State

PHASES: dict[int, Callable[[State], Outcome]] = {
    Phase.START: start.start,
    Phase.FIND_FEASIBLE: start.find_feasible,
    Phase.FIRST_POINT: start.first_point,
    Phase.CHECK: verification.next_group,
    Phase.CHECK_DIRECTION: verification.check_direction,
    Phase.CHECK_COLUMN: verification.check_column,
    Phase.CONFIRM_COLUMN: verification.confirm_column,
    Phase.PREPARE: start.prepare,
    Phase.CHOOSE_INTERVAL: intervals.choose_interval,
    Phase.SHIFTED_POINT: intervals.shifted_point,
    Phase.CONFIRM_CONSTANT: intervals.confirm_constant,
    Phase.FIRST_PROBE: probe.first_probe,
    Phase.SECOND_PROBE: probe.second_probe,
    Phase.NEW_DERIVATIVES: differences.new_derivatives,
    Phase.ESTIMATE_COLUMN: differences.estimate_column,
    Phase.ESTIMATED: differences.estimated,
    Phase.SUBPROBLEM: iteration.solve_and_judge,
    Phase.TRIAL_POINT: search.trial_point,
    Phase.CORRECTED_POINT: search.corrected_point,
    Phase.ACCEPT: iteration.accept,
    Phase.SHORTEN: search.shorten,
    Phase.RECOVER: recovery.recover,
    Phase.ESCAPED: recovery.escaped,
}


def advance(s: State) -> Request | Verdict:
    """Run until something must be evaluated, or the solve is over."""
    outcome = PHASES[s.phase](s)
    while type(outcome) is Phase:
        outcome = PHASES[outcome](s)
    return outcome  # type: ignore[return-value]
